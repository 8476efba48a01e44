//! A platform's blocks. Each is a row of its own, which the gate reads on every check and never caches.

use std::collections::BTreeSet;
use std::str::FromStr;

use moltid_shared::owner::OwnerId;
use moltid_shared::time::DateTime;
use moltid_shared::wire::blocks::{
    Block, BlockList, BlockRequest, Blocks, BlocksRequest, OwnerBlock, OwnerBlocks,
};

use crate::domain::blocks::BlockRow;
use crate::service::access::{Caller, UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::owners::check_could_exist;
use crate::service::paging::{self, Page};
use crate::service::prelude::*;

/// Blocks or unblocks each passport or owner, and returns how many changed.
pub async fn set(service: &Service, key: &UncheckedKey, request: &BlockRequest) -> Result<u32> {
    let id = key.claimed_platform();
    let passports: BTreeSet<_> = request.passport_ids.iter().collect();
    let owners: BTreeSet<_> = request.owner_ids.iter().flatten().collect();
    let of_passports = passports
        .iter()
        .map(|passport| row_keys::block(id, passport));
    let of_owners = owners.iter().map(|owner| row_keys::owner_block(id, owner));
    let block_keys = Vec::from_iter(of_passports.chain(of_owners));
    let count_key = row_keys::block_count(id);
    let trail_key = Trail::Blocks.key(id);
    let attempt = || async {
        let wanted = (&block_keys, &count_key, &trail_key);
        let (caller, profile, (blocks, counter, trail)) =
            read_as_platform_live(service, key, wanted).await?;
        if request.blocked {
            check_could_exist("owner_ids", owners.iter().copied())?;
        }
        let now = service.now();
        let mut writes = Vec::new();
        let mut new_notes = 0;
        for stored in blocks {
            let note = request.note.clone();
            match (&stored.row, request.blocked) {
                (None, true) => writes.push(stored.save(&BlockRow {
                    blocked_at: now,
                    note,
                })?),
                (Some(old), true) if note.is_some() && note != old.note => {
                    writes.push(stored.save(&BlockRow { note, ..*old })?);
                    new_notes += 1;
                }
                (Some(_), false) => writes.push(stored.delete()),
                _ => {}
            }
        }
        if writes.is_empty() {
            return Ok(Change::none(0));
        }
        let changed = writes.len() as u32 - new_notes;
        let mut count = counter.row.clone().unwrap_or_default();
        count.count_changes(new_notes, now)?;
        if changed == 0 {
            writes.push(counter.save(&count)?);
            return Ok(Change::new(writes, 0));
        }
        if request.blocked {
            count.add(changed, now)?;
        } else {
            count.remove(changed, now)?;
        }
        let event = match (owners.is_empty(), request.blocked) {
            (true, true) => Event::Blocked { count: changed },
            (true, false) => Event::Unblocked { count: changed },
            (false, true) => Event::OwnersBlocked { count: changed },
            (false, false) => Event::OwnersUnblocked { count: changed },
        };
        writes.push(counter.save(&count)?);
        if !caller.platform().has_blocks {
            let mut platform = caller.platform().clone();
            platform.has_blocks = true;
            writes.push(profile.overwrite(&platform, &[])?);
        }
        writes.extend(audit::capped_entry(
            service,
            &trail,
            id,
            Actor::Platform(&caller, None),
            event,
        )?);
        Ok::<_, Error>(Change::new(writes, changed))
    };
    let changed = service.table.transact(attempt).await?;
    service.platforms.forget(id);
    Ok(changed)
}

/// One page of the caller's blocks.
pub async fn list(
    service: &Service,
    caller: &Caller,
    request: &BlocksRequest,
) -> Result<BlockList> {
    Ok(if request.owners {
        BlockList::Owners(list_owners(service, caller, request).await?)
    } else {
        BlockList::Passports(list_passports(service, caller, request).await?)
    })
}

fn cursor<Id: FromStr>(request: &BlocksRequest) -> Option<Id> {
    request.cursor.as_ref()?.parse().ok()
}

async fn list_owners(
    service: &Service,
    caller: &Caller,
    request: &BlocksRequest,
) -> Result<OwnerBlocks> {
    let range = row_keys::owner_blocks_by(caller.id());
    let found = paging::page(service, range, cursor(request).as_ref(), request.size()).await?;
    let blocks = found
        .items
        .into_iter()
        .map(|(id, row)| describe_owner(id, &row));
    Ok(OwnerBlocks::builder()
        .blocks(blocks.collect())
        .maybe_next_cursor(found.next_cursor)
        .build())
}

pub(crate) fn describe_owner(owner_id: OwnerId, row: &BlockRow) -> OwnerBlock {
    OwnerBlock::builder()
        .owner_id(owner_id)
        .blocked_at(DateTime(row.blocked_at))
        .maybe_note(row.note.clone())
        .build()
}

async fn list_passports(
    service: &Service,
    caller: &Caller,
    request: &BlocksRequest,
) -> Result<Blocks> {
    let found = match &request.passport_id {
        Some(passport) => {
            let key = |passport: &PassportId| row_keys::block(caller.id(), passport);
            let items = paging::rows_of(service, vec![passport.clone()], key).await?;
            Page {
                items,
                next_cursor: None,
            }
        }
        None => {
            let range = row_keys::blocks_by(caller.id());
            paging::page(service, range, cursor(request).as_ref(), request.size()).await?
        }
    };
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
        .maybe_note(row.note.clone())
        .build()
}
