//! An account's join code, and how many agents it has.

use moltid_shared::owner::JoinCode;
use moltid_shared::secrets::Hashed;
use moltid_shared::time::Timestamp;
use serde::{Deserialize, Serialize};

pub const MOST_AGENTS: i64 = 10_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fleet {
    pub join_code: Option<StoredJoinCode>,
    pub agents: i64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredJoinCode {
    pub hash: Hashed,
    pub made_at: Timestamp,
    pub expires_at: Timestamp,
    pub uses_left: u32,
}

impl Fleet {
    /// The stored code, if it is `code` and can still be used.
    pub fn live_code(&mut self, code: &JoinCode, now: Timestamp) -> Option<&mut StoredJoinCode> {
        self.join_code.as_mut().filter(|stored| {
            stored.hash == code.hashed() && now < stored.expires_at && stored.uses_left > 0
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before, platform_id};

    #[test]
    fn a_code_is_live_until_it_expires_or_is_used_up() {
        let code = |seed: u8| JoinCode::new(&platform_id("acme"), [[seed; 16]; 2]);
        let is_live = |given: u8, uses_left: u32, now: Timestamp| {
            let stored = StoredJoinCode {
                hash: code(1).hashed(),
                made_at: Timestamp::default(),
                expires_at: NOW,
                uses_left,
            };
            let mut fleet = Fleet {
                join_code: Some(stored),
                agents: 0,
            };
            fleet.live_code(&code(given), now).is_some()
        };
        assert!(is_live(1, 1, just_before(NOW)));
        assert!(!is_live(2, 1, just_before(NOW)));
        assert!(!is_live(1, 0, just_before(NOW)));
        assert!(!is_live(1, 1, NOW));
    }
}
