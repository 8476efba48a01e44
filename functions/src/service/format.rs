//! The table's format. Release 0.1.0 would ignore what format 2 holds, and so admit agents that it should not.

use moltid_shared::error::ErrorCode;
use moltid_shared::token::{FORMAT, KeyRing};
use moltid_shared::wire::Reason;

use super::Service;
use super::audit::{self, Actor, Event, Subject};
use super::platforms::suspensions;
use super::signing::key_ring::change_ring;
use crate::error::Result;
use crate::table::Rows;

/// Call it before storing anything that needs format 2. A refusal never rests on the cache.
pub(super) async fn require_format_2(service: &Service, rows: &Rows) -> Result<()> {
    if rows.key_ring.format < 2 && service.table.key_ring().await?.format < 2 {
        return Err(ErrorCode::UpgradeNeeded.into());
    }
    Ok(())
}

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
            Event::Upgraded(FORMAT),
        )
        .map(Some)
    };
    change_ring(service, raise, log).await?;
    Ok(before)
}
