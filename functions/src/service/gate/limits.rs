//! A tier's rate limits, in fixed windows. Each limit is one conditional write, so no window admits more than its calls.

use std::cmp::Reverse;

use moltid_shared::time::{HOUR, Timestamp};
use moltid_shared::wire::tiers::{CountedCalls, LimitLeft, RateLimit, Tier};

use crate::domain::decision::{Admitted, Decision};
use crate::domain::denial::{DenialReason, Denied};
use crate::service::prelude::*;
use crate::table::RawKey;

/// The present window of one limit.
struct Window {
    key: RawKey,
    calls: u64,
    ends_at: Timestamp,
}

/// Counts an admission against its tier's limits, and denies it if one is reached. `method` is the agent's request's.
pub(super) async fn apply(
    service: &Service,
    platform: &PlatformId,
    mut admitted: Admitted,
    method: Option<&str>,
) -> Result<Decision> {
    let Some(tier) = admitted.tier.as_ref().filter(|tier| counts(tier, method)) else {
        return Ok(Ok(admitted));
    };
    let now = service.now();
    let passport = &admitted.facts.passport_id;
    let window = |whose: &str, limit: RateLimit| {
        let seconds = u64::from(limit.seconds.max(1));
        let number = now.seconds() / seconds;
        Window {
            key: row_keys::counter(platform, &tier.name, whose, seconds, number),
            calls: limit.calls.into(),
            ends_at: Timestamp::from_seconds((number + 1) * seconds),
        }
    };
    let owner = admitted.facts.owner.as_ref();
    let windows = [
        tier.limit.map(|limit| window(&passport.to_string(), limit)),
        tier.owner_limit
            .zip(owner)
            .map(|(limit, owner)| window(owner.id.as_str(), limit)),
        tier.shared_limit.map(|limit| window("shared", limit)),
    ];
    match count(service, &Vec::from_iter(windows.into_iter().flatten()), now).await? {
        Ok(left) => {
            admitted.facts.limit = left;
            Ok(Ok(admitted))
        }
        Err(full_until) => {
            let reason = DenialReason::LimitReached {
                tier: tier.name.clone(),
                retry_in: now.seconds_until(full_until),
            };
            Ok(Err(Box::new(Denied {
                passport_id: Some(passport.clone()),
                facts: Some(admitted.facts.clone()),
                shown: admitted.shown,
                ..Denied::from(reason)
            })))
        }
    }
}

fn counts(tier: &Tier, method: Option<&str>) -> bool {
    tier.counts != CountedCalls::Writes || !method.is_some_and(is_read)
}

pub(crate) fn is_read(method: &str) -> bool {
    ["GET", "HEAD", "OPTIONS"]
        .iter()
        .any(|read| method.trim().eq_ignore_ascii_case(read))
}

/// Takes one call from each window in turn. Gives what is left of the tightest, or the end of one that is full.
async fn count(
    service: &Service,
    windows: &[Window],
    now: Timestamp,
) -> Result<Result<Option<LimitLeft>, Timestamp>> {
    let known_full = windows
        .iter()
        .filter(|window| service.full_windows.has(&window.key, window.calls));
    if let Some(full_until) = known_full.map(|window| window.ends_at).max() {
        return Ok(Err(full_until));
    }
    let mut left = Vec::new();
    for window in windows {
        let count = service
            .table
            .count_up_to(&window.key, window.calls, window.ends_at + HOUR)
            .await?;
        if count.is_none_or(|count| count >= window.calls) {
            service
                .full_windows
                .insert(&window.key, window.calls, window.ends_at, now);
        }
        let Some(count) = count else {
            return Ok(Err(window.ends_at));
        };
        let remaining = window.calls.saturating_sub(count);
        left.push(
            LimitLeft::builder()
                .remaining(remaining)
                .reset_in(now.seconds_until(window.ends_at))
                .build(),
        );
    }
    Ok(Ok(left.into_iter().min_by_key(|left| {
        (left.remaining, Reverse(left.reset_in))
    })))
}
