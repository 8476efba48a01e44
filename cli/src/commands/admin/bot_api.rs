//! A client for Telegram's Bot API. The bot's token is part of every URL, so no error shows one.

use std::time::Duration;

use anyhow::Result;
use moltid_client::{ErrorCode, describe_failure, http_client, read_body};
use moltid_functions::error::Error;
use moltid_functions::settings::env;
use serde_json::Value;

use crate::terminal::exit::Usage;

pub const TOKEN_VARIABLE: &str = "MOLTID_TELEGRAM_BOT_TOKEN";

#[derive(clap::Args)]
pub struct BotApi {
    /// The Bot API server
    #[arg(
        long,
        env = "MOLTID_TELEGRAM_API",
        value_name = "URL",
        default_value = "https://api.telegram.org"
    )]
    bot_api: String,
}

pub struct Bot {
    http: reqwest::Client,
    url: String,
    token: String,
}

impl Bot {
    pub fn from_env(api: &BotApi) -> Result<Option<Self>> {
        env(TOKEN_VARIABLE)
            .filter(|token| !token.trim().is_empty())
            .map(|token| Self::new(api, &token))
            .transpose()
    }

    pub fn new(api: &BotApi, token: &str) -> Result<Self> {
        let url = api.bot_api.trim_end_matches('/').to_owned();
        let token = moltid_shared::text::unquote(token).to_owned();
        if !token.contains(':')
            || !token
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b":_-".contains(&b))
        {
            return Err(Usage(
                "the bot's token must look like 123456:ABC-def, as BotFather gave it".into(),
            )
            .into());
        }
        Ok(Self {
            http: http_client(&url)?,
            url,
            token,
        })
    }

    pub async fn call(&self, method: &str, parameters: Value) -> Result<Value, Error> {
        let lost = |error| {
            Error::failed(
                &format!("Telegram's {method}"),
                describe_failure(&self.url, error),
            )
        };
        let request = self
            .http
            .post(format!("{}/bot{}/{method}", self.url, self.token))
            .timeout(Duration::from_secs(15));
        let response = request
            .header("content-type", "application/json")
            .body(parameters.to_string())
            .send()
            .await;
        let mut answer: Value = serde_json::from_slice(
            &read_body(response.map_err(lost)?)
                .await
                .map_err(lost)?
                .unwrap_or_default(),
        )
        .unwrap_or_default();
        if answer["ok"] != true {
            let said = answer["description"]
                .as_str()
                .unwrap_or("its answer could not be read")
                .replace(&self.token, "…");
            return Err(ErrorCode::InvalidRequest
                .saying(format!("Telegram refused {method}: {said}"))
                .into());
        }
        Ok(answer["result"].take())
    }
}
