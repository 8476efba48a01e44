//! Where events and webhooks live. No door reads these partitions.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::Timestamp;
use moltid_shared::wire::events::EventCursor;

use super::item::RawKey;
use super::row::Key;
use crate::domain::feed::flow::Flow;
use crate::domain::feed::outgoing::Outgoing;
use crate::domain::feed::webhook::{DeliveryState, WebhookSettings};
use crate::domain::feed::{FeedEnd, FeedEntry, Receipt};
use crate::domain::markers::Notice;

/// The start of an outbox row's key, which the stream's filter looks for, and of the lists of such rows.
pub const OUTBOX: &str = "OUTBOX#";
/// The same for the rows that a rate limit holds.
pub const HELD: &str = "HELD#";
/// Rows are spread over this many lists, since one partition of the index takes 1,000 writes a second.
const LISTS: u64 = 8;

pub fn outgoing(id: &str) -> Key<Outgoing> {
    Key::new(format!("{OUTBOX}{id}"), "EVENT")
}

/// `flow` names a rate limit.
pub fn held(flow: &str, subject: &str) -> Key<Outgoing> {
    Key::new(format!("{HELD}{flow}"), subject)
}

pub fn flow(name: &str) -> Key<Flow> {
    Key::new(format!("FLOW#{name}"), "FLOW")
}

/// The index's lists of `OUTBOX` or `HELD` rows, each in the order of the time at which they are due.
pub fn lists(kind: &str) -> impl Iterator<Item = String> {
    (0..LISTS).map(move |number| format!("{kind}{number}"))
}

/// The list for a row that is written at `now`.
pub fn one_of_lists(kind: &str, now: Timestamp) -> String {
    format!("{kind}{}", now.millis() % LISTS)
}

pub fn feed_end(account: &PlatformId) -> Key<FeedEnd> {
    Key::new(format!("ACCOUNT#{account}"), "FEED")
}

/// The range of a feed's entries. Each one's sort key is its cursor.
pub fn feed(account: &PlatformId) -> RawKey {
    RawKey {
        pk: format!("FEED#{account}"),
        sk: String::new(),
    }
}

pub fn feed_entry(account: &PlatformId, place: u64) -> Key<FeedEntry> {
    Key::new(feed(account).pk, EventCursor::at(place).as_str())
}

pub fn receipt(event_id: &str, account: &PlatformId) -> Key<Receipt> {
    Key::new(format!("TOLD#{event_id}#{account}"), "RECEIPT")
}

pub fn flag_notice(account: &PlatformId) -> Key<Notice> {
    Key::new(format!("ACCOUNT#{account}"), "FLAGNOTICE")
}

pub fn webhook(account: &PlatformId) -> Key<WebhookSettings> {
    Key::new(format!("ACCOUNT#{account}"), "WEBHOOK")
}

/// The webhook worker may write only this prefix.
pub fn delivery_state(account: &PlatformId) -> Key<DeliveryState> {
    Key::new(format!("DELIVERY#{account}"), "STATE")
}

/// The index's list of a passport's visits, by platform id.
pub fn visits_by(passport: &PassportId) -> String {
    format!("VISITS#{passport}")
}
