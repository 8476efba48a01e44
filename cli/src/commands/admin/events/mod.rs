//! `moltid admin events`

pub mod webhook;

use moltid_functions::dependencies::{Dependencies, FanOut};
use moltid_functions::service::operator::events::replay::{self, MOST_FAILURES};
use moltid_functions::service::operator::events::undelivered::{self, Undelivered};
use moltid_functions::service::operator::job::JobOptions;

use super::target::Target;
use crate::commands::prelude::*;
use crate::terminal::streaming::List;

const HEADING: [&str; 5] = ["since", "row", "account", "next step", "events"];

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the rows of the outbox, oldest first: the events that the table's stream has not delivered
    List,
    /// Send them to the feeds and the webhooks' queue. Safe to run again; exits 1 if a row fails
    Replay,
}

pub async fn run(
    command: Command,
    target: &Target,
    job: JobOptions<'_>,
    as_json: bool,
) -> Result<Output> {
    if !target.has_event_workers {
        let cause = "the stack has no output DeliveryQueueUrl, so it sends no events. Deploy this release first";
        return Err(Usage(cause.into()).into());
    }
    match command {
        Command::List => {
            let mut list = List::table(as_json, HEADING, row);
            undelivered::each(&target.service, |row| list.push(row)).await?;
            list.finish()
        }
        Command::Replay => send(target, job).await,
    }
}

fn row(row: &Undelivered) -> [String; HEADING.len()] {
    let types = Vec::from_iter(row.events.iter().map(|event| event.kind.as_str()));
    [
        row.since.0.to_string(),
        row.row.clone(),
        row.account
            .as_ref()
            .map_or("-".to_owned(), ToString::to_string),
        row.next_step.unwrap_or("-").to_owned(),
        row.error.clone().unwrap_or_else(|| types.join(", ")),
    ]
}

async fn send(target: &Target, job: JobOptions<'_>) -> Result<Output> {
    let settings = target.service.settings.clone();
    let with = FanOut::new(&target.aws, settings, target.clock.clone())?;
    let report = replay::replay(&with, job).await;
    let report = report.context("the replay stopped; run the command again")?;
    let mut lines = Vec::from_iter(
        report
            .failed
            .iter()
            .map(|(row, cause)| format!("{row} failed: {cause}")),
    );
    let steps = report.steps;
    lines.push(match report.failed.len() {
        0 => format!("Steps taken: {steps}. The outbox is empty."),
        MOST_FAILURES => format!("Steps taken: {steps}. It stopped after {MOST_FAILURES} failures, so other rows may wait too."),
        failed => format!("Steps taken: {steps}. Rows that failed, and still wait: {failed}."),
    });
    Ok(Output::new(&report, lines)?.succeeds_if(report.failed.is_empty()))
}
