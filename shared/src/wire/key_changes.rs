//! Changing a passport's working key, and naming its guardian.
//!
//! A statement is a compact JWS with `sub` (the passport), `aud` (the route's URL), `exp` (at most 5 minutes ahead),
//! `jti`, and the route's own claim. A proof has the same claims, and is signed by the key that is being named.

use crate::types::ids::PassportId;
use crate::types::keys::PublicKey;
use crate::types::secrets::Token;
use crate::types::time::DateTime;

released!(wire::answers::{TokenReport, TokenReportBuilder});

requests! {
    /// Replaces the working key with the one in the claim `new_key`.
    pub struct RotateAgentKeyRequest {
        /// A JWS that the working key or the recovery key signed.
        pub statement: Token,
        /// The same claims, signed by the new key.
        pub proof: Token,
    }

    /// Sets the guardian to the claim `guardian`: `{"public_key": …}`, `{"telegram": …}` or null.
    pub struct GuardianRequest {
        /// A JWS that the recovery key signed, or the working key while there is no guardian.
        pub statement: Token,
        /// For a new recovery key: the same claims, signed by it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub proof: Option<Token>,
    }
}

growing_types! {
    /// The passport's key as it now is.
    pub struct KeyChanged {
        /// The same as before.
        pub passport_id: PassportId,
        /// The working key.
        pub public_key: PublicKey,
        /// Null only if the key has never changed.
        pub key_changed_at: Option<DateTime>,
    }

    /// The passport's guardian as it now is.
    pub struct GuardianChanged {
        /// Null for none.
        pub guardian: Option<GuardianKind>,
    }

}

wire_types! {
    /// What outranks a passport's working key.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum GuardianKind {
        /// A recovery key that is kept offline.
        Key,
        /// The owner's Telegram account.
        Telegram,
    }
}
