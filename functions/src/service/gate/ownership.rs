//! Reads what a door needs of an agent's owner: its account's standing, and the platform's blocks of its owners.
//!
//! Each row names the next. An instance remembers the names for the agents that it has seen, so that their rows join
//! the door's one read. It never remembers what a row says.

use moltid_shared::owner::OwnerId;

use crate::domain::blocks::BlockRow;
use crate::domain::owners::standing::OwnerStanding;
use crate::service::context::KnownOwners;
use crate::service::prelude::*;
use crate::table::batch;

batch! {
    /// The rows that the agent needed when this instance last saw it.
    OwnerKeys -> OwnerRows {
        standing: Option<Key<OwnerStanding>>,
        blocks: Vec<Key<BlockRow>>,
    }
}

#[derive(Debug, Default)]
pub(crate) struct Ownership {
    pub standing: Option<OwnerStanding>,
    pub is_blocked: bool,
}

/// `blocker` is the platform that asks, if it has any blocks.
pub(crate) fn likely_keys(
    service: &Service,
    blocker: Option<&PlatformId>,
    passport: &PassportId,
) -> OwnerKeys {
    let known = service.known_owners.get(passport);
    OwnerKeys {
        standing: known.account.as_ref().map(row_keys::owner_standing),
        blocks: block_keys(blocker, &known.owners),
    }
}

fn block_keys(blocker: Option<&PlatformId>, owners: &[OwnerId]) -> Vec<Key<BlockRow>> {
    let key = |owner| Some(row_keys::owner_block(blocker?, owner));
    owners.iter().filter_map(key).collect()
}

/// Reads whatever `likely` lacks. That is nothing for an agent that has never had an owner.
pub(crate) async fn complete(
    service: &Service,
    blocker: Option<&PlatformId>,
    (id, passport): (&PassportId, Option<&Passport>),
    likely: OwnerRows,
) -> Result<Ownership> {
    let Some(passport) = passport else {
        return Ok(Ownership::default());
    };
    let account = passport
        .membership
        .as_ref()
        .map(|member| member.account.clone());
    let standing = match (
        account.as_ref().map(row_keys::owner_standing),
        likely.standing,
    ) {
        (None, _) => None,
        (Some(key), Some(read)) if key.is_of(&read) => read.row,
        (Some(key), _) => service.table.read(key).await?.row,
    };

    let owners = passport.owners(standing.as_ref(), service.now());
    let owners = Vec::from_iter(owners.iter().map(|owner| OwnerId::from(&owner.domain)));
    let keys = block_keys(blocker, &owners);
    let mut blocks = likely.blocks;
    blocks.retain(|read| keys.iter().any(|key| key.is_of(read)));
    if blocks.len() < keys.len() {
        blocks = service.table.read(keys).await?;
    }
    service
        .known_owners
        .set(id, KnownOwners { account, owners });
    Ok(Ownership {
        standing,
        is_blocked: blocks.iter().any(|block| block.row.is_some()),
    })
}
