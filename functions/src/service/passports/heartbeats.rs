//! Heartbeats, by which a passport earns trust over time.

use moltid_shared::secrets::Token;
use moltid_shared::wire::agent::HeartbeatAnswer;

use crate::service::access::read_as_holder;
use crate::service::prelude::*;

/// Credits a heartbeat if one is due.
pub async fn record(service: &Service, token: &Token) -> Result<HeartbeatAnswer> {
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
