//! Events on their way to accounts: the outbox, each account's feed, and its webhook.

pub mod drafts;
pub mod flow;
pub mod outgoing;
pub mod targets;
pub mod webhook;

use std::time::Duration;

use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::events::FeedEvent;
use serde::{Deserialize, Serialize};

/// How long a feed keeps an event, and how long an event may wait to get there.
pub const KEPT: Duration = DAY.saturating_mul(30);

/// The end of a feed. Each addition depends on this row, so entries are committed in the order of their places.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct FeedEnd {
    pub last_place: u64,
}

impl FeedEnd {
    /// A place is a time in milliseconds, so that a reader's cursor is still good after the table is restored.
    pub fn next(self, now: Timestamp) -> Self {
        Self {
            last_place: now.millis().max(self.last_place + 1),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct FeedEntry {
    pub event: FeedEvent,
}

/// That one feed has one event.
#[derive(Debug, Serialize, Deserialize)]
pub struct Receipt {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before};

    #[test]
    fn places_rise_even_if_the_clock_goes_back() {
        let first = FeedEnd::default().next(NOW);
        let second = first.next(just_before(NOW));
        assert_eq!(
            [first.last_place, second.last_place],
            [NOW.millis(), NOW.millis() + 1]
        );
    }
}
