//! OAuth access tokens (RFC 9068). The gate treats one as a token that is scoped to its platform.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::claims::{Claims, TokenId};
use crate::types::ids::{PassportId, PlatformId};
use crate::types::owner::OwnerId;
use crate::types::trust::Trust;
use crate::wire::tiers::TierName;

/// The header's `typ`.
pub(super) const TYPE: &str = "at+jwt";

/// How long an access token lasts.
pub const ACCESS_TOKEN_LIFETIME: Duration = Duration::from_secs(900);

/// What an access token says, beyond a passport token's claims.
#[derive(Clone, Copy, Debug, bon::Builder)]
#[builder(derive(Debug))]
#[non_exhaustive]
pub struct AccessGrant<'a> {
    /// Whose issuer gives the token.
    pub platform: &'a PlatformId,
    /// The token's `aud`. With none, that is the platform's id.
    pub resource: Option<&'a str>,
    /// The agent's tier, if the platform has tiers.
    pub tier: Option<&'a TierName>,
    /// The agent's owner, if it has one.
    pub owner_id: Option<&'a OwnerId>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct AccessClaims {
    iss: String,
    sub: PassportId,
    client_id: PassportId,
    pub aud: String,
    iat: u64,
    exp: u64,
    jti: TokenId,
    platform_id: PlatformId,
    epoch: u64,
    trust_score: Trust,
    abuse_flags: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    tier: Option<TierName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    owner_id: Option<OwnerId>,
}

impl AccessClaims {
    pub fn new(claims: Claims, grant: AccessGrant<'_>) -> Self {
        let Claims {
            iss,
            sub,
            jti,
            iat,
            exp,
            epoch,
            trust_score,
            abuse_flags,
            ..
        } = claims;
        let aud = grant.resource.unwrap_or(grant.platform.as_str()).to_owned();
        Self {
            iss,
            client_id: sub.clone(),
            sub,
            aud,
            iat,
            exp,
            jti,
            platform_id: grant.platform.clone(),
            epoch,
            trust_score,
            abuse_flags,
            tier: grant.tier.cloned(),
            owner_id: grant.owner_id.cloned(),
        }
    }

    /// The same facts as a scoped token's claims.
    pub fn into_scoped(self) -> Claims {
        let Self {
            iss,
            sub,
            jti,
            iat,
            exp,
            epoch,
            trust_score,
            abuse_flags,
            platform_id,
            ..
        } = self;
        Claims {
            iss,
            sub,
            jti,
            iat,
            exp,
            epoch,
            aud: Some(platform_id),
            parent: None,
            trust_score,
            abuse_flags,
        }
    }
}
