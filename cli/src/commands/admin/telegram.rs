//! `moltid admin telegram`

use std::io::IsTerminal;

use moltid_functions::aws::secret::Secret;
use moltid_functions::service::operator::audit_log;
use moltid_shared::api::Route;

use super::bot_api::{Bot, BotApi, TOKEN_VARIABLE};
use super::reason::ReasonFlag;
use super::target::Target;
use crate::commands::prelude::*;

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
    audit_log::log_webhook(&target.service, &url, &why.reason)
        .await
        .context("the webhook is set, but not in the audit log")?;
    Output::new(
        &json!({ "bot": name, "webhook": url }),
        [format!("@{name} now sends its messages to {url}.")],
    )
}
