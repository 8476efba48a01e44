//! Where the rows of a platform's activity live. No door reads these partitions.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::Timestamp;
use moltid_shared::wire::activity::VisitorOrder;

use super::item::RawKey;
use super::row::Key;
use crate::domain::activity::{CountedLines, Hour, Totals, Visits};
use crate::domain::markers::IndexEntry;
use crate::failure::Failure;

/// Times are subtracted from this, so that the newest visitor sorts first.
const END_OF_TIME: u64 = 999_999_999_999_999;

/// `digest` identifies the lines.
pub fn counted_lines(digest: &str) -> Key<CountedLines> {
    Key::new(format!("LINES#{digest}"), "COUNTED")
}

/// The range of an hour's shards. Later hours sort after it.
pub fn hour(platform: &PlatformId, hour: Hour) -> RawKey {
    RawKey {
        pk: format!("ACTIVITY#{platform}"),
        sk: format!("HOUR#{:09}#", hour.0),
    }
}

pub fn hour_shard(platform: &PlatformId, of: Hour, shard: usize) -> Key<Totals> {
    let RawKey { pk, sk } = hour(platform, of);
    Key::new(pk, format!("{sk}{shard:02}"))
}

pub fn hour_in(key: &RawKey) -> Result<Hour, Failure> {
    let number = key
        .sk
        .split('#')
        .nth(1)
        .and_then(|number| number.parse().ok());
    number
        .map(Hour)
        .ok_or_else(|| Failure::new("reading a row", "its key holds no hour"))
}

/// The range of a platform's visitors, by passport id.
pub fn visitors(platform: &PlatformId) -> RawKey {
    RawKey {
        pk: format!("VISITORS#{platform}"),
        sk: "VISITOR#".to_owned(),
    }
}

pub fn visitor(platform: &PlatformId, passport: &PassportId) -> Key<Visits> {
    let RawKey { pk, sk } = visitors(platform);
    Key::new(pk, format!("{sk}{passport}"))
}

/// The range of the rows that keep a platform's visitors in one order, newest first.
pub fn ordering(platform: &PlatformId, order: VisitorOrder) -> RawKey {
    let prefix = match order {
        VisitorOrder::FirstSeen => "FIRST#",
        _ => "LAST#",
    };
    RawKey {
        sk: prefix.to_owned(),
        ..visitors(platform)
    }
}

/// What follows the prefix is also a page's cursor.
pub fn place(
    platform: &PlatformId,
    order: VisitorOrder,
    passport: &PassportId,
    visits: &Visits,
) -> Key<IndexEntry> {
    let RawKey { pk, sk } = ordering(platform, order);
    let time_left = END_OF_TIME.saturating_sub(visits.time(order).millis());
    Key::new(pk, format!("{sk}{time_left:015}-{passport}"))
}

/// The time and the passport in what follows a place's prefix.
pub fn read_place(place: &str) -> Result<(Timestamp, PassportId), Failure> {
    let parts = place.split_once('-').and_then(|(time_left, passport)| {
        let millis = END_OF_TIME.checked_sub(time_left.parse().ok()?)?;
        Some((Timestamp::from_millis(millis), passport.parse().ok()?))
    });
    parts.ok_or_else(|| Failure::new("reading a row", "its key holds no visitor"))
}
