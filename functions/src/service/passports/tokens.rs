//! Revoking a passport's tokens, and scoping one to a platform.

use moltid_shared::secrets::Token;
use moltid_shared::token::{Claims, TokenId};

use crate::random;
use crate::service::access::read_as_holder;
use crate::service::audit::{self, Actor, Trail};
use crate::service::prelude::*;

/// Revokes every token and link code that the passport has had so far.
pub async fn revoke(service: &Service, token: &Token) -> Result<()> {
    let attempt = || async {
        let (mut holder, trail) = read_as_holder(service, token, |id| Trail::Agent.key(id)).await?;
        holder.passport.revoke_tokens(service.now());
        let mut writes = audit::capped_entry(
            service,
            &trail,
            holder.id(),
            Actor::Agent,
            Event::TokensRevoked,
        )?;
        writes.push(holder.versioned.save(&holder.passport)?);
        Ok(Change::new(writes, ()))
    };
    service.table.transact(attempt).await
}

/// The claims of a child of `token` that only `audience` accepts.
pub async fn scope(service: &Service, token: &Token, audience: PlatformId) -> Result<Claims> {
    let platform = row_keys::platform_summary(&audience);
    let (holder, platform) = read_as_holder(service, token, |_| platform).await?;
    if platform.row.is_none() {
        return Err(ErrorCode::PlatformNotFound
            .saying("audience is not the id of a registered platform.")
            .into());
    }
    Ok(holder.passport.scoped_claims(
        &holder.claims,
        audience,
        TokenId(random::bytes()?),
        service.now(),
    ))
}
