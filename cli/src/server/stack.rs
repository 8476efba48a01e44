//! The names of a deployment's table, secrets, sender and bot, and the local server's defaults for them.

use anyhow::Result;
use moltid_functions::settings::Settings;
use serde::{Deserialize, Serialize};

use crate::terminal::exit::Usage;

/// What the commands need to know of a deployment.
#[derive(Debug, Serialize, Deserialize)]
pub struct Stack {
    pub url: Option<String>,
    /// The stack's `DomainName`, if it has no `PublicUrl`.
    #[serde(skip)]
    pub domain_without_public_url: Option<String>,
    pub table: String,
    pub signing_secret_id: String,
    /// Absent from a stack of release 0.1.1 or earlier.
    pub rsa_secret_id: Option<String>,
    pub webhook_secret_id: String,
    /// Absent from a stack that has no webhooks yet.
    pub delivery_queue_url: Option<String>,
    /// The same.
    pub delivery_secret_id: Option<String>,
    pub mail_from: Option<String>,
    pub bot_name: Option<String>,
}

impl Stack {
    pub fn local(settings: &Settings, url: impl Into<Option<String>>) -> Self {
        let Settings {
            table,
            signing_secret_id,
            rsa_secret_id,
            webhook_secret_id,
            delivery_queue_url,
            delivery_secret_id,
            mail_from,
            bot_name,
            ..
        } = settings.clone();
        Self {
            url: url.into(),
            domain_without_public_url: None,
            table,
            signing_secret_id,
            rsa_secret_id: Some(rsa_secret_id),
            webhook_secret_id,
            delivery_queue_url: Some(delivery_queue_url),
            delivery_secret_id: Some(delivery_secret_id),
            mail_from: mail_from.map(|from| from.to_string()),
            bot_name,
        }
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::read(&|name| match name {
            "MOLTID_TABLE" => Some(self.table.clone()),
            "MOLTID_SIGNING_SECRET_ID" => Some(self.signing_secret_id.clone()),
            "MOLTID_RSA_SECRET_ID" => self.rsa_secret_id.clone(),
            "MOLTID_WEBHOOK_SECRET_ID" => Some(self.webhook_secret_id.clone()),
            "MOLTID_DELIVERY_QUEUE_URL" => self.delivery_queue_url.clone(),
            "MOLTID_DELIVERY_SECRET_ID" => self.delivery_secret_id.clone(),
            "MOLTID_TELEGRAM_BOT_NAME" => self.bot_name.clone(),
            _ => None,
        })?;
        // A bad sender is for `doctor` to report, and must not stop the other commands.
        settings.mail_from = self.mail_from.as_ref().and_then(|from| from.parse().ok());
        Ok(settings)
    }
}

/// The settings, with a sender and a bot that a deployment would have to name, and webhooks that stay on this machine.
pub fn local_settings(variable: &dyn Fn(&str) -> Option<String>) -> Result<Settings> {
    let with_defaults = |name: &str| match (name, variable(name)) {
        ("MOLTID_MAIL_FROM", from) => from
            .filter(|from| !from.trim().is_empty())
            .or(Some("moltid@example.com".into())),
        ("MOLTID_TELEGRAM_BOT_NAME", None) => Some("MoltIDBot".into()),
        ("MOLTID_WEBHOOK_TARGETS", targets) => targets
            .filter(|targets| !targets.trim().is_empty())
            .or(Some("loopback".into())),
        (_, value) => value,
    };
    let settings = Settings::read(&with_defaults).map_err(|bad| Usage(bad.0))?;
    Ok(Settings {
        has_console: true,
        ..settings
    })
}
