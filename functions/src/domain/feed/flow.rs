//! The rate limit on one source's events, which holds back what is over it.

use moltid_shared::time::{HOUR, Timestamp};
use serde::{Deserialize, Serialize};

use super::KEPT;
use crate::domain::activity::Hour;

/// From one account or agent to another's feed, and on one subject to a passport's watchers.
pub const EVENTS_AN_HOUR: u32 = 100;
/// From an account to its own feed, which is its history.
pub const OWN_EVENTS_AN_HOUR: u32 = 1_000;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Flow {
    /// The UTC hour that `sent` counts.
    hour: u64,
    sent: u32,
    /// Held events are spread over the hours up to this time.
    booked_until: Timestamp,
}

impl Flow {
    /// Counts one more event, if this hour has room.
    pub fn admit(&mut self, limit: u32, now: Timestamp) -> bool {
        let hour = Hour::of(now).0;
        if hour > self.hour {
            self.hour = hour;
            self.sent = 0;
        }
        let has_room = self.sent < limit;
        self.sent += u32::from(has_room);
        has_room
    }

    /// Books a held event into the first later hour that has fewer than `limit`. `None` if that is over 30 days away.
    pub fn book(&mut self, limit: u32, now: Timestamp) -> Option<Timestamp> {
        let slot = self.booked_until.max(Hour::of(now).start() + HOUR);
        if slot > now + KEPT {
            return None;
        }
        self.booked_until = slot + HOUR / limit;
        Some(Hour::of(slot).start())
    }

    pub fn needed_until(&self) -> Timestamp {
        self.booked_until.max(Hour(self.hour).start() + HOUR)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before};

    #[test]
    fn each_hour_admits_its_limit() {
        let mut flow = Flow::default();
        let times = [NOW, NOW, just_before(NOW + HOUR), NOW + HOUR];
        assert_eq!(
            times.map(|now| flow.admit(2, now)),
            [true, true, false, true]
        );
    }

    #[test]
    fn a_row_is_needed_for_its_hour_and_for_its_bookings() {
        let mut flow = Flow::default();
        flow.admit(1, NOW);
        assert_eq!(flow.needed_until(), NOW + HOUR);
        flow.book(1, NOW);
        assert_eq!(flow.needed_until(), NOW + HOUR * 2);
    }

    #[test]
    fn held_events_fill_the_next_30_days_at_the_same_rate() {
        let mut flow = Flow::default();
        let booked = Vec::from_iter(std::iter::from_fn(|| flow.book(EVENTS_AN_HOUR, NOW)));
        assert_eq!(
            [booked[0], booked[99], booked[100]],
            [NOW + HOUR, NOW + HOUR, NOW + HOUR * 2]
        );
        assert_eq!(booked.last(), Some(&(NOW + KEPT)));
    }
}
