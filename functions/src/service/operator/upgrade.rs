//! `moltid admin upgrade`: raises the table's format, after which older releases refuse the table.

use moltid_shared::token::FORMAT;
use moltid_shared::wire::Reason;

use crate::domain::key_ring::KeyRing;
use crate::service::audit::{self, Actor, Subject};
use crate::service::platforms::suspensions;
use crate::service::prelude::*;
use crate::service::signing::key_ring::change_ring;

/// Raises the table to this release's format, and gives the one that it had. No row needs rewriting.
pub async fn upgrade(service: &Service, reason: &Reason) -> Result<u32> {
    let before = service.table.key_ring().await?.format;
    suspensions::note_all(service).await?;
    let raise = |ring: &mut KeyRing| {
        ring.format = FORMAT;
        Ok(())
    };
    let log = || {
        audit::entry(
            service,
            Subject::SigningKeys,
            Actor::Operator(reason),
            Event::Upgraded { format: FORMAT },
        )
        .map(Some)
    };
    change_ring(service, raise, log).await?;
    Ok(before)
}
