//! Does the events worker's job for every row of the outbox. It is safe while that worker runs, as each step is idempotent.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;

use crate::dependencies::FanOut;
use crate::service::events::backlog::OldestFirst;
use crate::service::events::fan_out;
use crate::service::operator::job::{JobOptions, Progress};
use crate::service::prelude::*;
use crate::table::event_keys;

/// So many failures mean an outage or a missing right, which the remaining rows would meet too.
pub const MOST_FAILURES: usize = 1_000;
/// A step can write the row for the next one, which the index lists a moment later.
const INDEX_LAG: Duration = Duration::from_secs(1);

#[derive(Debug, Default, Serialize)]
pub struct Replayed {
    pub steps: u64,
    /// The cause, by row.
    pub failed: BTreeMap<String, String>,
}

/// Goes on until only rows that have failed are left.
pub async fn replay(with: &FanOut, job: JobOptions<'_>) -> Result<Replayed> {
    let mut report = Replayed::default();
    while go_through_outbox(with, &job, &mut report).await? {
        while go_through_outbox(with, &job, &mut report).await? {}
        tokio::time::sleep(INDEX_LAG).await;
    }
    Ok(report)
}

/// Says whether it took a step. It takes one at a time, since two would compete for the end of a feed.
async fn go_through_outbox(
    with: &FanOut,
    job: &JobOptions<'_>,
    report: &mut Replayed,
) -> Result<bool> {
    let steps_before = report.steps;
    let mut outbox = OldestFirst::new(&with.service, event_keys::OUTBOX);
    while report.failed.len() < MOST_FAILURES
        && let Some(entry) = outbox.next().await?
    {
        if report.failed.contains_key(&entry.key.pk) {
            continue;
        }
        match fan_out::take_step(with, &entry.key.pk, &entry.key.sk).await {
            Ok(()) => report.steps += 1,
            Err(error) => {
                report.failed.insert(entry.key.pk, error.to_string());
            }
        }
        (job.on_progress)(Progress {
            what: "rows",
            seen: report.steps + report.failed.len() as u64,
            share: None,
        });
    }
    Ok(report.steps > steps_before)
}
