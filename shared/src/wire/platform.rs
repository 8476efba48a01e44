//! The platform routes other than the gate.

use super::common::Is;
use super::paging;
use super::read::body::{Body, FromBody};
use super::read::field::{Metadata, Reason};
use crate::types::address::Address;
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId, PlatformName};
use crate::types::secrets::{ApiKey, Otp, Token};
use crate::types::trust::{Rating, Trust};

const LONGEST_GRACE_SECONDS: u32 = 604_800;

released!(wire::ratings::{Attestation, Attestations});

wire_types! {
    /// Asks for a mailed code that registers a platform, or that replaces its lost key.
    pub struct OtpRequest {
        /// The platform's name. Its slug becomes the `platform_id`.
        pub name: PlatformName,
        /// Where to mail the code. A mailbox gets at most 3 registration mails an hour.
        pub contact_email: Address,
        /// Ask for a new key for a name that is registered to this mailbox.
        #[serde(default)]
        pub recover: bool,
    }

    /// The request was accepted. For a recovery, the answer is the same whether or not a mail was sent.
    pub struct OtpSent {
        /// The name's slug. Send it with the code to `/v1/platform/verify-otp`.
        pub platform_id: PlatformId,
        /// Such as `g***@example.com`.
        pub email_hint: String,
    }

    /// Trades a mailed code for an API key.
    pub struct VerifyOtpRequest {
        /// The id that `/v1/platform/request-otp` gave.
        pub platform_id: PlatformId,
        /// The mailed code: 6 digits, or 24 for a recovery. It works once, within 10 minutes.
        pub otp: Otp,
    }

    /// A platform's new API key.
    pub struct NewKey {
        /// The platform that the key belongs to.
        pub platform_id: PlatformId,
        /// Shown once: only its hash is stored.
        pub api_key: ApiKey,
    }

    /// Replaces the caller's API key. Only the newest key can ask.
    pub struct RotateKeyRequest {
        /// How long the old key goes on working.
        #[serde(default)]
        #[cfg_attr(feature = "schema", schemars(range(max = LONGEST_GRACE_SECONDS)))]
        pub grace_seconds: u32,
    }

    /// A [`RotateKeyRequest`] with every option.
    #[non_exhaustive]
    pub struct KeyRotation {
        /// The grace period of the key that is replaced.
        #[serde(flatten)]
        pub request: RotateKeyRequest,
        /// Also end the grace of the keys that earlier rotations replaced.
        #[serde(default)]
        pub retire_old_keys: bool,
    }

    /// Sets the caller's one rating of a passport, replacing any earlier one.
    pub struct AttestRequest {
        /// The passport to rate. It must exist.
        pub passport_id: PassportId,
        /// 1 gives 5 points, -1 flags the passport, and 0 takes either back.
        pub rating: Rating,
        /// The caller's own notes: a JSON object of at most 8 KiB as compact JSON.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub metadata: Option<Metadata>,
    }

    /// A stored rating, and the passport as it stands after it.
    pub struct Attested {
        /// The passport that was rated.
        pub passport_id: PassportId,
        /// The caller's platform id.
        pub platform: PlatformId,
        /// The caller's rating now: -1, 0 or 1.
        pub rating: Rating,
        /// The score after this rating, from 1 to 100.
        pub trust_score: Trust,
        /// How many platforms have a rating of -1 that counts against the passport.
        pub abuse_flags: u64,
        /// Under manual approval: whether the platform's ratings count yet.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub counted: Option<bool>,
    }

    /// Asks for one page of the caller's own ratings.
    #[derive(Default)]
    pub struct AttestationsRequest {
        /// Only this passport's.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
        /// 50 unless given.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 100)))]
        pub limit: Option<u32>,
        /// The `next_cursor` of the page before.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub cursor: Option<PassportId>,
    }

    /// Revokes one token for every platform, for good. The agent can still solve for another.
    pub struct RevokeRequest {
        /// The token to revoke, with any that were scoped from it. It may have expired.
        pub passport_token: Token,
        /// Why, for the audit log: at most 1,000 characters.
        #[serde(default)]
        pub reason: Reason,
    }

    /// The token is revoked, by this call or an earlier one.
    pub struct Revoked {
        /// Always true.
        pub revoked: Is<true>,
        /// The passport that the token was issued to.
        pub passport_id: PassportId,
        /// The reason that was sent, or empty if there was none.
        pub reason: Reason,
    }
}

impl FromBody for OtpRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            name: body.required("name")?,
            contact_email: body.required("contact_email")?,
            recover: body.optional("recover")?.unwrap_or(false),
        })
    }
}

read_by_field!(VerifyOtpRequest { platform_id, otp });

impl FromBody for RotateKeyRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            grace_seconds: body
                .within("grace_seconds", 0..=LONGEST_GRACE_SECONDS)?
                .unwrap_or(0),
        })
    }
}

impl KeyRotation {
    /// A rotation after which the calling key works for `grace_seconds` more.
    pub fn new(grace_seconds: u32) -> Self {
        Self {
            request: RotateKeyRequest { grace_seconds },
            retire_old_keys: false,
        }
    }

    /// Sets whether keys that are already in their grace stop working.
    pub fn with_retire_old_keys(self, retire_old_keys: bool) -> Self {
        Self {
            retire_old_keys,
            ..self
        }
    }
}

impl FromBody for KeyRotation {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        let request = RotateKeyRequest::from_body(body)?;
        Ok(Self {
            request,
            retire_old_keys: body.optional("retire_old_keys")?.unwrap_or(false),
        })
    }
}

read_by_field!(AttestRequest {
    passport_id,
    rating,
    metadata
});

impl FromBody for AttestationsRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            passport_id: body.optional("passport_id")?,
            limit: paging::limit(body)?,
            cursor: paging::cursor(body)?,
        })
    }
}

impl FromBody for RevokeRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            passport_token: body.required("passport_token")?,
            reason: body.optional("reason")?.unwrap_or_default(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_has_a_limit_of_1_to_100() {
        let limit = |n: u32| {
            let body = Body::parse(format!("{{\"limit\":{n}}}").as_bytes()).unwrap();
            AttestationsRequest::from_body(&body)
                .ok()
                .and_then(|request| request.limit)
        };
        assert_eq!(
            [0, 1, 100, 101].map(limit),
            [None, Some(1), Some(100), None]
        );
    }
}
