//! What an agent shows at a door: the rows that it needs, and the check of its signature.

use moltid_shared::secrets::Token;
use moltid_shared::signing::http_signature::{HttpMessage, PassportSignature};
use moltid_shared::text::Invalid;
use moltid_shared::token::Claims;

use crate::domain::decision::Credential;
use crate::domain::denial::DenialReason;
use crate::service::access::Caller;
use crate::service::prelude::*;
use crate::service::signing::tokens::{AgentKeys, AgentRows, TokenCheck, VerifiedToken};

/// An agent's credential, parsed but not yet checked against the table.
pub struct UncheckedCredential<'a>(Kind<'a>);

enum Kind<'a> {
    Id(&'a PassportId),
    Token(TokenCheck<'a>),
    Signature(PassportSignature, &'a HttpMessage),
    FaultySignature(Invalid),
}

impl<'a> UncheckedCredential<'a> {
    /// For a `lookup`.
    pub fn id(id: &'a PassportId) -> Self {
        Self(Kind::Id(id))
    }

    pub fn token(service: &Service, token: &'a Token) -> Self {
        Self(Kind::Token(TokenCheck::start(service, token)))
    }

    /// `None` if no signature names a passport. One that does is the credential, even if it is invalid.
    pub fn signature(service: &Service, message: &'a HttpMessage) -> Option<Self> {
        match PassportSignature::find(message, service.now()) {
            Ok(signature) => Some(Self(Kind::Signature(signature?, message))),
            Err(fault) => Some(Self::faulty_signature(fault)),
        }
    }

    pub fn faulty_signature(fault: Invalid) -> Self {
        Self(Kind::FaultySignature(fault))
    }

    pub(super) fn claimed_passport(&self) -> Option<&PassportId> {
        match &self.0 {
            Kind::Id(id) => Some(id),
            Kind::Token(check) => check.claimed_passport(),
            Kind::Signature(signature, _) => Some(&signature.passport_id),
            Kind::FaultySignature(_) => None,
        }
    }

    pub(super) fn is_only_an_id(&self) -> bool {
        matches!(self.0, Kind::Id(_))
    }

    pub(super) fn keys(&self) -> AgentKeys {
        match &self.0 {
            Kind::Token(check) => check.keys(),
            _ => AgentKeys::of_passport(self.claimed_passport()),
        }
    }
}

/// A credential whose signature is good, with its passport's row.
pub(super) struct Shown {
    pub passport_id: PassportId,
    pub passport: Option<Passport>,
    proof: Proof,
}

enum Proof {
    None,
    Token { claims: Claims, revoked: bool },
    Signature { is_for_own_origin: bool },
}

impl Shown {
    pub fn of_token(token: VerifiedToken) -> Self {
        Self {
            passport_id: token.claims.sub.clone(),
            passport: token.passport.row,
            proof: Proof::Token {
                claims: token.claims,
                revoked: token.revoked,
            },
        }
    }

    pub fn credential(&self) -> Credential<'_> {
        match self.proof {
            Proof::None => Credential::None,
            Proof::Token {
                ref claims,
                revoked,
            } => Credential::Token { claims, revoked },
            Proof::Signature { is_for_own_origin } => Credential::Signature { is_for_own_origin },
        }
    }
}

/// Checks the credential's signature.
pub(super) fn check_credential(
    service: &Service,
    caller: &Caller,
    presented: UncheckedCredential<'_>,
    agent: AgentRows,
) -> Result<Shown, DenialReason> {
    match presented.0 {
        Kind::FaultySignature(fault) => Err(DenialReason::SignatureInvalid(fault)),
        Kind::Id(id) => Ok(Shown {
            passport_id: id.clone(),
            passport: agent.passport.and_then(|stored| stored.row),
            proof: Proof::None,
        }),
        Kind::Token(check) => check
            .finish(service, agent)
            .map(Shown::of_token)
            .ok_or(DenialReason::TokenInvalid),
        Kind::Signature(signature, message) => {
            let passport = agent.passport.and_then(|stored| stored.row);
            let no_key = "there is no such passport, or it has no working key. A new key must solve a challenge first";
            let key = passport.as_ref().and_then(Passport::working_key);
            let is_for_own_origin = key
                .ok_or(Invalid(no_key.into()))
                .and_then(|key| signature.verify(message, &key, &caller.platform().origins))
                .map_err(DenialReason::SignatureInvalid)?;
            Ok(Shown {
                passport_id: signature.passport_id,
                passport,
                proof: Proof::Signature { is_for_own_origin },
            })
        }
    }
}
