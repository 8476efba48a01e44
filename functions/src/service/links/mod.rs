//! Telegram links. A link is stored in the passport's row and in the account's, and one transaction changes both.

pub mod telegram_guardian;

use moltid_shared::secrets::Token;
use moltid_shared::telegram::{Handle, LinkCode};
use moltid_shared::token::Unverified;
use moltid_shared::wire::agent::{LinkState, LinkStatus};

use super::access::read_as_holder;
use super::audit::{self, Actor, Trail};
use super::passports::working_keys::save_as_guardian;
use super::prelude::*;
use crate::domain::link::{CodeOwner, IssuingToken, LinkRequest};
use crate::domain::passport::{Guardian, TelegramLink};
use crate::domain::telegram_account::Account;
use crate::random;
use crate::table::ReadKeyRing;

/// The account that wrote to the bot.
#[derive(Debug)]
pub struct Sender<'a> {
    pub user: i64,
    /// The same each time that Telegram delivers this message.
    pub delivery: Option<&'a str>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Linking {
    Linked(PassportId),
    NoSuchCode,
    /// The username that the bot saw.
    OtherUsername(Handle),
    Inactive,
    /// Another account is the passport's guardian.
    Guarded,
    NoRoom,
    Repeat,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Unlinking {
    Unlinked(PassportId),
    NoMatch,
    Ambiguous,
    /// The account is the guardian, and has locked the passport.
    StillLocked,
    Repeat,
}

/// Issues a link code, which replaces the last. The request's row has no TTL, so `status` never depends on one.
pub async fn request(service: &Service, token: &Token, handle: &Handle) -> Result<LinkCode> {
    let attempt = || async {
        let (holder, latest) = read_as_holder(service, token, row_keys::link_request).await?;
        let code = LinkCode::new(random::bytes()?);
        let made_by = Unverified::parse(token).map(|token| IssuingToken {
            jti: holder.claims.jti,
            kid: token.kid,
        });
        let owner = CodeOwner {
            passport: holder.id().clone(),
            made_by: made_by.clone(),
        };
        let request = LinkRequest::new(
            handle.clone(),
            &code,
            holder.claims.epoch,
            made_by,
            service.now(),
        );
        let writes = vec![
            row_keys::link_code(&request.code)
                .create(&owner)?
                .needed_until(request.expires_at),
            latest.save(&request)?,
        ];
        Ok(Change::new(writes, code))
    };
    service.table.transact(attempt).await
}

/// Whether the passport's latest link request is pending or verified.
pub async fn status(service: &Service, token: &Token) -> Result<LinkStatus> {
    let wanted = |id: &PassportId| (row_keys::link_request(id), ReadKeyRing::Cached);
    let (holder, (latest, ring)) = read_as_holder(service, token, wanted).await?;
    let request = latest.row.ok_or(ErrorCode::LinkNotRequested)?;
    if request.confirmed {
        return Ok(LinkStatus {
            status: LinkState::Verified,
            telegram_handle: request.handle,
            expires_in: None,
        });
    }
    let now = service.now();
    let mut is_pending = request.is_pending(&holder.passport, now);
    if let Some(made_by) = request
        .made_by
        .filter(|made_by| is_pending && made_by.jti != holder.claims.jti)
    {
        let revocation = service
            .table
            .read(&row_keys::revocation(holder.id(), made_by.jti))
            .await?;
        is_pending = revocation.row.is_none() && !made_by.is_retired(&ring);
    }
    if !is_pending {
        return Err(ErrorCode::LinkExpired.into());
    }
    let expires_in = Some(now.seconds_until(request.expires_at));
    Ok(LinkStatus {
        status: LinkState::Pending,
        telegram_handle: request.handle,
        expires_in,
    })
}

pub async fn account(service: &Service, user: i64) -> Result<Account> {
    Ok(service
        .table
        .read(&row_keys::account(user))
        .await?
        .row
        .unwrap_or_default())
}

/// The account named `handle` has sent `code` to the bot.
pub async fn confirm(
    service: &Service,
    sender: &Sender<'_>,
    handle: &Handle,
    code: &LinkCode,
) -> Result<Linking> {
    let Some(owner) = service
        .table
        .read(&row_keys::link_code(&code.hashed()))
        .await?
        .row
    else {
        return Ok(Linking::NoSuchCode);
    };
    service
        .table
        .transact(|| decide_link(service, sender, handle, code, &owner))
        .await
}

async fn decide_link(
    service: &Service,
    sender: &Sender<'_>,
    handle: &Handle,
    code: &LinkCode,
    owner: &CodeOwner,
) -> Result<Change<Linking>> {
    let id = &owner.passport;
    let revocation_key = owner
        .made_by
        .as_ref()
        .map(|made_by| row_keys::revocation(id, made_by.jti));
    let wanted = (
        row_keys::passport(id),
        row_keys::link_request(id),
        row_keys::account(sender.user),
        Trail::Telegram.key(id),
        revocation_key,
        ReadKeyRing::Cached,
    );
    let (profile, latest, places, trail, revocation, ring) = service.table.read(wanted).await?;
    let now = service.now();

    let request = latest
        .row
        .clone()
        .filter(|request| request.code == code.hashed());
    let Some((mut passport, mut request)) = profile.row.clone().zip(request) else {
        return Ok(Change::none(Linking::NoSuchCode));
    };
    let earlier_user = passport.telegram.as_ref().map(|link| link.user);
    if request.confirmed && earlier_user == Some(sender.user) {
        return Ok(Change::none(Linking::Linked(id.clone())));
    }
    if matches!(passport.guardian, Some(Guardian::Telegram(guardian)) if guardian != sender.user) {
        return Ok(Change::none(Linking::Guarded));
    }
    let token_is_dead = revocation
        .as_ref()
        .is_some_and(|versioned| versioned.row.is_some())
        || owner
            .made_by
            .as_ref()
            .is_some_and(|made_by| made_by.is_retired(&ring));
    if token_is_dead || !request.is_pending(&passport, now) {
        return Ok(Change::none(Linking::NoSuchCode));
    }
    if request.handle != *handle {
        return Ok(Change::none(Linking::OtherUsername(handle.clone())));
    }
    if super::access::is_stopped(service, &passport).await? {
        return Ok(Change::none(Linking::Inactive));
    }
    let mut account = places.row.clone().unwrap_or_default();
    if !account.record_delivery(sender.delivery) {
        return Ok(Change::none(Linking::Repeat));
    }
    let place = account.link(
        id,
        handle,
        service.settings.passports_per_telegram_account,
        now,
    );
    let mut writes = vec![save_account(service, &places, &account)?];
    if place.is_err() {
        return Ok(Change::new(writes, Linking::NoRoom));
    }

    let replaced_user = earlier_user.filter(|&earlier| earlier != sender.user);
    let trail = match replaced_user {
        Some(user) => {
            writes.push(release_slot(service, user, id).await?);
            service.table.read(&Trail::ReplacedLinks.key(id)).await?
        }
        None => trail,
    };
    passport.telegram = Some(TelegramLink {
        user: sender.user,
        handle: handle.clone(),
    });
    request.confirmed = true;
    writes.push(profile.save(&passport)?);
    writes.push(latest.save(&request)?);
    writes.extend(revocation.map(|versioned| versioned.unchanged()));
    let event = Event::Linked {
        replaced_another: replaced_user.is_some(),
    };
    writes.extend(audit::capped_entry(
        service,
        &trail,
        id,
        Actor::Telegram,
        event,
    )?);
    Ok(Change::new(writes, Linking::Linked(id.clone())))
}

/// The account stops vouching for the one passport whose id starts with `prefix`.
pub async fn unlink(service: &Service, sender: &Sender<'_>, prefix: &str) -> Result<Unlinking> {
    let attempt = || async {
        let places = service.table.read(&row_keys::account(sender.user)).await?;
        let mut account = places.row.clone().unwrap_or_default();
        // Even a miss is noted, or its repeat could remove a link that was made in between.
        if !account.record_delivery(sender.delivery) {
            return Ok(Change::none(Unlinking::Repeat));
        }
        let linked = account.linked().map(|(id, _)| id.clone());
        let matches: Vec<_> = linked
            .filter(|id| id.as_str().starts_with(prefix))
            .collect();
        let mut writes = Vec::new();
        let outcome = match matches.as_slice() {
            [] => Unlinking::NoMatch,
            [id] => match drop_link(service, id, sender.user).await? {
                Some(unlink) => {
                    account.release(id, service.now());
                    writes = unlink;
                    Unlinking::Unlinked(id.clone())
                }
                None => Unlinking::StillLocked,
            },
            _ => Unlinking::Ambiguous,
        };
        writes.push(save_account(service, &places, &account)?);
        Ok(Change::new(writes, outcome).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// The passport's side of an unlink, which also ends the account's time as guardian. `None` while it is locked.
/// A newer request that is still pending is not this account's to cancel.
async fn drop_link(service: &Service, id: &PassportId, user: i64) -> Result<Option<Vec<Write>>> {
    let wanted = (
        row_keys::passport(id),
        row_keys::link_request(id),
        Trail::Telegram.key(id),
    );
    let (profile, latest, trail) = service.table.read(wanted).await?;
    let is_linked_here = |passport: &Passport| {
        passport
            .telegram
            .as_ref()
            .is_some_and(|link| link.user == user)
    };
    let Some(mut passport) = profile.row.clone().filter(is_linked_here) else {
        return Ok(Some(vec![profile.unchanged()]));
    };
    let was_guardian = passport.is_guarded_by(user);
    if was_guardian && passport.is_locked() {
        return Ok(None);
    }
    if was_guardian {
        passport.set_guardian(None);
    }
    let mut writes = audit::capped_entry(
        service,
        &trail,
        id,
        Actor::Telegram,
        Event::Unlinked { was_guardian },
    )?;
    if !latest
        .row
        .as_ref()
        .is_some_and(|latest| latest.is_pending(&passport, service.now()))
    {
        writes.push(latest.delete());
    }
    passport.telegram = None;
    writes.push(save_unlinked(&profile, &passport)?);
    Ok(Some(writes))
}

/// Saves an unlink. Removing a guardian depends only on `key_version`, so a thief's writes cannot starve it.
pub(crate) fn save_unlinked(versioned: &Versioned<Passport>, new: &Passport) -> Result<Write> {
    if versioned
        .row
        .as_ref()
        .is_some_and(|old| old.guardian != new.guardian)
    {
        return save_as_guardian(versioned, new);
    }
    Ok(versioned.save(new)?)
}

pub(crate) async fn release_slot(service: &Service, user: i64, id: &PassportId) -> Result<Write> {
    let places = service.table.read(&row_keys::account(user)).await?;
    let mut account = places.row.clone().unwrap_or_default();
    account.release(id, service.now());
    save_account(service, &places, &account)
}

pub(crate) fn save_account(
    service: &Service,
    versioned: &Versioned<Account>,
    account: &Account,
) -> Result<Write> {
    Ok(versioned
        .save(account)?
        .needed_until(account.needed_until(service.now())))
}
