//! Closes the race between a new rating and a ruling (a change of its platform's status, such as a suspension).
//!
//! A rating relies on the status that it read. It could check the platform's row, but DynamoDB cancels transactions
//! that share a row, so a platform's ratings would conflict. Each rating checks one of many guard rows instead, and a
//! sweep raises them all before it starts. So a rating either lands before the sweep, which finds it, or fails its guard
//! and reads the new status.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::domain::markers::RatingGuard;
use crate::service::prelude::*;

/// Part of the table's format: a sweep must raise every guard that any release checks. More guards mean fewer
/// conflicts, and one call can read this many.
const GUARDS: usize = 96;
/// The attribute's name, in the platform's row and in a guard.
pub(crate) const RULINGS: &str = "rulings";

pub(crate) fn all(platform: &PlatformId) -> Vec<Key<RatingGuard>> {
    (0..GUARDS)
        .map(|number| row_keys::rating_guard(platform, number))
        .collect()
}

/// Fails its transaction if a sweep has begun for a ruling that is later than the `rulings` that were read.
pub(crate) fn check(platform: &PlatformId, rulings: u64) -> Write {
    // In turn, so that one process's transactions do not meet; and from a random start, so that those of many seldom do.
    static NEXT: LazyLock<AtomicUsize> = LazyLock::new(|| fastrand::usize(..GUARDS).into());
    let number = NEXT.fetch_add(1, Ordering::Relaxed) % GUARDS;
    row_keys::rating_guard(platform, number).check_not_above(RULINGS, rulings)
}

/// Raises one guard, unless a later ruling already has.
pub(crate) async fn raise(service: &Service, guard: Key<RatingGuard>, rulings: u64) -> Result<()> {
    let write = guard.put_unless_above(&RatingGuard { rulings }, RULINGS, rulings)?;
    service.table.write_once(write).await?;
    Ok(())
}

/// The highest count that any of the platform's guards holds.
pub(crate) async fn highest(service: &Service, platform: &PlatformId) -> Result<u64> {
    let guards = service.table.read(all(platform)).await?;
    let counts = guards
        .into_iter()
        .filter_map(|guard| Some(guard.row?.rulings));
    Ok(counts.max().unwrap_or(0))
}
