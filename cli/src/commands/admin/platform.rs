//! `moltid admin platform`

use moltid_functions::service::Service;
use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::platforms::{self, PlatformReport, StatusChange};
use moltid_functions::service::operator::ratings::{self, RatingCounts};
use moltid_functions::service::operator::search::platform_filter;
use moltid_shared::address::Address;
use moltid_shared::ids::{PlatformId, PlatformName};

use super::abuse::rulings::{self, Platforms};
use super::reason::ReasonFlag;
use super::search::platform_filter::FilterFlags;
use super::target::Target;
use crate::commands::prelude::*;
use crate::terminal::output::{UNTRUSTED_TEXT_WARNING, quoted, table};
use crate::terminal::streaming::List;

#[derive(clap::Subcommand)]
pub enum Command {
    /// The platforms that meet every condition given, by id
    List(FilterFlags),
    /// One platform, with a count of its ratings, and the other platforms of its mailbox
    Show { platform_id: PlatformId },
    /// Under manual approval, make its ratings count
    Approve(Change),
    /// Turn down a platform that waits for approval. It is then suspended
    Reject(Change),
    /// Refuse their calls, and stop counting their ratings
    Suspend(Platforms),
    /// Undo suspensions
    Reinstate(Platforms),
    /// Give it another address, when its mailbox is gone. Its keys live on
    SetContact {
        #[command(flatten)]
        change: Change,
        /// It is not proven, so check it yourself: this mailbox can then take the platform over
        email: Address,
    },
}

#[derive(clap::Args)]
pub struct Change {
    pub platform_id: PlatformId,
    #[command(flatten)]
    pub(super) why: ReasonFlag,
}

pub async fn run(
    command: Command,
    target: &Target,
    pace: JobOptions<'_>,
    as_json: bool,
) -> Result<Output> {
    let service = &target.service;
    match command {
        Command::List(flags) => {
            let filter = flags.filter_at(service.now());
            let mut list = List::table(as_json, HEADING, row);
            platform_filter::each_match(service, &filter, |report| list.push(report)).await?;
            list.finish()
        }
        Command::Show { platform_id } => show(service, &platform_id).await,
        Command::Approve(change) => rule(target, change, StatusChange::Approve, pace).await,
        Command::Reject(change) => rule(target, change, StatusChange::Reject, pace).await,
        Command::Suspend(chosen) => {
            rulings::run(target, chosen, StatusChange::Suspend, pace, as_json).await
        }
        Command::Reinstate(chosen) => {
            rulings::run(target, chosen, StatusChange::Reinstate, pace, as_json).await
        }
        Command::SetContact { change, email } => {
            let id = change.platform_id;
            platforms::set_contact(service, &id, &email, &change.why.reason).await?;
            let line = format!(
                "{id} now has the address {email}. Its keys live on until `moltid platform recover` retires them."
            );
            Output::new(
                &json!({ "platform_id": id, "contact_email": email }),
                [line],
            )
        }
    }
}

pub const HEADING: [&str; 5] = ["id", "status", "registered", "address", "name"];

pub fn row(report: &PlatformReport) -> [String; 5] {
    let address = report
        .contact_email
        .as_ref()
        .map_or("(erased)", Address::as_str);
    let name = report
        .name
        .as_ref()
        .map_or("(erased)", PlatformName::as_str);
    let registered = report.created_at.0.to_string();
    [
        report.platform_id.as_str(),
        report.status,
        &registered,
        address,
        name,
    ]
    .map(Into::into)
}

async fn show(service: &Service, id: &PlatformId) -> Result<Output> {
    let report = platforms::report(service, id).await?;
    let counts = ratings::count(service, id).await?;
    let others = platforms::of_same_mailbox(service, &report).await?;
    let mut data = serde_json::to_value(&report)?;
    data["ratings"] = serde_json::to_value(&counts)?;
    data["same_mailbox"] = serde_json::to_value(&others)?;
    let RatingCounts {
        positive,
        neutral,
        flags,
    } = counts;
    let mut lines = table(HEADING, [row(&report)]);
    lines.push(format!(
        "Its ratings: {positive} positive, {neutral} neutral, {flags} flags."
    ));
    lines.push(super::events::webhook::add_summary(service, id, &mut data).await?);
    if let Some(listing) = &report.listing {
        lines.push(UNTRUSTED_TEXT_WARNING.to_owned());
        lines.push(format!(
            "Its listing: {} {}",
            quoted(listing.description.as_str()),
            listing.url
        ));
    }
    if !others.is_empty() {
        lines.extend([String::new(), "Other platforms of that mailbox:".to_owned()]);
        lines.extend(table(HEADING, others.iter().map(row)));
    }
    Output::new(&data, lines)
}

async fn rule(
    target: &Target,
    change: Change,
    ruling: StatusChange,
    pace: JobOptions<'_>,
) -> Result<Output> {
    rulings::rule_on_one(target, change.platform_id, ruling, &change.why.reason, pace).await
}
