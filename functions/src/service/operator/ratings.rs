//! The operator's changes to ratings: clearing flags, and the sweep that updates them when a platform's status changes.

use moltid_shared::trust::Rating;
use moltid_shared::wire::Reason;
use serde::Serialize;

use super::job::{JobOptions, PAGE_ROWS, share_at};
use crate::domain::feed::outgoing::Source;
use crate::domain::rating::PlatformRating;
use crate::service::audit::{self, Actor};
use crate::service::moderation::rating_rows::RatingKeys;
use crate::service::moderation::{rating_guards, ratings};
use crate::service::prelude::*;
use crate::service::{passports, platforms};

/// What a sweep did.
#[derive(Clone, Copy, Debug, Default)]
pub struct SweepCounts {
    pub seen: u64,
    pub changed: u64,
}

#[derive(Debug, Default, Serialize)]
pub struct RatingCounts {
    pub positive: u64,
    pub neutral: u64,
    pub flags: u64,
}

/// Makes every rating of a platform count, or not, as its status says. Each is its own transaction and rereads that
/// status, so the sweep is idempotent: it can be stopped, repeated, or overtaken by another change of status.
pub async fn sweep(service: &Service, id: &PlatformId, job: JobOptions<'_>) -> Result<SweepCounts> {
    let rulings = platforms::get(service, id).await?.rulings;
    let raise = |guard| rating_guards::raise(service, guard, rulings);
    job.each(rating_guards::all(id), raise).await?;
    let mut swept = SweepCounts::default();
    let mut pages = service
        .table
        .query(row_keys::ratings_by(id))
        .window(None, PAGE_ROWS);
    while let Some(page) = pages.next::<PlatformRating>().await? {
        // Read after the page: a row that agrees with this is left to whichever ruling comes later.
        let counts = platforms::get(service, id).await?.counts();
        let share = page.last().and_then(|last| share_at(&last.key.sk));
        let mut stale = Vec::<PassportId>::new();
        for versioned in page {
            if versioned.row.is_some_and(|rating| rating.counted != counts) {
                stale.push(row_keys::id_in(&versioned.key.sk)?);
            }
            swept.seen += 1;
        }
        let bring_into_line =
            |passport| async move { sync_rating(service, id, &passport, None).await };
        let changes = job.each(stale, bring_into_line).await?;
        swept.changed += changes.into_iter().map(u64::from).sum::<u64>();
        job.report("ratings", swept.seen, share);
    }
    Ok(swept)
}

/// Turns the flags on a passport into 0, or `only` that platform's, and gives the platforms whose flags they were.
pub async fn clear_flags(
    service: &Service,
    id: &PassportId,
    only: Option<&PlatformId>,
    reason: &Reason,
) -> Result<Vec<PlatformId>> {
    passports::get(service, id).await?;
    if let Some(platform) = only {
        platforms::get(service, platform).await?;
    }
    let mut cleared = Vec::new();
    for (platform, given) in ratings::of_passport(service, id).await? {
        let is_chosen = given.rating == Rating::Flag && only.is_none_or(|only| *only == platform);
        if is_chosen && sync_rating(service, &platform, id, Some(reason)).await? {
            cleared.push(platform);
        }
    }
    Ok(cleared)
}

/// Brings one rating into line with its platform's status, and turns a flag into 0 if there is a reason to. Says
/// whether that changed anything.
pub(super) async fn sync_rating(
    service: &Service,
    platform: &PlatformId,
    passport: &PassportId,
    clear_flag: Option<&Reason>,
) -> Result<bool> {
    let attempt = || async {
        let stored = service
            .table
            .read(RatingKeys::new(platform, passport))
            .await?;
        let Some(given) = stored.passport_copy.row else {
            return Ok(Change::none(false));
        };
        let mut new = stored.current(service.now());
        new.rating = given.rating;
        new.counted = stored
            .platform
            .row
            .as_ref()
            .is_some_and(|platform| platform.counts());
        let mut writes = Vec::new();
        if let Some(reason) = clear_flag.filter(|_| given.rating == Rating::Flag) {
            new.rate(Rating::Neutral, service.now());
            let event = Event::FlagCleared {
                of: platform.clone(),
            };
            writes.push(audit::entry(
                service,
                passport,
                Actor::Operator(reason),
                event,
            )?);
        }
        if stored.already_are(&new) {
            return Ok(Change::none(false));
        }
        writes.extend(stored.change_to(service, new, Source::Operator, None)?);
        Ok(Change::new(writes, true).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// How many ratings of each kind a platform has given.
pub async fn count(service: &Service, id: &PlatformId) -> Result<RatingCounts> {
    let mut counts = RatingCounts::default();
    let mut pages = service
        .table
        .query(row_keys::ratings_by(id))
        .window(None, PAGE_ROWS);
    while let Some(page) = pages.next::<PlatformRating>().await? {
        for given in page.into_iter().filter_map(|versioned| versioned.row) {
            match given.rating {
                Rating::Positive => counts.positive += 1,
                Rating::Neutral => counts.neutral += 1,
                Rating::Flag => counts.flags += 1,
            }
        }
    }
    Ok(counts)
}
