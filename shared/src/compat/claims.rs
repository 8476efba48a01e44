//! Claims that are made from the released passport, and access tokens with no tier.

use std::time::Duration;

use super::passport::Passport;
use crate::token::claims::{Claims, TokenId};
use crate::token::{AccessGrant, TokenKey};
use crate::types::ids::{PassportId, PlatformId};
use crate::types::secrets::Token;
use crate::types::time::Timestamp;
use crate::types::trust::Trust;

const SCOPED_LIFETIME: Duration = Duration::from_secs(900);

#[doc(hidden)]
impl Claims {
    pub fn new(
        issuer: &str,
        (id, passport): (&PassportId, &Passport),
        jti: TokenId,
        lifetime: Duration,
        now: Timestamp,
    ) -> Self {
        let abuse_flags = passport.tally().abuse_flags();
        Self {
            iss: issuer.to_owned(),
            sub: id.clone(),
            jti,
            iat: now.seconds(),
            exp: (now + lifetime).seconds(),
            epoch: passport.epoch,
            aud: None,
            parent: None,
            // An offline check that looks at the score alone must fail closed.
            trust_score: if abuse_flags == 0 {
                passport.score()
            } else {
                Trust(0)
            },
            abuse_flags,
        }
    }

    pub fn scoped(
        &self,
        audience: PlatformId,
        passport: &Passport,
        jti: TokenId,
        now: Timestamp,
    ) -> Self {
        let child = Self::new(&self.iss, (&self.sub, passport), jti, SCOPED_LIFETIME, now);
        Self {
            exp: child.exp.min(self.exp),
            aud: Some(audience),
            parent: Some(self.jti),
            ..child
        }
    }
}

#[doc(hidden)]
impl TokenKey {
    pub fn sign_access_token(
        &self,
        claims: Claims,
        platform: &PlatformId,
        resource: Option<&str>,
    ) -> Result<Token, jsonwebtoken::errors::Error> {
        self.sign_grant(
            claims,
            AccessGrant {
                platform,
                resource,
                tier: None,
                owner_id: None,
            },
        )
    }
}
