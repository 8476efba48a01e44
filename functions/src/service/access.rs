//! Authentication. Only this module makes a [`Caller`] (a platform) or a [`Holder`] (an agent), so having one is proof.
//!
//! Each check shares the one batch read that the request makes anyway.

use std::sync::Arc;

use moltid_shared::roles::Role;
use moltid_shared::secrets::{ApiKey, Token};
use moltid_shared::token::Claims;

use super::prelude::*;
use super::signing::tokens::TokenCheck;
use crate::domain::decision::check_holder;
use crate::domain::denial::DenialReason;
use crate::domain::owners::standing::OwnerStanding;
use crate::domain::platform::KeyInUse;
use crate::table::Batch;

/// An API key as a request sent it, and what its route asks of it. It has not been checked.
#[derive(Debug)]
pub struct UncheckedKey {
    key: ApiKey,
    least_role: Role,
    must_be_newest: bool,
}

impl UncheckedKey {
    pub fn new(key: ApiKey, least_role: Role) -> Self {
        Self {
            key,
            least_role,
            must_be_newest: false,
        }
    }

    /// Rejects a rotated-out key with 401, not 403.
    pub fn newest_only(self) -> Self {
        Self {
            must_be_newest: true,
            ..self
        }
    }

    /// The platform that the key says it is for. Use it only to choose which rows to read.
    pub(crate) fn claimed_platform(&self) -> &PlatformId {
        self.key.platform()
    }
}

/// A platform whose key is good and has the role that the route needs, and that is not suspended.
#[derive(Debug)]
pub struct Caller {
    id: PlatformId,
    platform: Arc<Platform>,
    key: KeyInUse,
}

impl Caller {
    pub(crate) fn check(
        service: &Service,
        key: &UncheckedKey,
        platform: Option<Arc<Platform>>,
    ) -> Result<Self> {
        let platform = platform.ok_or(ErrorCode::InvalidApiKey)?;
        let found = platform.identify(&key.key, service.now())?;
        if found.in_grace && key.must_be_newest {
            let message = "api_key is in its grace period. Only the newest key can rotate.";
            return Err(ErrorCode::InvalidApiKey.saying(message).into());
        }
        let caller = Self {
            id: key.claimed_platform().clone(),
            platform,
            key: found,
        };
        caller.require(key.least_role)?;
        Ok(caller)
    }

    /// For a request that needs more than its route does.
    pub(crate) fn require(&self, least_role: Role) -> Result<()> {
        let found = &self.key;
        if found.role < least_role {
            let grace = if found.in_grace {
                ", since it is in its grace"
            } else {
                ""
            };
            let message = format!(
                "This route needs a key with the role {least_role}, and this key's is {}{grace}.",
                found.role
            );
            return Err(ErrorCode::KeyNotAllowed.saying(message).into());
        }
        Ok(())
    }

    pub fn id(&self) -> &PlatformId {
        &self.id
    }

    pub(crate) fn platform(&self) -> &Platform {
        &self.platform
    }

    pub(crate) fn key(&self) -> &KeyInUse {
        &self.key
    }
}

/// Checks a key for a request that reads nothing else.
pub async fn authenticate(service: &Service, key: &UncheckedKey) -> Result<Caller> {
    let (caller, ()) = read_as_platform(service, key, ()).await?;
    Ok(caller)
}

/// Reads `wanted`, and the caller's row unless the cache has it.
pub(crate) async fn read_as_platform<B: Batch>(
    service: &Service,
    key: &UncheckedKey,
    wanted: B,
) -> Result<(Caller, B::Rows)> {
    let accept = |platform| Caller::check(service, key, platform);
    read_with_platform(service, key.claimed_platform(), None, accept, |_| &wanted).await
}

/// Reads the rows that `wanted` names for a platform's settings, and the platform's row unless the cache has it.
///
/// When the cached row is stale, its settings still choose the rows, and the batch refreshes it. A second read is
/// made only if the new settings need other rows. A refusal by `accept` never rests on the cache, so a new key works
/// at once. A door names its `agent`, so that a second read also has the row of that passport's account.
pub(crate) async fn read_with_platform<T, B: Batch>(
    service: &Service,
    id: &PlatformId,
    agent: Option<&PassportId>,
    accept: impl Fn(Option<Arc<Platform>>) -> Result<T>,
    wanted: impl Fn(Option<&T>) -> B,
) -> Result<(T, B::Rows)> {
    let read_at = service.now();
    let cached = service.platforms.get(id, read_at);
    if let Some(accepted) = cached.and_then(|fresh| accept(Some(fresh)).ok()) {
        let rows = service.table.read(wanted(Some(&accepted))).await?;
        return Ok((accepted, rows));
    }

    let stale = service.platforms.get_stale(id);
    let guessed = wanted(stale.and_then(|old| accept(Some(old)).ok()).as_ref());
    let profile = row_keys::platform(id);
    let fetched = service.table.fetch((guessed, &profile).keys()).await?;
    let platform = profile.rows(&fetched)?.row.map(Arc::new);
    if let Some(platform) = &platform {
        service.platforms.insert(id, platform.clone(), read_at);
    }
    let accepted = accept(platform)?;
    if let Some(agent) = agent {
        let passport = row_keys::passport(agent).rows(&fetched)?.row;
        if let Some(member) = passport.and_then(|passport| passport.membership) {
            service.known_owners.set_account(agent, member.account);
        }
    }
    let needed = wanted(Some(&accepted));
    let rows = if fetched.has_all_of(&needed) {
        needed.rows(&fetched)?
    } else {
        service.table.read(needed).await?
    };
    Ok((accepted, rows))
}

/// As `read_as_platform`, but bypasses the cache, for a change that depends on the caller's row.
pub(crate) async fn read_as_platform_live<B: Batch>(
    service: &Service,
    key: &UncheckedKey,
    wanted: B,
) -> Result<(Caller, Versioned<Platform>, B::Rows)> {
    let profile = row_keys::platform(key.claimed_platform());
    let (profile, rows) = service.table.read((profile, wanted)).await?;
    let caller = Caller::check(service, key, profile.row.clone().map(Arc::new))?;
    Ok((caller, profile, rows))
}

/// An agent that may act for its passport: the token is live and unscoped, and the passport is active.
#[derive(Debug)]
pub struct Holder {
    pub(crate) claims: Claims,
    pub(crate) passport: Passport,
    pub(crate) versioned: Versioned<Passport>,
}

impl Holder {
    pub fn id(&self) -> &PassportId {
        &self.claims.sub
    }
}

/// Reads the token's passport and revocations, and the rows that `wanted` names for that passport.
pub(crate) async fn read_as_holder<B: Batch>(
    service: &Service,
    token: &Token,
    wanted: impl FnOnce(&PassportId) -> B,
) -> Result<(Holder, B::Rows)> {
    let check = TokenCheck::start(service, token);
    let wanted = check.claimed_passport().map(wanted);
    let (agent, rows) = service.table.read((check.keys(), wanted)).await?;
    let (token, rows) = check
        .finish(service, agent)
        .zip(rows)
        .ok_or(DenialReason::TokenInvalid)?;
    let stored = token.passport;
    let standing = standing_of(service, stored.row.as_ref()).await?;
    let passport = check_holder(
        &token.claims,
        token.revoked,
        stored.row.as_ref(),
        standing.as_ref(),
        service.now(),
    )?;
    let holder = Holder {
        claims: token.claims,
        passport: passport.clone(),
        versioned: stored,
    };
    Ok((holder, rows))
}

/// The standing of the account that a passport has joined. It makes no read for one that has joined none.
pub(crate) async fn standing_of(
    service: &Service,
    passport: Option<&Passport>,
) -> Result<Option<OwnerStanding>> {
    match passport.and_then(|passport| passport.membership.as_ref()) {
        Some(member) => Ok(service
            .table
            .read(row_keys::owner_standing(&member.account))
            .await?
            .row),
        None => Ok(None),
    }
}

/// Whether the operator or its owner has stopped the passport.
pub async fn is_stopped(service: &Service, passport: &Passport) -> Result<bool> {
    Ok(passport.is_stopped(standing_of(service, Some(passport)).await?.as_ref()))
}
