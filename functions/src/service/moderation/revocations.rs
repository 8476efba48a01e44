//! A platform revokes one token.

use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::PassportId;
use moltid_shared::secrets::{Hashed, Token};
use moltid_shared::wire::Reason;

use crate::error::Result;
use crate::service::Service;
use crate::service::access::{UncheckedKey, read_as_platform};
use crate::service::audit::{self, Actor, Event, Trail};
use crate::service::signing::tokens::TokenCheck;
use crate::table::rows::Revocation;
use crate::table::{Change, keys};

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
        let mut wanted = check.signature_keys();
        if let Some(claims) = check.claimed() {
            wanted.push(keys::revocation(&claims.sub, claims.jti).raw());
            wanted.push(trail.key(&claims.sub).raw());
        }
        let (caller, mut rows) = read_as_platform(service, key, wanted).await?;
        let claims = check
            .verify(service, &rows)
            .ok_or_else(ApiError::not_a_token)?;
        if claims
            .aud
            .as_ref()
            .is_some_and(|audience| audience != caller.id())
        {
            return Err(ErrorCode::WrongAudience.into());
        }
        let slot = rows.take(&keys::revocation(&claims.sub, claims.jti))?;
        let revocation = Revocation {
            report: Hashed::of(&format!("{}:{reason}", caller.id())),
        };
        if slot.row.as_ref() == Some(&revocation) {
            return Ok(Change::none(claims.sub));
        }
        let actor = Actor::Platform(&caller, Some(reason));
        let entry = audit::entry(service, &claims.sub, actor, Event::TokenRevoked(claims.jti))?;
        let mut writes = audit::bounded(service, &rows.take(&trail.key(&claims.sub))?, entry)?;
        writes.push(
            slot.save(&revocation)?
                .needed_until(claims.expires_at().max(service.now())),
        );
        Ok(Change::new(writes, claims.sub))
    };
    service.table.transact(attempt).await
}
