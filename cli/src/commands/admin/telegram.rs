//! `moltid admin telegram`, and the Bot API. The bot's token is part of every URL there, so no error shows one.

use std::io::IsTerminal;
use std::time::Duration;

use anyhow::{Context, Result};
use moltid_client::{ErrorCode, describe_failure, http_client, read_body};
use moltid_functions::aws::secret::Secret;
use moltid_functions::error::Error;
use moltid_functions::service::operator::records;
use moltid_functions::settings::env;
use moltid_shared::api::Route;
use serde_json::{Value, json};

use super::reason::ReasonFlag;
use super::target::Target;
use crate::terminal::exit::Usage;
use crate::terminal::output::Output;

pub const TOKEN_VARIABLE: &str = "MOLTID_TELEGRAM_BOT_TOKEN";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Set the bot's webhook and its secret. The token comes from MOLTID_TELEGRAM_BOT_TOKEN or a prompt, and is not kept
    Setup {
        #[command(flatten)]
        api: BotApi,
        #[command(flatten)]
        why: ReasonFlag,
    },
}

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

    fn new(api: &BotApi, token: &str) -> Result<Self> {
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

impl Target {
    pub fn webhook_url(&self) -> Result<String> {
        let url = self.url.as_ref().ok_or(Usage(
            "the service's URL is not known: give it with --url".into(),
        ))?;
        Ok(format!("{url}{}", Route::TelegramWebhook.path()))
    }

    pub async fn webhook_secret(&self) -> Result<String> {
        let secret = Secret::new(&self.aws, &self.service.settings.webhook_secret_id)
            .read()
            .await?;
        Ok(secret
            .context("the webhook's secret is missing or empty")?
            .trim()
            .to_owned())
    }
}

pub async fn run(Command::Setup { api, why }: Command, target: &Target) -> Result<Output> {
    let unset = || {
        Usage(
            "this deployment has no bot: set the parameter TelegramBotName and deploy first".into(),
        )
    };
    let wanted = target
        .service
        .settings
        .bot_name
        .as_ref()
        .ok_or_else(unset)?;
    let url = target.webhook_url()?;
    let bot = match Bot::from_env(&api)? {
        Some(bot) => bot,
        None if std::io::stdin().is_terminal() => {
            Bot::new(&api, &rpassword::prompt_password("The bot's token: ")?)?
        }
        None => {
            return Err(Usage(format!(
                "there is no bot token: set {TOKEN_VARIABLE}, or run this on a terminal"
            ))
            .into());
        }
    };
    // With another bot's token, this would take over that bot's webhook.
    let me = bot.call("getMe", json!({})).await?;
    let name = me["username"].as_str().unwrap_or_default();
    if !name.eq_ignore_ascii_case(wanted) {
        return Err(Usage(format!(
            "that token is @{name}'s, but this deployment's bot is @{wanted}"
        ))
        .into());
    }
    let secret = target.webhook_secret().await?;
    bot.call(
        "setWebhook",
        json!({ "url": url, "secret_token": secret, "allowed_updates": ["message"] }),
    )
    .await?;
    records::log_webhook(&target.service, &url, &why.reason)
        .await
        .context("the webhook is set, but not in the audit log")?;
    Output::new(
        &json!({ "bot": name, "webhook": url }),
        [format!("@{name} now sends its messages to {url}.")],
    )
}
