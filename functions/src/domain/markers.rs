//! Small rows with no rules of their own. For most, such as a revocation, only their existence matters.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::secrets::Hashed;
use moltid_shared::time::Timestamp;
use serde::{Deserialize, Serialize};

/// A revoked token. Every gate check pays for this row's size, so who and why are in the audit log instead.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Revocation {
    /// A hash of the latest reporter and reason. A repeat is idempotent, and a different report is logged.
    pub report: Hashed,
}

/// Replay protection: marks an OAuth assertion or a signed statement as used.
#[derive(Debug, Serialize, Deserialize)]
pub struct UsedJws {}

/// The passport that has claimed this key as its working key. The row never expires.
#[derive(Debug, Serialize, Deserialize)]
pub struct KeyOwner {
    pub passport: PassportId,
}

/// Marks a key that a passport has had, but that was never claimed by a solve. The row never expires.
#[derive(Debug, Serialize, Deserialize)]
pub struct RetiredKey {}

/// An index entry for another row, such as an open appeal. Readers check that row, since the entry may be stale.
#[derive(Debug, Serialize, Deserialize)]
pub struct IndexEntry {}

/// When an account was last mailed about one matter, such as its open appeals.
#[derive(Debug, Serialize, Deserialize)]
pub struct Notice {
    pub mailed_at: Timestamp,
}

/// The platforms of one mailbox that have been suspended. Their own rows say whether they still are.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Suspensions {
    #[serde(default)]
    pub platforms: Vec<PlatformId>,
}

/// A copy of `Platform::rulings`. `service/moderation/rating_guards.rs` explains why.
#[derive(Debug, Serialize, Deserialize)]
pub struct RatingGuard {
    pub rulings: u64,
}
