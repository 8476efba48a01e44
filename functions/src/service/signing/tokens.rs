//! Verifies a token in two steps, around the request's one read: `start` says which rows are needed, and `finish`
//! takes them. Expiry is not checked here, since `revoke` takes an expired token: see `check_token_expiry`.

use std::time::Duration;

use moltid_shared::secrets::Token;
use moltid_shared::token::{Claims, Unverified};

use crate::clock::Timestamped;
use crate::domain::key_ring::KeyRing;
use crate::domain::markers::Revocation;
use crate::service::prelude::*;
use crate::sync::lock;
use crate::table::{ReadKeyRing, batch};

/// How long a verifier caches that a `kid` is unknown, which bounds what a flood of forged tokens
/// costs; and how long a signer caches its key. A rotation waits this long between its steps.
pub const KEY_CHANGE_LAG: Duration = Duration::from_secs(1);

batch! {
    /// The rows that say whether an agent's credential is good.
    AgentKeys -> AgentRows {
        key_ring: ReadKeyRing,
        passport: Option<Key<Passport>>,
        revocations: Vec<Key<Revocation>>,
    }
}

impl AgentKeys {
    /// For a credential that is no token.
    pub fn of_passport(id: Option<&PassportId>) -> Self {
        Self {
            key_ring: ReadKeyRing::Cached,
            passport: id.map(row_keys::passport),
            revocations: Vec::new(),
        }
    }
}

/// What is known of a token before the read.
pub(crate) enum TokenCheck<'a> {
    Invalid,
    Verified(Claims),
    /// The cached key ring is too old, or lacks the token's key.
    NeedsRing(Unverified<'a>),
}

/// A token that this service signed, with what the table says of it.
#[derive(Debug)]
pub(crate) struct VerifiedToken {
    pub claims: Claims,
    /// Whether it or its parent was revoked by id.
    pub revoked: bool,
    pub passport: Versioned<Passport>,
}

impl<'a> TokenCheck<'a> {
    pub fn start(service: &Service, token: &'a Token) -> Self {
        let Some(token) = Unverified::parse_any(token) else {
            return Self::Invalid;
        };
        let Some(ring) = service.table.cached_ring() else {
            return Self::NeedsRing(token);
        };
        if !ring.has(&token.kid) && !just_met_unknown_kid(service) {
            return Self::NeedsRing(token);
        }
        check_signature(service, token, &ring).map_or(Self::Invalid, Self::Verified)
    }

    /// What the token says. Use it only to choose which rows to read.
    pub fn claimed(&self) -> Option<&Claims> {
        match self {
            Self::Invalid => None,
            Self::Verified(claims) => Some(claims),
            Self::NeedsRing(token) => Some(&token.claims),
        }
    }

    pub fn claimed_passport(&self) -> Option<&PassportId> {
        self.claimed().map(|claims| &claims.sub)
    }

    /// The key ring that `verify` needs.
    pub fn key_ring(&self) -> ReadKeyRing {
        match self {
            Self::NeedsRing(_) => ReadKeyRing::Live,
            _ => ReadKeyRing::Cached,
        }
    }

    /// The rows that `finish` needs.
    pub fn keys(&self) -> AgentKeys {
        let revocations = |claims: &Claims| {
            claims
                .lineage()
                .map(|id| row_keys::revocation(&claims.sub, id))
                .collect()
        };
        AgentKeys {
            key_ring: self.key_ring(),
            passport: self.claimed_passport().map(row_keys::passport),
            revocations: self.claimed().map(revocations).unwrap_or_default(),
        }
    }

    /// The claims, if this service signed them.
    pub fn verify(self, service: &Service, ring: &KeyRing) -> Option<Claims> {
        match self {
            Self::Invalid => None,
            Self::Verified(claims) => Some(claims),
            Self::NeedsRing(token) => {
                if !ring.has(&token.kid) {
                    *lock(&service.unknown_kid) = Some(Timestamped {
                        at: service.now(),
                        value: (),
                    });
                }
                check_signature(service, token, ring)
            }
        }
    }

    pub fn finish(self, service: &Service, rows: AgentRows) -> Option<VerifiedToken> {
        Some(VerifiedToken {
            claims: self.verify(service, &rows.key_ring)?,
            revoked: rows
                .revocations
                .iter()
                .any(|revocation| revocation.row.is_some()),
            passport: rows.passport?,
        })
    }
}

fn check_signature(service: &Service, token: Unverified<'_>, ring: &KeyRing) -> Option<Claims> {
    let key = ring.verifying_key(&token.kid)?;
    token.verify_with(key, &service.settings.issuer, &service.verified_tokens)
}

fn just_met_unknown_kid(service: &Service) -> bool {
    let miss = lock(&service.unknown_kid);
    miss.as_ref()
        .is_some_and(|miss| miss.younger_than(KEY_CHANGE_LAG, service.now()).is_some())
}
