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
