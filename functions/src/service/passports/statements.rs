//! A statement is a JWS that changes a passport's key, guardian or owner, which no token can. The new key signs its proof.

use std::time::Duration;

use moltid_shared::keys::PublicKey;
use moltid_shared::secrets::Token;
use moltid_shared::signing::jws::Jws;
use serde_json::Value;

use crate::domain::markers::UsedJws;
use crate::domain::passport::Authority;
use crate::service::access;
use crate::service::audit::Actor;
use crate::service::prelude::*;
use crate::table::{Batch, batch};

const LONGEST_LIFE: Duration = Duration::from_secs(300);

/// One whose shape, `aud` and times are good. Its signature is checked by `authorize`.
#[derive(Debug)]
pub struct Statement {
    jws: Jws,
    /// The name of the route's own claim, such as `new_key`.
    claim_name: &'static str,
}

/// A statement that the passport's working key or recovery key signed, and that has not been used.
pub(crate) struct Authorized {
    pub by: Authority,
    /// Marks the statement as used. Commit it with the change, to prevent a replay.
    pub spend: Write,
}

batch! {
    /// The statement's passport, and the row that says whether the statement has been used.
    StatementKeys -> StatementRows {
        passport: Key<Passport>,
        used: Key<UsedJws>,
    }
}

fn fault(field: &str, cause: impl std::fmt::Display) -> ApiError {
    ErrorCode::StatementInvalid.saying(format!("{field} {cause}."))
}

impl Statement {
    /// `urls` are the route's URLs, one of which must be the statement's `aud`.
    pub fn read(
        service: &Service,
        text: &Token,
        urls: &[String],
        claim_name: &'static str,
    ) -> Result<Self, ApiError> {
        let jws = Jws::parse(text.as_str()).map_err(|cause| fault("statement", cause))?;
        jws.check(urls, LONGEST_LIFE, service.now())
            .map_err(|cause| fault("statement", cause))?;
        if jws.claims.get(claim_name).is_none() {
            return Err(fault(
                "statement",
                format_args!("must have the claim {claim_name}"),
            ));
        }
        Ok(Self { jws, claim_name })
    }

    pub(crate) fn claim(&self) -> &Value {
        &self.jws.claims[self.claim_name]
    }

    /// A claim that the route takes beside its own. It is null if it is absent.
    pub(crate) fn other_claim(&self, name: &str) -> &Value {
        &self.jws.claims[name]
    }

    pub(crate) fn passport_id(&self) -> &PassportId {
        &self.jws.subject
    }

    /// Checks that whoever holds `key` agrees to this very statement, so that a typo can lock no one out.
    pub(crate) fn check_proof(&self, text: &Token, key: &PublicKey) -> Result<(), ApiError> {
        let proof = Jws::parse(text.as_str()).map_err(|cause| fault("proof", cause))?;
        for name in ["sub", "aud", "exp", "jti", self.claim_name] {
            if proof.claims[name] != self.jws.claims[name] {
                return Err(fault(
                    "proof",
                    format_args!("must have the same {name} as the statement"),
                ));
            }
        }
        if !proof.is_signed_by(key) {
            return Err(fault("proof", "is not signed by the key that it names"));
        }
        Ok(())
    }

    /// Reads the passport, the statement's own row, and `more`.
    pub(crate) async fn read_passport<B: Batch>(
        &self,
        service: &Service,
        more: B,
    ) -> Result<(Passport, StatementRows, B::Rows)> {
        let wanted = StatementKeys {
            passport: row_keys::passport(self.passport_id()),
            used: row_keys::used_jws(self.passport_id(), &self.jws.id),
        };
        let (rows, more) = service.table.read((wanted, more)).await?;
        let unknown = || fault("statement", "has a sub that is no passport");
        let passport = rows.passport.row.clone().ok_or_else(unknown)?;
        Ok((passport, rows, more))
    }

    /// Which of the passport's keys signed it.
    pub(crate) fn signer(&self, passport: &Passport) -> Result<Authority> {
        let is_signer = |key: Option<PublicKey>| key.is_some_and(|key| self.jws.is_signed_by(&key));
        let by = if is_signer(passport.recovery_key()) {
            Authority::Guardian
        } else if is_signer(passport.working_key()) {
            Authority::WorkingKey
        } else {
            return Err(fault(
                "statement",
                "is not signed by the passport's working key or recovery key. A key that the bot or the operator has set must solve a challenge first",
            )
            .into());
        };
        Ok(by)
    }

    pub(crate) async fn authorize(
        &self,
        service: &Service,
        passport: &Passport,
        used: &Versioned<UsedJws>,
    ) -> Result<Authorized> {
        let by = self.signer(passport)?;
        if used.row.is_some() {
            return Err(fault("statement", "has a jti that has been used").into());
        }
        if by == Authority::WorkingKey && access::is_stopped(service, passport).await? {
            return Err(ErrorCode::PassportInactive.into());
        }
        Ok(Authorized {
            by,
            spend: used
                .save(&UsedJws {})?
                .needed_until(self.jws.usable_until()),
        })
    }
}

impl Authorized {
    pub fn actor(&self) -> Actor<'static> {
        match self.by {
            Authority::WorkingKey => Actor::Agent,
            Authority::Guardian => Actor::RecoveryKey,
        }
    }
}
