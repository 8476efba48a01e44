//! The events that wait: those that the stream has not delivered, and those that a rate limit holds.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use moltid_shared::time::Timestamp;
use serde::Serialize;

use super::fan_out;
use crate::dependencies::FanOut;
use crate::service::prelude::*;
use crate::table::{Listed, Pages, event_keys};

/// The stream has this long to deliver a row, before the scheduled worker does.
const LEFT_TO_THE_STREAM: Duration = Duration::from_secs(300);
/// Of the worker's 60 seconds.
const TIME_FOR_A_RUN: Duration = Duration::from_secs(40);
const ROWS_IN_A_PAGE: usize = 100;
const MOST_WAITING_GIVEN: usize = 800;

/// The key of a row of the outbox.
#[derive(Debug)]
pub struct Waiting {
    pub pk: String,
    pub sk: String,
}

#[derive(Debug, Default, Serialize)]
pub struct Steps {
    pub taken: u64,
    pub failed: u64,
}

/// Merges the index's lists of `OUTBOX` or `HELD` rows, the longest due first. It holds one page of each.
pub(crate) struct OldestFirst(Vec<(Pages, VecDeque<Listed>)>);

impl OldestFirst {
    pub fn new(service: &Service, kind: &str) -> Self {
        let start = |list: String| {
            let pages = service.table.list(&list, "").window(None, ROWS_IN_A_PAGE);
            (pages, VecDeque::new())
        };
        Self(event_keys::lists(kind).map(start).collect())
    }

    pub async fn next(&mut self) -> Result<Option<Listed>> {
        for (pages, entries) in &mut self.0 {
            while entries.is_empty()
                && let Some(page) = pages.next_listed().await?
            {
                entries.extend(page);
            }
        }
        let lists = self.0.iter_mut().map(|(_, entries)| entries);
        let oldest = lists
            .filter(|entries| !entries.is_empty())
            .min_by(|a, b| a[0].order.cmp(&b[0].order));
        Ok(oldest.and_then(VecDeque::pop_front))
    }
}

/// The oldest rows of the outbox, oldest first.
pub async fn waiting(service: &Service) -> Result<Vec<Waiting>> {
    let mut outbox = OldestFirst::new(service, event_keys::OUTBOX);
    let mut rows = Vec::new();
    while rows.len() < MOST_WAITING_GIVEN
        && let Some(entry) = outbox.next().await?
    {
        rows.push(Waiting {
            pk: entry.key.pk,
            sk: entry.key.sk,
        });
    }
    Ok(rows)
}

/// Takes a step for each held row that is due, and for each row that the stream has left.
pub async fn send_late(with: &FanOut) -> Result<Steps> {
    let stop_at = Instant::now() + TIME_FOR_A_RUN;
    let held = event_keys::lists(event_keys::HELD).map(|list| (list, Duration::ZERO));
    let left = event_keys::lists(event_keys::OUTBOX).map(|list| (list, LEFT_TO_THE_STREAM));
    let send = |(list, grace)| send_list(with, list, grace, stop_at);
    let mut total = Steps::default();
    for steps in join_all(held.chain(left).map(send)).await {
        let steps = steps?;
        total.taken += steps.taken;
        total.failed += steps.failed;
    }
    Ok(total)
}

async fn send_list(
    with: &FanOut,
    list: String,
    grace: Duration,
    stop_at: Instant,
) -> Result<Steps> {
    let service = &with.service;
    let mut steps = Steps::default();
    let mut pages = service.table.list(&list, "").window(None, ROWS_IN_A_PAGE);
    while let Some(page) = pages.next_listed().await? {
        for entry in page {
            if due_at(&entry) + grace > service.now() || Instant::now() >= stop_at {
                return Ok(steps);
            }
            match fan_out::take_step(with, &entry.key.pk, &entry.key.sk).await {
                Ok(()) => {
                    steps.taken += 1;
                    // A stream that is off has no metric of its own, so an alarm counts this line.
                    if grace == LEFT_TO_THE_STREAM {
                        tracing::error!(left_by_stream = entry.key.pk);
                    }
                }
                Err(error) => {
                    tracing::error!(event_failed = error.to_string(), row = entry.key.pk);
                    steps.failed += 1;
                }
            }
        }
    }
    Ok(steps)
}

/// A row's order starts with that time.
pub(crate) fn due_at(entry: &Listed) -> Timestamp {
    let millis = entry.order.split('#').next().unwrap_or_default();
    Timestamp::from_millis(millis.parse().unwrap_or_default())
}
