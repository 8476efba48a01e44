//! An agent's request to be linked to a Telegram account.

use moltid_shared::ids::PassportId;
use moltid_shared::secrets::Hashed;
use moltid_shared::telegram::{Handle, LINK_CODE_LIFETIME, LinkCode};
use moltid_shared::time::Timestamp;
use moltid_shared::token::TokenId;
use serde::{Deserialize, Serialize};

use super::passport::Passport;
use crate::domain::key_ring::KeyRing;

/// A passport's latest request for a link. The API calls it a connect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkRequest {
    /// The username that must send the code.
    pub handle: Handle,
    /// The hash of the link code.
    pub code: Hashed,
    /// The passport's epoch at the request. Revoking all tokens raises the epoch, which invalidates the code.
    pub epoch: u64,
    pub expires_at: Timestamp,
    /// Whether the code has made its link.
    pub confirmed: bool,
    pub made_by: Option<IssuingToken>,
}

/// The token that requested a link code. Revoking the token, or retiring its signing key, invalidates the code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct IssuingToken {
    pub jti: TokenId,
    pub kid: String,
}

/// Maps a link code to its passport. The passport's `LinkRequest` says whether the code is still valid.
#[derive(Debug, Serialize, Deserialize)]
pub struct CodeOwner {
    pub passport: PassportId,
    pub made_by: Option<IssuingToken>,
}

impl LinkRequest {
    pub fn new(
        handle: Handle,
        code: &LinkCode,
        epoch: u64,
        made_by: Option<IssuingToken>,
        now: Timestamp,
    ) -> Self {
        Self {
            handle,
            code: code.hashed(),
            epoch,
            expires_at: now + LINK_CODE_LIFETIME,
            confirmed: false,
            made_by,
        }
    }

    /// Whether its code can still make a link.
    pub fn is_pending(&self, passport: &Passport, now: Timestamp) -> bool {
        !self.confirmed && now < self.expires_at && self.epoch >= passport.epoch
    }
}

impl IssuingToken {
    pub fn is_retired(&self, ring: &KeyRing) -> bool {
        let key = ring.keys.get(&self.kid);
        key.is_some_and(|key| key.retired_at.is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before, passport};

    #[test]
    fn a_code_is_pending_until_it_expires_is_used_or_is_revoked() {
        let mut request = LinkRequest::new(
            "owner".parse().unwrap(),
            &LinkCode::new([3; 16]),
            0,
            None,
            NOW,
        );
        let end = NOW + LINK_CODE_LIFETIME;
        assert!(request.is_pending(&passport(), just_before(end)));
        assert!(!request.is_pending(&passport(), end));
        assert!(!request.is_pending(
            &Passport {
                epoch: 1,
                ..passport()
            },
            NOW
        ));
        request.confirmed = true;
        assert!(!request.is_pending(&passport(), NOW));
    }
}
