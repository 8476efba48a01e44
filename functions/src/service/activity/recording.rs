//! Adds a batch of logged calls to the totals and the visitors, exactly once however often it is delivered.
//!
//! A batch is cut into parts that each fit one transaction. The cut depends on the batch alone, and each part's
//! transaction creates a row that is named after its lines. So a part that has been counted is found, and skipped.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use futures_util::future::try_join;
use futures_util::{StreamExt, stream};
use moltid_shared::text::sha256_hex;
use moltid_shared::time::{DAY, HOUR, Timestamp};

use super::visitors;
use crate::domain::activity::{
    CountedLines, GateCall, Hour, KEPT, MOST_NEW_VISITORS_AN_HOUR, Totals, Visits,
};
use crate::service::prelude::*;
use crate::table::activity_keys;

/// A transaction has at most 100 actions, and a visitor can take 6.
const VISITORS_IN_A_PART: usize = 16;
const PLATFORMS_AT_ONCE: usize = 16;
const MOST_SHARDS: usize = 32;

#[derive(Debug)]
pub struct LoggedCall {
    /// The log event's own id.
    pub id: String,
    pub at: Timestamp,
    pub call: GateCall,
}

/// One platform's calls in one hour.
#[derive(Default)]
struct HourOfCalls {
    event_ids: Vec<String>,
    totals: Totals,
    visitors: BTreeMap<PassportId, Visits>,
}

/// What one transaction records.
struct Part<'a> {
    platform: &'a PlatformId,
    hour: Hour,
    receipt: Key<CountedLines>,
    totals: Totals,
    visitors: &'a [(PassportId, Visits)],
}

/// A failure for one platform does not stop the others. The batch must then be delivered again.
pub async fn record(service: &Service, calls: Vec<LoggedCall>) -> Result<()> {
    let mut hours: BTreeMap<(PlatformId, Hour), HourOfCalls> = BTreeMap::new();
    for LoggedCall { id, at, call } in calls {
        let hour = hours
            .entry((call.platform.clone(), Hour::of(at)))
            .or_default();
        hour.event_ids.push(id);
        hour.totals.count(&call);
        if let Some(passport) = &call.visitor {
            let visit = Visits::one(&call, at);
            hour.visitors
                .entry(passport.clone())
                .and_modify(|visits| *visits = visits.merged_with(&visit))
                .or_insert(visit);
        }
    }
    let outcomes: Vec<_> = stream::iter(hours)
        .map(|((platform, hour), calls)| record_hour(service, platform, hour, calls))
        .buffer_unordered(PLATFORMS_AT_ONCE)
        .collect()
        .await;
    outcomes.into_iter().collect()
}

async fn record_hour(
    service: &Service,
    platform: PlatformId,
    hour: Hour,
    mut calls: HourOfCalls,
) -> Result<()> {
    calls.event_ids.sort();
    let digest = sha256_hex(&format!(
        "{platform} {} {}",
        hour.0,
        calls.event_ids.join(" ")
    ));
    let visitors = Vec::from_iter(calls.visitors);
    let mut groups = visitors.chunks(VISITORS_IN_A_PART);
    for number in 0..groups.len().max(1) {
        let part = Part {
            platform: &platform,
            hour,
            receipt: activity_keys::counted_lines(&format!("{digest}#{number}")),
            // The first part has them all.
            totals: std::mem::take(&mut calls.totals),
            visitors: groups.next().unwrap_or_default(),
        };
        let is_retry = AtomicBool::new(false);
        let attempt = || part.change(service, is_retry.swap(true, Ordering::Relaxed));
        service.table.transact(attempt).await?;
    }
    Ok(())
}

impl Part<'_> {
    async fn change(&self, service: &Service, is_retry: bool) -> Result<Change<()>> {
        let visitor_keys = self
            .visitors
            .iter()
            .map(|(passport, _)| activity_keys::visitor(self.platform, passport));
        let rows = service
            .table
            .read((&self.receipt, Vec::from_iter(visitor_keys)));
        let shards = service
            .table
            .query(activity_keys::hour(self.platform, self.hour))
            .all::<Totals>();
        let ((receipt, stored_visitors), shards) = try_join(rows, shards).await?;
        if receipt.row.is_some() {
            return Ok(Change::none(()));
        }
        // CloudWatch tries a delivery for up to a day, and Lambda an event for up to 6 hours.
        let mut writes = vec![
            receipt
                .save(&CountedLines {})?
                .needed_until(service.now() + DAY),
        ];
        let recorded: i64 = shards
            .iter()
            .flat_map(|shard| &shard.row)
            .map(|totals| totals.new_visitors)
            .sum();
        let mut totals = self.totals.clone();
        let mut no_longer_new: BTreeMap<Hour, i64> = BTreeMap::new();
        for ((passport, visits), stored) in self.visitors.iter().zip(stored_visitors) {
            let known = stored
                .row
                .as_ref()
                .filter(|known| !known.are_forgotten(visits.first_seen));
            if known.is_none() && recorded + totals.new_visitors >= MOST_NEW_VISITORS_AN_HOUR {
                totals.unrecorded += 1;
                continue;
            }
            let merged = known.map_or_else(|| visits.clone(), |known| known.merged_with(visits));
            let counted_in = known.map(|known| Hour::of(known.first_seen));
            if counted_in != Some(Hour::of(merged.first_seen)) {
                totals.new_visitors += 1;
                if let Some(later_hour) = counted_in {
                    *no_longer_new.entry(later_hour).or_default() += 1;
                }
            }
            writes.extend(visitors::save(self.platform, passport, &stored, &merged)?);
        }

        if totals != Totals::default() {
            writes.push(add_to(
                &self.pick_shard(shards, is_retry),
                self.hour,
                &totals,
            )?);
        }
        for (hour, count) in no_longer_new {
            let shard = service
                .table
                .read(activity_keys::hour_shard(self.platform, hour, 0))
                .await?;
            writes.push(add_to(
                &shard,
                hour,
                &Totals {
                    new_visitors: -count,
                    ..Totals::default()
                },
            )?);
        }
        Ok(Change::new(writes, ()).reread_on_conflict())
    }

    /// An hour gains shards only while writers collide, so a quiet platform has one row for it and a busy one no hot row.
    fn pick_shard(&self, shards: Vec<Versioned<Totals>>, has_collided: bool) -> Versioned<Totals> {
        let choices = (shards.len() + usize::from(has_collided)).clamp(1, MOST_SHARDS);
        let number = fastrand::usize(..choices);
        let new_shard = || activity_keys::hour_shard(self.platform, self.hour, number).absent();
        shards.into_iter().nth(number).unwrap_or_else(new_shard)
    }
}

fn add_to(shard: &Versioned<Totals>, hour: Hour, more: &Totals) -> Result<Write> {
    let mut totals = shard.row.clone().unwrap_or_default();
    totals.add(more);
    Ok(shard
        .save(&totals)?
        .needed_until(hour.start() + HOUR + KEPT))
}
