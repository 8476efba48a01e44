//! A platform revokes one token.

use moltid_shared::secrets::{Hashed, Token};
use moltid_shared::token::Claims;
use moltid_shared::wire::Reason;

use crate::domain::markers::Revocation;
use crate::service::access::{UncheckedKey, read_as_platform};
use crate::service::audit::{self, Actor, Trail};
use crate::service::prelude::*;
use crate::service::signing::tokens::TokenCheck;

/// Takes an expired token too, since reports come late. A token that is scoped to another platform is refused.
pub async fn revoke(
    service: &Service,
    key: &UncheckedKey,
    token: &Token,
    reason: &Reason,
) -> Result<PassportId> {
    let trail = Trail::Platform(key.claimed_platform());
    let attempt = || async {
        let check = TokenCheck::start(service, token);
        let own_rows = |claims: &Claims| {
            (
                row_keys::revocation(&claims.sub, claims.jti),
                trail.key(&claims.sub),
            )
        };
        let wanted = (check.key_ring(), check.claimed().map(own_rows));
        let (caller, (ring, rows)) = read_as_platform(service, key, wanted).await?;
        let (claims, (versioned, trail)) = check
            .verify(service, &ring)
            .zip(rows)
            .ok_or_else(ApiError::not_a_token)?;
        if claims
            .aud
            .as_ref()
            .is_some_and(|audience| audience != caller.id())
        {
            return Err(ErrorCode::WrongAudience.into());
        }
        let revocation = Revocation {
            report: Hashed::of(&format!("{}:{reason}", caller.id())),
        };
        if versioned.row.as_ref() == Some(&revocation) {
            return Ok(Change::none(claims.sub));
        }
        let actor = Actor::Platform(&caller, Some(reason));
        let mut writes = audit::capped_entry(
            service,
            &trail,
            &claims.sub,
            actor,
            Event::TokenRevoked { jti: claims.jti },
        )?;
        writes.push(
            versioned
                .save(&revocation)?
                .needed_until(claims.expires_at().max(service.now())),
        );
        Ok(Change::new(writes, claims.sub))
    };
    service.table.transact(attempt).await
}
