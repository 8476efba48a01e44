//! The audit log, as the operator reads it.

use std::ops::ControlFlow;

use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::wire::Reason;
use serde::Serialize;

use crate::domain::event::AuditEntry;
use crate::service::audit::{self, Actor, Log, Subject};
use crate::service::prelude::*;
use crate::service::{passports, platforms};

/// An audit entry as it is shown.
#[derive(Debug, Serialize)]
pub struct LogEntry {
    pub at: DateTime,
    pub subject: String,
    pub actor: String,
    pub action: String,
    pub detail: String,
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub public_reason: Option<String>,
}

impl From<AuditEntry> for LogEntry {
    fn from(entry: AuditEntry) -> Self {
        Self {
            at: DateTime(entry.at),
            subject: entry.subject,
            actor: entry.actor,
            action: entry.action,
            detail: entry.detail,
            reason: entry.reason,
            public_reason: entry.public_reason,
        }
    }
}

/// Oldest first. An unknown subject is an error, so that a mistyped id does not pass for a clean record.
pub async fn each_entry(
    service: &Service,
    subject: &Subject,
    since: Timestamp,
    mut visit: impl FnMut(LogEntry) -> ControlFlow<()>,
) -> Result<()> {
    match subject {
        Subject::Passport(id) => drop(passports::get(service, id).await?),
        Subject::Platform(id) => drop(platforms::get(service, id).await?),
        Subject::BannedDomains | Subject::SigningKeys | Subject::Telegram => {}
    }
    let mut log = Log::new(service, subject, since);
    while let Some((_, entry)) = log.next().await? {
        if visit(entry.into()).is_break() {
            break;
        }
    }
    Ok(())
}

/// Telegram stores the webhook, so this entry is written alone, and not in a change's transaction.
pub async fn log_webhook(service: &Service, url: &str, reason: &Reason) -> Result<()> {
    let attempt = || async {
        let entry = audit::entry(
            service,
            Subject::Telegram,
            Actor::Operator(reason),
            Event::WebhookSet {
                url: url.to_owned(),
            },
        )?;
        Ok(Change::new(vec![entry], ()))
    };
    service.table.transact(attempt).await
}
