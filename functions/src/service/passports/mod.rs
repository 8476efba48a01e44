//! What an agent does for its own passport, with a token.

pub mod challenges;
pub mod guardians;
pub mod key_changes;
pub mod statements;
pub(crate) mod working_keys;

use moltid_shared::error::ErrorCode;
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::secrets::Token;
use moltid_shared::token::{Claims, TokenId};
use moltid_shared::wire::agent::HeartbeatAnswer;

use super::Service;
use super::access::read_as_holder;
use super::audit::{self, Actor, Event, Trail};
use crate::domain::passport::PassportRow;
use crate::error::Result;
use crate::random;
use crate::table::{Change, keys};

pub async fn get(service: &Service, id: &PassportId) -> Result<PassportRow> {
    let slot = service.table.get(&keys::passport(id)).await?;
    Ok(slot.row.ok_or(ErrorCode::PassportNotFound)?)
}

/// Credits a heartbeat if one is due.
pub async fn heartbeat(service: &Service, token: &Token) -> Result<HeartbeatAnswer> {
    let interval = service.settings.heartbeat_interval;
    let attempt = || async {
        let (mut holder, _) = read_as_holder(service, token, |_| Vec::new()).await?;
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
        Ok(Change::new(vec![holder.slot.save(&holder.passport)?], beat))
    };
    service.table.transact(attempt).await
}

/// Kills every token and link code that the passport has had so far.
pub async fn revoke_tokens(service: &Service, token: &Token) -> Result<()> {
    let attempt = || async {
        let (mut holder, mut rows) =
            read_as_holder(service, token, |id| vec![Trail::Agent.key(id).raw()]).await?;
        holder.passport.revoke_tokens(service.now());
        let trail = rows.take(&Trail::Agent.key(holder.id()))?;
        let entry = audit::entry(service, holder.id(), Actor::Agent, Event::TokensRevoked)?;
        let mut writes = audit::bounded(service, &trail, entry)?;
        writes.push(holder.slot.save(&holder.passport)?);
        Ok(Change::new(writes, ()))
    };
    service.table.transact(attempt).await
}

/// The claims of a child of `token` that only `audience` accepts.
pub async fn scope_token(service: &Service, token: &Token, audience: PlatformId) -> Result<Claims> {
    let platform = keys::platform(&audience);
    let (holder, mut rows) = read_as_holder(service, token, |_| vec![platform.raw()]).await?;
    if rows.take(&platform)?.row.is_none() {
        return Err(ErrorCode::PlatformNotFound
            .saying("audience is not the id of a registered platform.")
            .into());
    }
    Ok(holder.claims.scoped(
        audience,
        &holder.passport,
        TokenId(random::bytes()?),
        service.now(),
    ))
}
