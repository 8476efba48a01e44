//! `moltid admin audit`

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use anyhow::Result;
use moltid_functions::service::Service;
use moltid_functions::service::audit::Subject;
use moltid_functions::service::operator::audit_log::{self, LogEntry};
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::Timestamp;

use crate::terminal::output::{Output, quoted};
use crate::terminal::since::Since;
use crate::terminal::streaming::List;

#[derive(clap::Subcommand)]
pub enum Record {
    /// An agent's passport
    Passport { passport_id: PassportId },
    /// A platform, and what it did to passports
    Platform { platform_id: PlatformId },
}

#[derive(clap::Args)]
pub struct Audit {
    #[command(subcommand)]
    log: Log,
    /// Only entries from this time on: 2027-01-15, 2027-01-15T08:00:00Z, or 30m, 12h or 7d ago
    #[arg(long, global = true, value_name = "TIME")]
    since: Option<Since>,
    /// Only the latest entries, this many
    #[arg(long, global = true, value_name = "COUNT")]
    limit: Option<NonZeroUsize>,
}

#[derive(clap::Subcommand)]
pub enum Log {
    #[command(flatten)]
    Of(Record),
    /// The bans of domains
    Domains,
    /// The signing keys
    Keys,
    /// The bot's set-up
    Telegram,
}

pub async fn run(args: Audit, service: &Service, as_json: bool) -> Result<Output> {
    let subject = match args.log {
        Log::Of(Record::Passport { passport_id }) => Subject::Passport(passport_id),
        Log::Of(Record::Platform { platform_id }) => Subject::Platform(platform_id),
        Log::Domains => Subject::BannedDomains,
        Log::Keys => Subject::SigningKeys,
        Log::Telegram => Subject::Telegram,
    };
    let since = args
        .since
        .map_or(Timestamp::default(), |since| since.at(service.now()));
    let mut list = List::table(as_json, ["at", "who", "did", "to", "detail", "reason"], row);
    let mut latest = VecDeque::new();
    let take = |entry| {
        let Some(limit) = args.limit else {
            return list.push(entry);
        };
        if latest.len() == limit.get() {
            latest.pop_front();
        }
        latest.push_back(entry);
        ControlFlow::Continue(())
    };
    audit_log::each_entry(service, &subject, since, take).await?;
    let _ = latest.into_iter().try_for_each(|entry| list.push(entry));
    list.finish()
}

fn row(entry: &LogEntry) -> [String; 6] {
    let public = entry
        .public_reason
        .as_deref()
        .map(|reason| format!("in public: {}", quoted(reason)));
    let is_operators = entry.actor == "operator";
    let private = entry.reason.as_deref().map(|reason| {
        if is_operators {
            reason.to_owned()
        } else {
            quoted(reason)
        }
    });
    let reasons: Vec<_> = private.into_iter().chain(public).collect();
    [
        entry.at.0.to_string(),
        entry.actor.clone(),
        entry.action.clone(),
        entry.subject.clone(),
        entry.detail.clone(),
        reasons.join("; "),
    ]
}
