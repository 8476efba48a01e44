//! Who is calling. A [`Caller`] or a [`Holder`] can only be had from here, so a use case that has one has checked.
//!
//! Each check rides in the one read that the request makes anyway.

use std::sync::Arc;

use moltid_shared::error::ErrorCode;
use moltid_shared::gate::Denial;
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::roles::Role;
use moltid_shared::secrets::{ApiKey, Token};
use moltid_shared::token::Claims;

use super::Service;
use super::signing::tokens::TokenCheck;
use crate::domain::decision::check_holder;
use crate::domain::passport::PassportRow;
use crate::domain::platform::{KeyInUse, PlatformRow};
use crate::error::Result;
use crate::table::{RawKey, Rows, Slot, keys};

/// An API key as a request sent it, and what its route asks of it. It has not been checked.
#[derive(Debug)]
pub struct UncheckedKey {
    key: ApiKey,
    needs: Role,
    must_be_newest: bool,
}

impl UncheckedKey {
    pub fn new(key: ApiKey, needs: Role) -> Self {
        Self {
            key,
            needs,
            must_be_newest: false,
        }
    }

    /// Has a key in its grace refused as unknown, and not for its role.
    pub fn newest_only(self) -> Self {
        Self {
            must_be_newest: true,
            ..self
        }
    }

    /// The platform that the key says it is for. Use it only to choose which rows to read.
    pub(super) fn claimed_platform(&self) -> &PlatformId {
        self.key.platform()
    }
}

/// A platform whose key is good and has the role that the route needs, and that is not suspended.
#[derive(Debug)]
pub struct Caller {
    id: PlatformId,
    platform: Arc<PlatformRow>,
    key: KeyInUse,
}

impl Caller {
    pub(super) fn check(
        service: &Service,
        key: &UncheckedKey,
        platform: Option<Arc<PlatformRow>>,
    ) -> Result<Self> {
        let platform = platform.ok_or(ErrorCode::InvalidApiKey)?;
        let found = platform.identify(&key.key, service.now())?;
        if found.in_grace && key.must_be_newest {
            let message = "api_key is in its grace period. Only the newest key can rotate.";
            return Err(ErrorCode::InvalidApiKey.saying(message).into());
        }
        if found.role < key.needs {
            let grace = if found.in_grace {
                ", since it is in its grace"
            } else {
                ""
            };
            let message = format!(
                "This route needs a key with the role {}, and this key's is {}{grace}.",
                key.needs, found.role
            );
            return Err(ErrorCode::KeyNotAllowed.saying(message).into());
        }
        Ok(Self {
            id: key.claimed_platform().clone(),
            platform,
            key: found,
        })
    }

    pub fn id(&self) -> &PlatformId {
        &self.id
    }

    pub(super) fn platform(&self) -> &PlatformRow {
        &self.platform
    }

    pub(super) fn key(&self) -> &KeyInUse {
        &self.key
    }
}

/// Checks a key for a request that reads nothing else.
pub async fn authenticate(service: &Service, key: &UncheckedKey) -> Result<Caller> {
    let (caller, _) = read_as_platform(service, key, Vec::new()).await?;
    Ok(caller)
}

/// Reads `wanted`, and the caller's row unless the cache has it.
pub(super) async fn read_as_platform(
    service: &Service,
    key: &UncheckedKey,
    wanted: Vec<RawKey>,
) -> Result<(Caller, Rows)> {
    let accept = |platform| Caller::check(service, key, platform);
    read_with_platform(service, key.claimed_platform(), accept, |_| wanted.clone()).await
}

/// Reads the rows that `wanted` names for a platform's settings, and the platform's row unless the cache has it.
///
/// When the cached row is too old, its settings still choose the rows, and the batch refreshes it. A second read is
/// made only if the new settings need other rows. A refusal by `accept` never rests on the cache, so a new key works
/// at once.
pub(super) async fn read_with_platform<T>(
    service: &Service,
    id: &PlatformId,
    accept: impl Fn(Option<Arc<PlatformRow>>) -> Result<T>,
    wanted: impl Fn(Option<&T>) -> Vec<RawKey>,
) -> Result<(T, Rows)> {
    let read_at = service.now();
    if let Some(accepted) = service
        .platforms
        .get(id, read_at)
        .and_then(|fresh| accept(Some(fresh)).ok())
    {
        let rows = service.table.read(wanted(Some(&accepted))).await?;
        return Ok((accepted, rows));
    }
    let earlier = service
        .platforms
        .get_however_old(id)
        .and_then(|old| accept(Some(old)).ok());
    let guessed = wanted(earlier.as_ref());
    let profile = keys::platform(id);
    let mut rows = service
        .table
        .read(guessed.iter().cloned().chain([profile.raw()]))
        .await?;
    let platform = rows.take(&profile)?.row.map(Arc::new);
    if let Some(platform) = &platform {
        service.platforms.insert(id, platform.clone(), read_at);
    }
    let accepted = accept(platform)?;
    let needed = wanted(Some(&accepted));
    if needed.iter().any(|key| !guessed.contains(key)) {
        rows = service.table.read(needed).await?;
    }
    Ok((accepted, rows))
}

/// As `read_as_platform`, but past the cache, for a change that rests on the caller's row.
pub(super) async fn read_as_platform_live(
    service: &Service,
    key: &UncheckedKey,
    mut wanted: Vec<RawKey>,
) -> Result<(Caller, Slot<PlatformRow>, Rows)> {
    let profile = keys::platform(key.claimed_platform());
    wanted.push(profile.raw());
    let mut rows = service.table.read(wanted).await?;
    let slot = rows.take(&profile)?;
    let caller = Caller::check(service, key, slot.row.clone().map(Arc::new))?;
    Ok((caller, slot, rows))
}

/// An agent that may act for its passport: the token is live and unscoped, and the passport is active.
#[derive(Debug)]
pub struct Holder {
    pub(super) claims: Claims,
    pub(super) passport: PassportRow,
    pub(super) slot: Slot<PassportRow>,
}

impl Holder {
    pub fn id(&self) -> &PassportId {
        &self.claims.sub
    }
}

/// Reads the token's passport and revocations, and the rows that `wanted` names for that passport.
pub(super) async fn read_as_holder(
    service: &Service,
    token: &Token,
    wanted: impl FnOnce(&PassportId) -> Vec<RawKey>,
) -> Result<(Holder, Rows)> {
    let check = TokenCheck::start(service, token);
    let mut batch = check.keys();
    batch.extend(check.claimed_passport().map(wanted).unwrap_or_default());
    let mut rows = service.table.read(batch).await?;
    let token = check
        .finish(service, &mut rows)?
        .ok_or(Denial::TokenInvalid)?;
    let passport = check_holder(
        &token.claims,
        token.revoked,
        token.passport.row.as_ref(),
        service.now(),
    )?
    .clone();
    Ok((
        Holder {
            claims: token.claims,
            passport,
            slot: token.passport,
        },
        rows,
    ))
}
