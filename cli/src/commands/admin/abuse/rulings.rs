//! `moltid admin platform suspend` and `reinstate`, and the steps that `approve` and `reject` share with them.

use std::collections::BTreeSet;

use moltid_functions::aws::mail::Mailer;
use moltid_functions::service::Service;
use moltid_functions::service::operator::abuse::dry_run::{self, PassportChange};
use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::platforms::{self, PlatformReport, StatusChange};
use moltid_functions::service::operator::ratings;
use moltid_shared::ids::PlatformId;
use moltid_shared::wire::Reason;
use serde::Serialize;

use super::piped_ids;
use crate::commands::admin::reason;
use crate::commands::admin::target::Target;
use crate::commands::prelude::*;
use crate::terminal::output::progress;
use crate::terminal::streaming::List;

#[derive(clap::Args)]
pub struct Platforms {
    /// With none, or with -, they are read from standard input: the output of `platform list`, or an id to a line
    platform_id: Vec<PlatformId>,
    /// Why, for the audit log
    #[arg(long, value_parser = reason::parse, required_unless_present = "dry_run")]
    reason: Option<Reason>,
    /// Change nothing, and list the passports whose score or flags would change
    #[arg(long)]
    dry_run: bool,
}

/// What a ruling did to one platform.
#[derive(Serialize)]
struct Outcome {
    platform_id: PlatformId,
    status: &'static str,
    changed: bool,
    ratings: u64,
    ratings_changed: u64,
}

pub async fn run(
    target: &Target,
    chosen: Platforms,
    ruling: StatusChange,
    job: JobOptions<'_>,
    as_json: bool,
) -> Result<Output> {
    let reason = chosen.reason.filter(|_| !chosen.dry_run);
    let mut ids = BTreeSet::from_iter(chosen.platform_id.iter().cloned());
    ids.retain(|id| id.as_str() != "-");
    let is_piped = ids.is_empty() || chosen.platform_id.iter().any(|id| id.as_str() == "-");
    if is_piped {
        ids.extend(piped_ids::read()?);
    }
    let ids = Vec::from_iter(ids);
    // One id keeps its answer of one object, which scripts rely on.
    if let (Some(reason), [id], false) = (&reason, &ids[..], is_piped) {
        return rule_on_one(target, id.clone(), ruling, reason, job).await;
    }
    for id in &ids {
        let found = platforms::report(&target.service, id).await;
        found.with_context(|| format!("nothing was changed, because of {id}"))?;
    }
    let Some(reason) = reason else {
        return preview(&target.service, &ids, ruling, job, as_json).await;
    };
    // Every status changes before any sweep, so that a ring's last member does not go on rating meanwhile.
    let mut outcomes = Vec::new();
    for id in ids {
        outcomes.push(change_status(target, id, ruling, &reason).await?);
    }
    note("Sweeping their ratings; if this stops, run it again with the same ids.");
    for outcome in &mut outcomes {
        sweep(&target.service, outcome, job).await?;
    }
    Output::new(&outcomes, outcomes.iter().map(describe))
}

pub async fn rule_on_one(
    target: &Target,
    id: PlatformId,
    ruling: StatusChange,
    reason: &Reason,
    job: JobOptions<'_>,
) -> Result<Output> {
    let mut outcome = change_status(target, id, ruling, reason).await?;
    note("Sweeping its ratings; if this stops, run it again.");
    sweep(&target.service, &mut outcome, job).await?;
    Output::new(&outcome, [describe(&outcome)])
}

async fn change_status(
    target: &Target,
    id: PlatformId,
    ruling: StatusChange,
    reason: &Reason,
) -> Result<Outcome> {
    let service = &target.service;
    let changed = platforms::change_status(service, &id, ruling, reason).await?;
    let report = platforms::report(service, &id).await?;
    if changed && let Err(error) = announce(target, &report, ruling).await {
        note(format!(
            "warning: {id} could not be mailed, so tell it yourself: {error}"
        ));
    }
    let tense = if changed { "is now" } else { "was already" };
    note(format!("{id} {tense} {}.", report.status));
    Ok(Outcome {
        platform_id: id,
        status: report.status,
        changed,
        ratings: 0,
        ratings_changed: 0,
    })
}

async fn announce(target: &Target, platform: &PlatformReport, ruling: StatusChange) -> Result<()> {
    let mailer = Mailer::new(&target.aws, &target.service.settings)?;
    Ok(platforms::announce(&mailer, platform, ruling).await?)
}

/// It runs even if the status was already so, which is how a stopped one is finished.
async fn sweep(service: &Service, outcome: &mut Outcome, job: JobOptions<'_>) -> Result<()> {
    let swept = ratings::sweep(service, &outcome.platform_id, job).await;
    let swept = swept.context("the sweep stopped; run the command again")?;
    outcome.ratings = swept.seen;
    outcome.ratings_changed = swept.changed;
    Ok(())
}

fn describe(outcome: &Outcome) -> String {
    format!(
        "{} is {}: {} ratings seen, {} changed.",
        outcome.platform_id, outcome.status, outcome.ratings, outcome.ratings_changed
    )
}

async fn preview(
    service: &Service,
    ids: &[PlatformId],
    ruling: StatusChange,
    job: JobOptions<'_>,
    as_json: bool,
) -> Result<Output> {
    let suspends = ruling == StatusChange::Suspend;
    let mut list =
        List::table(as_json, ["passport", "score", "flags"], change_row).in_field("passports");
    let mut count = 0;
    let show = |change| {
        count += 1;
        list.push(change)
    };
    dry_run::each_change(service, ids, suspends, job, show).await?;
    progress("");
    let output = list.finish_with_fields(&json!({ "dry_run": true, "platforms": ids }))?;
    let verb = if suspends {
        "Suspending"
    } else {
        "Reinstating"
    };
    let names = Vec::from_iter(ids.iter().map(PlatformId::as_str)).join(", ");
    note(format!(
        "Nothing was changed. {verb} {names} would change {count} passports."
    ));
    Ok(output)
}

fn change_row(change: &PassportChange) -> [String; 3] {
    let PassportChange {
        passport_id,
        before,
        after,
    } = change;
    [
        passport_id.to_string(),
        format!("{} to {}", before.trust_score, after.trust_score),
        format!("{} to {}", before.abuse_flags, after.abuse_flags),
    ]
}
