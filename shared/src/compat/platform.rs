//! A registered platform: its standing and its keys.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::types::address::Address;
use crate::types::error::{ApiError, ErrorCode};
use crate::types::ids::PlatformName;
use crate::types::secrets::{ApiKey, Hashed};
use crate::types::time::Timestamp;

pub const MOST_KEYS_IN_GRACE: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Platform {
    pub name: Option<PlatformName>,
    pub address: Option<Address>,
    pub created_at: Timestamp,
    pub approved: bool,
    pub suspended: bool,
    pub key: Hashed,
    pub old_keys: Vec<OldKey>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OldKey {
    pub key: Hashed,
    pub until: Timestamp,
}

impl Platform {
    pub fn new(
        name: PlatformName,
        address: Address,
        key: &ApiKey,
        approved: bool,
        now: Timestamp,
    ) -> Self {
        let name = Some(name);
        let address = Some(address);
        Self {
            name,
            address,
            created_at: now,
            approved,
            suspended: false,
            key: key.hashed(),
            old_keys: Vec::new(),
        }
    }

    pub fn counts(&self) -> bool {
        self.approved && !self.suspended
    }

    pub fn status(&self) -> &'static str {
        match (self.suspended, self.approved) {
            (true, _) => "suspended",
            (false, true) => "active",
            (false, false) => "pending",
        }
    }

    pub fn authenticate(&self, key: &ApiKey, now: Timestamp) -> Result<(), ApiError> {
        let hashed = key.hashed();
        if hashed != self.key
            && !self
                .old_keys
                .iter()
                .any(|old| old.key == hashed && now < old.until)
        {
            return Err(ErrorCode::InvalidApiKey.into());
        }
        if self.suspended {
            Err(ErrorCode::PlatformSuspended.into())
        } else {
            Ok(())
        }
    }

    pub fn rotate_key(
        &mut self,
        old: &ApiKey,
        new: &ApiKey,
        grace: Duration,
        now: Timestamp,
    ) -> Result<(), ApiError> {
        self.check_can_rotate(old, now)?;
        self.old_keys.push(OldKey {
            key: old.hashed(),
            until: now + grace,
        });
        self.old_keys.retain(|old| now < old.until);
        if self.old_keys.len() > MOST_KEYS_IN_GRACE {
            let wait = self
                .old_keys
                .iter()
                .map(|old| now.seconds_until(old.until))
                .min()
                .unwrap_or(1);
            return Err(ApiError::rate_limited(
                "20 keys are in their grace already; grace_seconds 0 still works",
                wait,
            ));
        }
        self.key = new.hashed();
        Ok(())
    }

    fn check_can_rotate(&self, key: &ApiKey, now: Timestamp) -> Result<(), ApiError> {
        self.authenticate(key, now)?;
        if key.hashed() != self.key {
            return Err(ErrorCode::InvalidApiKey
                .saying("api_key is in its grace period. Only the newest key can rotate."));
        }
        Ok(())
    }

    pub fn reset_keys(&mut self, new: &ApiKey) {
        self.key = new.hashed();
        self.old_keys.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{NOW, just_before, platform_id};
    use crate::types::time::MINUTE;

    fn key(n: u8) -> ApiKey {
        ApiKey::new(&platform_id("forum"), [[n; 16]; 3])
    }

    fn forum() -> Platform {
        Platform::new(
            "Forum".parse().unwrap(),
            "a@example.com".parse().unwrap(),
            &key(0),
            true,
            NOW,
        )
    }

    fn working(platform: &Platform, now: Timestamp) -> Vec<u8> {
        (0..30)
            .filter(|&n| platform.authenticate(&key(n), now).is_ok())
            .collect()
    }

    #[test]
    fn an_old_key_works_through_its_grace_but_cannot_rotate() {
        let mut forum = forum();
        forum.rotate_key(&key(0), &key(1), MINUTE, NOW).unwrap();
        assert_eq!(
            forum
                .rotate_key(&key(0), &key(9), MINUTE, NOW)
                .unwrap_err()
                .code,
            ErrorCode::InvalidApiKey
        );
        forum
            .rotate_key(&key(1), &key(2), Duration::ZERO, NOW)
            .unwrap();
        assert_eq!(
            (
                working(&forum, just_before(NOW + MINUTE)),
                working(&forum, NOW + MINUTE)
            ),
            (vec![0, 2], vec![2])
        );
        forum.reset_keys(&key(3));
        assert_eq!(working(&forum, NOW), [3]);
    }

    #[test]
    fn keys_in_grace_are_bounded_but_a_leaked_key_can_always_be_dropped() {
        let mut forum = forum();
        (0..20).for_each(|n| forum.rotate_key(&key(n), &key(n + 1), MINUTE, NOW).unwrap());
        assert_eq!(
            forum
                .clone()
                .rotate_key(&key(20), &key(21), MINUTE, NOW)
                .unwrap_err()
                .retry_after,
            Some(60)
        );
        assert_eq!(
            forum.rotate_key(&key(20), &key(21), Duration::ZERO, NOW),
            Ok(())
        );
    }

    #[test]
    fn only_an_approved_platform_in_good_standing_counts() {
        let seen = [(true, false), (false, false), (true, true)].map(|(approved, suspended)| {
            let platform = Platform {
                approved,
                suspended,
                ..forum()
            };
            (
                platform.status(),
                platform.counts(),
                platform.authenticate(&key(0), NOW).is_ok(),
            )
        });
        assert_eq!(
            seen,
            [
                ("active", true, true),
                ("pending", false, true),
                ("suspended", false, false)
            ]
        );
    }
}
