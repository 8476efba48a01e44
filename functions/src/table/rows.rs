//! The rows that have no type in `moltid-shared`. Their fields' names are the table's format.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::registration::Recovery;
use moltid_shared::secrets::Hashed;
use moltid_shared::telegram::Connect;
use moltid_shared::time::Timestamp;
use moltid_shared::token::TokenId;
use moltid_shared::trust::Vote;
use moltid_shared::work::Challenge;
use serde::{Deserialize, Serialize};

use crate::domain::handover::Handover;
use crate::domain::recovery::UsedCodes;

pub use crate::domain::rating::PlatformRating;

/// The passport's copy of a rating. It is small, because the gate reads it.
pub type PassportRating = Vote;

/// The gate only asks whether this row exists, and pays for its size. Who and why are in the audit log.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Revocation {
    /// Tells a repeat of the latest report from another platform's, which is logged too.
    pub report: Hashed,
}

/// What one platform has done with mailed codes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PlatformRecovery {
    /// Codes that were mailed for this platform alone, before an upgrade. They work for their 10 minutes.
    #[serde(flatten)]
    pub own_codes: Recovery,
    #[serde(default)]
    pub used: UsedCodes,
    /// It is in this row so that a recovery cancels it.
    pub handover: Option<Handover>,
}

/// Leads from a link code to its passport. The passport's `LinkRequest` says whether the code is still good.
#[derive(Debug, Serialize, Deserialize)]
pub struct CodeOwner {
    pub passport: PassportId,
    pub made_by: Option<MadeBy>,
}

/// A passport's latest request for a Telegram link.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkRequest {
    #[serde(flatten)]
    pub connect: Connect,
    pub made_by: Option<MadeBy>,
}

/// The token that made a link code. The code dies when the token is revoked, or its signing key is retired.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MadeBy {
    pub jti: TokenId,
    pub kid: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AuditEntry {
    pub at: Timestamp,
    pub subject: String,
    pub actor: String,
    pub action: String,
    /// Written by the service. It holds no handle, address or free text, so an erasure leaves it.
    pub detail: String,
    pub reason: Option<String>,
    /// A flag's.
    pub public_reason: Option<String>,
}

/// The sort keys of the entries that one actor has in one subject's log, oldest first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AuditTrail {
    pub entries: Vec<String>,
}

/// That the row exists is all that it says.
#[derive(Debug, Serialize, Deserialize)]
pub struct UsedJws {}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ChallengeRow {
    #[serde(flatten)]
    pub challenge: Challenge,
    /// Absent when the passport's id is the key's hash.
    pub passport: Option<PassportId>,
}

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
