//! `moltid admin owner`

use moltid_functions::service::Service;
use moltid_functions::service::operator::owners::{self, AccountReport, LostReport};
use moltid_shared::ids::PlatformId;

use crate::commands::prelude::*;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show an account as an owner, or every account that has proven a domain; exits 1 if there is none
    Show {
        /// Such as example.com, or acme
        #[arg(value_name = "DOMAIN|ACCOUNT")]
        owner: String,
    },
}

pub async fn run(Command::Show { owner }: Command, service: &Service) -> Result<Output> {
    // An account's id has no dot.
    let (reports, if_none) = if owner.contains('.') {
        let id: moltid_client::OwnerId = owner
            .parse()
            .map_err(|cause| Usage(format!("the domain {cause}")))?;
        let domain = id
            .domain()
            .ok_or(Usage("the owner must be a domain or an account".into()))?;
        let reports = owners::accounts_of(service, &domain).await?;
        (reports, format!("No account has a proof of {domain}."))
    } else {
        let id: PlatformId = owner
            .parse()
            .map_err(|cause| Usage(format!("the account {cause}")))?;
        let reports = Vec::from_iter(owners::account(service, &id).await?);
        (reports, format!("No account {id} has acted as an owner."))
    };
    let mut lines = Vec::from_iter(reports.iter().map(describe)).join(&String::new());
    lines.extend(reports.is_empty().then_some(if_none));
    Ok(Output::new(&json!({ "accounts": reports }), lines)?.succeeds_if(!reports.is_empty()))
}

fn describe(report: &AccountReport) -> Vec<String> {
    let suspended = if report.suspended { ", suspended" } else { "" };
    let paused = if report.all_paused {
        ", all paused"
    } else {
        ""
    };
    let domain = match (
        report.domain.as_ref().zip(report.proven_at),
        &report.last_domain,
    ) {
        (Some((domain, at)), _) => format!("{domain}, proven {}", at.0),
        (None, Some(last)) => format!("none; its last was {last}"),
        (None, None) => "none".to_owned(),
    };
    let mut lines = vec![
        format!("Account    {}{suspended}", report.platform_id),
        format!("Domain     {domain}"),
    ];
    let times = [
        ("Checked   ", report.checked_at),
        ("No record  since", report.record_missing_since),
        ("Join code  until", report.join_code_expires_at),
    ];
    for (label, time) in times {
        lines.extend(time.map(|time| format!("{label} {}", time.0)));
    }
    lines.push(format!("Agents     {}{paused}", report.agents));
    lines.extend(report.lost_owners.iter().map(describe_lost));
    lines
}

pub fn describe_lost(lost: &LostReport) -> String {
    format!(
        "Lost the owner {} at {}; blocks of it follow for 90 days",
        lost.domain, lost.lost_at.0
    )
}
