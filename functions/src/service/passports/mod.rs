//! What an agent does for its own passport. This file has heartbeats, and revoking and scoping tokens.

pub mod challenges;
pub mod guardians;
pub mod key_changes;
pub mod statements;
pub(crate) mod working_keys;

use moltid_shared::secrets::Token;
use moltid_shared::token::{Claims, TokenId};
use moltid_shared::wire::agent::HeartbeatAnswer;

use super::access::read_as_holder;
use super::audit::{self, Actor, Trail};
use super::prelude::*;
use crate::random;

pub async fn get(service: &Service, id: &PassportId) -> Result<Passport> {
    let versioned = service.table.read(&row_keys::passport(id)).await?;
    Ok(versioned.row.ok_or(ErrorCode::PassportNotFound)?)
}

/// Credits a heartbeat if one is due.
pub async fn heartbeat(service: &Service, token: &Token) -> Result<HeartbeatAnswer> {
    let interval = service.settings.heartbeat_interval;
    let attempt = || async {
        let (mut holder, ()) = read_as_holder(service, token, |_| ()).await?;
        let now = service.now();
        let credited = holder.passport.record_heartbeat(interval, now);
        let beat = HeartbeatAnswer::builder()
            .trust_score(holder.passport.score())
            .credited(credited)
            .next_credit_in(holder.passport.next_heartbeat_in(interval, now))
            .abuse_flags(holder.passport.tally().abuse_flags())
            .build();
        if !credited {
            return Ok(Change::none(beat));
        }
        Ok(Change::new(
            vec![holder.versioned.save(&holder.passport)?],
            beat,
        ))
    };
    service.table.transact(attempt).await
}

/// Revokes every token and link code that the passport has had so far.
pub async fn revoke_tokens(service: &Service, token: &Token) -> Result<()> {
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
pub async fn scope_token(service: &Service, token: &Token, audience: PlatformId) -> Result<Claims> {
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
