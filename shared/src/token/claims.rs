//! What a token says.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::types::ids::{PassportId, PlatformId};
use crate::types::time::Timestamp;
use crate::types::trust::Trust;

/// How far another machine's clock may be ahead of ours.
pub const CLOCK_SKEW: Duration = Duration::from_secs(60);

/// The payload of a passport token, which is a JWT.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Claims {
    /// The issuer: the deployment's `MOLTID_ISSUER`.
    pub iss: String,
    /// The passport that the token was issued to.
    pub sub: PassportId,
    /// The token's own id, by which it is revoked.
    pub jti: TokenId,
    /// When it was issued, in seconds since 1970.
    pub iat: u64,
    /// When it expires, in seconds since 1970. There is no leeway.
    pub exp: u64,
    /// The passport's epoch at issue. The token is revoked once the passport's is higher.
    pub epoch: u64,
    /// The one platform that accepts a scoped token. Absent if unscoped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aud: Option<PlatformId>,
    /// The token that this one was scoped from, and is revoked with. Absent if unscoped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<TokenId>,
    /// The score at issue, or 0 if the passport was flagged.
    pub trust_score: Trust,
    /// How many platforms had flagged the passport at issue.
    pub abuse_flags: u64,
}

/// Exactly 16 bytes, because the id of a token that is not yet verified becomes part of a key in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TokenId(#[serde(with = "hex")] pub [u8; 16]);

impl std::fmt::Display for TokenId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&hex::encode(self.0))
    }
}

impl Claims {
    /// The first moment at which the token is no longer valid.
    pub fn expires_at(&self) -> Timestamp {
        Timestamp::from_seconds(self.exp)
    }

    /// The token's own id and its parent's. Revoking either revokes this token.
    pub fn lineage(&self) -> impl Iterator<Item = TokenId> {
        std::iter::once(self.jti).chain(self.parent)
    }
}
