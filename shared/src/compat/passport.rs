//! A passport's counts. The score is never stored: it is derived from them, so taking something back is exact.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::types::keys::PublicKey;
use crate::types::telegram_handle::Handle;
use crate::types::time::{DAY, Timestamp};
use crate::types::trust::{Breakdown, Tally, Trust};
use crate::wire::common::LinkedAccounts;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Passport {
    pub public_key: String,
    pub created_at: Timestamp,
    pub active: bool,
    pub epoch: u64,
    pub solves: u64,
    pub solve_credits: u64,
    pub solve_day: u64,
    pub day_credits: u32,
    pub heartbeats: u64,
    pub heartbeat_at: Option<Timestamp>,
    pub positive: i64,
    pub flags: i64,
    pub rating_changes: u64,
    pub telegram: Option<TelegramLink>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TelegramLink {
    pub user: i64,
    pub handle: Handle,
}

impl Passport {
    pub fn new(key: &PublicKey, now: Timestamp) -> Self {
        Self {
            public_key: key.to_string(),
            created_at: now,
            active: true,
            epoch: 0,
            solves: 0,
            solve_credits: 0,
            solve_day: now.day(),
            day_credits: 0,
            heartbeats: 0,
            heartbeat_at: None,
            positive: 0,
            flags: 0,
            rating_changes: 0,
            telegram: None,
        }
    }

    pub fn record_solve(&mut self, credits_per_day: u32, now: Timestamp) {
        self.solves += 1;
        // Only a later day starts again: an instance whose clock lags must not reopen yesterday.
        if now.day() > self.solve_day {
            (self.solve_day, self.day_credits) = (now.day(), 0);
        }
        if self.day_credits < credits_per_day {
            self.day_credits += 1;
            self.solve_credits += 1;
        }
    }

    pub fn record_heartbeat(&mut self, interval: Duration, now: Timestamp) -> bool {
        let due = self.next_heartbeat_in(interval, now) == 0;
        if due {
            self.heartbeats += 1;
            self.heartbeat_at = Some(now);
        }
        due
    }

    pub fn next_heartbeat_in(&self, interval: Duration, now: Timestamp) -> u64 {
        // With no interval, not even a beat stamped by a faster clock holds the next one back.
        self.heartbeat_at
            .filter(|_| !interval.is_zero())
            .map_or(0, |last| now.seconds_until(last + interval))
    }

    pub fn revoke_tokens(&mut self, now: Timestamp) {
        self.epoch = (self.epoch + 1).max(now.millis());
    }

    pub fn age_days(&self, now: Timestamp) -> u64 {
        now.since(self.created_at).as_secs() / DAY.as_secs()
    }

    pub fn tally(&self) -> Tally {
        Tally {
            positive: self.positive,
            flags: self.flags,
        }
    }

    pub fn breakdown(&self, ratings: Tally) -> Breakdown {
        Breakdown {
            base: Trust::BASE,
            challenges: Trust::PER_SOLVE.times(self.solve_credits),
            heartbeats: Trust::PER_HEARTBEAT.times(self.heartbeats),
            attestations: Trust::PER_RATING.times(ratings.positive_ratings()),
            linked_accounts: Trust::PER_LINK.times(self.telegram.is_some().into()),
        }
    }

    pub fn score(&self) -> Trust {
        self.breakdown(self.tally()).score()
    }

    pub fn linked_accounts(&self) -> Option<LinkedAccounts> {
        self.telegram.as_ref().map(|link| LinkedAccounts {
            telegram: Some(link.handle.clone()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{NOW, just_before, link, passport};
    use crate::types::time::HOUR;

    #[test]
    fn the_score_follows_the_formula_up_to_the_cap() {
        let rich = Passport {
            solve_credits: 7,
            heartbeats: 3,
            positive: 2,
            flags: 4,
            telegram: link(),
            ..passport()
        };
        assert_eq!(
            (passport().score(), rich.score()),
            (Trust(101), Trust(1_637))
        );
        let capped = Passport {
            positive: 21,
            ..passport()
        };
        assert_eq!(
            (
                capped.score(),
                capped.breakdown(capped.tally()).attestations
            ),
            (Trust::CAP, Trust(10_500))
        );
    }

    #[test]
    fn only_the_first_solves_of_a_utc_day_are_credited() {
        let midnight = Timestamp::from_seconds((NOW.day() + 1) * 86_400);
        let mut passport = passport();
        let credits = [NOW, just_before(midnight), midnight, NOW, midnight].map(|now| {
            passport.record_solve(2, now);
            passport.solve_credits
        });
        assert_eq!((credits, passport.solves), ([2, 2, 3, 4, 4], 6));
    }

    #[test]
    fn a_heartbeat_is_credited_once_an_interval() {
        let mut passport = passport();
        let credited = [NOW, just_before(NOW + HOUR), NOW + HOUR, NOW]
            .map(|now| passport.record_heartbeat(HOUR, now));
        assert_eq!(
            (credited, passport.heartbeats),
            ([true, false, true, false], 2)
        );
        assert_eq!(passport.next_heartbeat_in(HOUR, NOW + HOUR), 3_600);
        assert!(passport.record_heartbeat(Duration::ZERO, NOW));
    }

    #[test]
    fn age_is_whole_days_and_the_epoch_only_rises() {
        let mut passport = passport();
        assert_eq!(
            [just_before(NOW + DAY), NOW + DAY, NOW + DAY * 9].map(|now| passport.age_days(now)),
            [0, 1, 9]
        );
        passport.revoke_tokens(NOW);
        passport.revoke_tokens(NOW);
        assert_eq!(passport.epoch, NOW.millis() + 1);
    }
}
