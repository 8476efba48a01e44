//! A platform's blocks. Each is a row of its own, which every door of that platform reads live.

use std::collections::BTreeSet;

use moltid_shared::ids::PassportId;
use moltid_shared::time::DateTime;
use moltid_shared::wire::blocks::{Block, BlockRequest, Blocks};
use moltid_shared::wire::paging::PassportPage;

use crate::error::{Error, Result};
use crate::service::access::{Caller, UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Event, Trail};
use crate::service::format::require_format_2;
use crate::service::{Service, paging};
use crate::table::rows::BlockRow;
use crate::table::{Change, Expect, keys};

/// Blocks or unblocks every passport, and says how many were not so already.
pub async fn set(service: &Service, key: &UncheckedKey, request: &BlockRequest) -> Result<u32> {
    let id = key.claimed_platform();
    let passports: BTreeSet<_> = request.passport_ids.iter().collect();
    let block_keys: Vec<_> = passports
        .into_iter()
        .map(|passport| keys::block(id, passport))
        .collect();
    let count_key = keys::block_count(id);
    let trail_key = Trail::Blocks.key(id);
    let attempt = || async {
        let mut wanted: Vec<_> = block_keys.iter().map(|key| key.raw()).collect();
        wanted.extend([count_key.raw(), trail_key.raw()]);
        let (caller, profile, mut rows) = read_as_platform_live(service, key, wanted).await?;
        let now = service.now();
        let mut writes = Vec::new();
        for block_key in &block_keys {
            let slot = rows.take(block_key)?;
            match (slot.row.is_some(), request.blocked) {
                (false, true) => writes.push(slot.save(&BlockRow { blocked_at: now })?),
                (true, false) => writes.push(slot.delete()),
                _ => {}
            }
        }
        let changed = writes.len() as u32;
        if changed == 0 {
            return Ok(Change::none(0));
        }
        require_format_2(service, &rows).await?;
        let counter = rows.take(&count_key)?;
        let mut count = counter.row.clone().unwrap_or_default();
        let event = if request.blocked {
            count.add(changed, now)?;
            Event::Blocked(changed)
        } else {
            count.remove(changed, now)?;
            Event::Unblocked(changed)
        };
        writes.push(counter.save(&count)?);
        if !caller.platform().has_blocks {
            let mut platform = caller.platform().clone();
            platform.has_blocks = true;
            writes.push(profile.save(&platform)?.only_if(Expect::Exists));
        }
        let entry = audit::entry(service, id, Actor::Platform(&caller, None), event)?;
        writes.extend(audit::bounded(service, &rows.take(&trail_key)?, entry)?);
        Ok::<_, Error>(Change::new(writes, changed))
    };
    let changed = service.table.transact(attempt).await?;
    service.platforms.forget(id);
    Ok(changed)
}

/// One page of the caller's blocks.
pub async fn list(service: &Service, caller: &Caller, page: &PassportPage) -> Result<Blocks> {
    let found = paging::page(
        service,
        keys::blocks_by(caller.id()),
        page.cursor.as_ref(),
        page.size(),
    )
    .await?;
    let blocks = found
        .items
        .into_iter()
        .map(|(id, row)| describe(id, &row))
        .collect();
    Ok(Blocks::builder()
        .blocks(blocks)
        .maybe_next_cursor(found.next_cursor)
        .build())
}

pub(crate) fn describe(passport_id: PassportId, row: &BlockRow) -> Block {
    Block::builder()
        .passport_id(passport_id)
        .blocked_at(DateTime(row.blocked_at))
        .build()
}
