//! What needs the operator's attention. It is read from the index's lists, with no scan.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use moltid_shared::time::{DAY, DateTime, Timestamp};
use moltid_shared::trust::Rating;
use serde::Serialize;

use super::abuse::trends::{TrendCounter, Trends};
use super::appeals;
use super::platforms::PlatformReport;
use crate::domain::event::AuditEntry;
use crate::service::prelude::*;

const RATERS_SHOWN: usize = 10;
const WAITING_SHOWN: usize = 50;

#[derive(Debug, Default, Serialize)]
pub struct Overview {
    pub platforms: StatusCounts,
    /// The pending platforms that have waited longest.
    pub waiting: Vec<PlatformReport>,
    pub appeals: AppealCounts,
    /// How far back ratings are counted.
    pub days: u32,
    pub most_flags: Vec<Rater>,
    pub most_positive_ratings: Vec<Rater>,
    #[serde(flatten)]
    pub passports: Trends,
}

#[derive(Debug, Default, Serialize)]
pub struct StatusCounts {
    pub active: u64,
    pub pending: u64,
    pub suspended: u64,
}

#[derive(Debug, Default, Serialize)]
pub struct AppealCounts {
    /// Those that wait for the operator.
    pub queued: u64,
    pub oldest_queued_at: Option<DateTime>,
    /// Those that their platforms still have time to answer.
    pub with_platforms: u64,
}

#[derive(Debug, Serialize)]
pub struct Rater {
    pub platform_id: PlatformId,
    pub status: &'static str,
    pub count: u64,
}

pub async fn overview(service: &Service, days: u32) -> Result<Overview> {
    let span = Timestamp::default() + DAY * days;
    let since = Timestamp::default() + service.now().since(span);
    let mut overview = Overview {
        days,
        appeals: count_appeals(service).await?,
        ..Overview::default()
    };
    let mut trends = TrendCounter::new(since);
    let mut platforms = service
        .table
        .listed::<Platform>(row_keys::PLATFORM_LIST, "");
    while let Some((key, platform)) = platforms.next().await? {
        let id: PlatformId = row_keys::id_in(&key.pk)?;
        if platform.suspended {
            overview.platforms.suspended += 1;
        } else if platform.approved {
            overview.platforms.active += 1;
        } else {
            overview.platforms.pending += 1;
            overview
                .waiting
                .push(PlatformReport::new(id.clone(), &platform));
            overview.waiting.sort_by_key(|report| report.created_at);
            overview.waiting.truncate(WAITING_SHOWN);
        }
        let add_to_trends = |entry: &AuditEntry| trends.count(&id, &platform, entry);
        let (flags, positive) = count_ratings(service, &id, since, add_to_trends).await?;
        let rater = |count| Rater {
            platform_id: id.clone(),
            status: platform.status(),
            count,
        };
        rank(&mut overview.most_flags, rater(flags));
        rank(&mut overview.most_positive_ratings, rater(positive));
    }
    overview.passports = trends.finish(service).await?;
    Ok(overview)
}

async fn count_appeals(service: &Service) -> Result<AppealCounts> {
    let mut counts = AppealCounts::default();
    let count = |case: appeals::Case| {
        if case.queued {
            counts.queued += 1;
            counts.oldest_queued_at = counts
                .oldest_queued_at
                .or(case.texts.appeal.map(|appeal| appeal.appealed_at));
        } else {
            counts.with_platforms += 1;
        }
        ControlFlow::Continue(())
    };
    appeals::each_case(service, count).await?;
    Ok(counts)
}

/// How often the platform has set a rating of -1, and of +1. A repeat with a different reason counts again.
/// `visit` sees each entry, so that they are read only once.
async fn count_ratings(
    service: &Service,
    id: &PlatformId,
    since: Timestamp,
    mut visit: impl FnMut(&AuditEntry),
) -> Result<(u64, u64)> {
    let mut acts = service
        .table
        .listed::<AuditEntry>(&row_keys::actions_by(id), &row_keys::time_order(since));
    let mut flags = 0;
    let mut positive = 0;
    while let Some((_, entry)) = acts.next().await? {
        visit(&entry);
        match entry.new_rating() {
            Some(Rating::Flag) => flags += 1,
            Some(Rating::Positive) => positive += 1,
            _ => {}
        }
    }
    Ok((flags, positive))
}

fn rank(raters: &mut Vec<Rater>, rater: Rater) {
    if rater.count > 0 {
        raters.push(rater);
        raters.sort_by_key(|rater| Reverse(rater.count));
        raters.truncate(RATERS_SHOWN);
    }
}
