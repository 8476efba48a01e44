//! `moltid admin stats`: every platform's activity, added up. No row holds the sum, since every batch would write it.

use std::cmp::Reverse;

use moltid_shared::wire::activity::ActivityHour;
use serde::Serialize;

use super::job::JobOptions;
use crate::domain::platform::PlatformSummary;
use crate::service::activity::hours::Hours;
use crate::service::prelude::*;

const PLATFORMS_SHOWN: usize = 10;

#[derive(Debug, Serialize)]
pub struct Stats {
    pub hours: Vec<ActivityHour>,
    /// The platforms with the most calls in those hours.
    pub busiest: Vec<PlatformCalls>,
}

#[derive(Debug, Serialize)]
pub struct PlatformCalls {
    pub platform_id: PlatformId,
    pub allowed: u64,
    pub denied: u64,
    pub new_visitors: i64,
}

/// An agent that is new to two platforms counts as two new visitors.
pub async fn stats(service: &Service, hour_count: u32, job: JobOptions<'_>) -> Result<Stats> {
    let mut hours = Hours::empty(service, hour_count);
    let mut busiest = Vec::new();
    let mut seen = 0;
    let mut platforms = service
        .table
        .listed::<PlatformSummary>(row_keys::PLATFORM_LIST, "");
    while let Some((key, _)) = platforms.next().await? {
        let platform_id = row_keys::id_in(&key.pk)?;
        let totals = hours.add_platform(service, &platform_id).await?;
        busiest.push(PlatformCalls {
            platform_id,
            allowed: totals.allowed,
            denied: totals.denied.values().sum(),
            new_visitors: totals.new_visitors,
        });
        busiest.retain(|calls| calls.allowed + calls.denied > 0);
        busiest.sort_by_key(|calls| Reverse(calls.allowed + calls.denied));
        busiest.truncate(PLATFORMS_SHOWN);
        seen += 1;
        job.report("platforms", seen, None);
    }
    Ok(Stats {
        hours: hours.describe(),
        busiest,
    })
}
