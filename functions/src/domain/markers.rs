//! Small rows with no rules of their own. Most say something by existing.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::secrets::Hashed;
use moltid_shared::time::Timestamp;
use serde::{Deserialize, Serialize};

/// The gate only asks whether this row exists, and pays for its size. Who and why are in the audit log.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Revocation {
    /// Tells a repeat of the latest report from another platform's, which is logged too.
    pub report: Hashed,
}

/// That an assertion or a statement has been used.
#[derive(Debug, Serialize, Deserialize)]
pub struct UsedJws {}

/// The passport whose working key this key has become. It is kept for good.
#[derive(Debug, Serialize, Deserialize)]
pub struct KeyOwner {
    pub passport: PassportId,
}

/// That a passport has had this key, though the key never claimed it. It is kept for good.
#[derive(Debug, Serialize, Deserialize)]
pub struct RetiredKey {}

/// Puts another row in a list. That row says whether it still belongs there.
#[derive(Debug, Serialize, Deserialize)]
pub struct Pointer {}

/// The gate only asks whether this row exists.
#[derive(Debug, Serialize, Deserialize)]
pub struct BlockRow {
    pub blocked_at: Timestamp,
}

/// When a platform was last mailed that appeals wait.
#[derive(Debug, Serialize, Deserialize)]
pub struct AppealNotice {
    pub mailed_at: Timestamp,
}

/// The platforms of one mailbox that have been suspended. Their own rows say whether they still are.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Suspensions {
    #[serde(default)]
    pub platforms: Vec<PlatformId>,
}

/// A copy of its platform's count of rulings.
#[derive(Debug, Serialize, Deserialize)]
pub struct RatingGuard {
    pub rulings: u64,
}
