//! What a Telegram account can do for the passports that it guards: `/recover`, `/lock` and `/release`.

use moltid_shared::keys::PublicKey;
use moltid_shared::wire::telegram::GuardianAction;

use super::Sender;
use super::save_account;
use crate::domain::feed::outgoing::Source;
use crate::domain::passport::{Authority, KeyState};
use crate::domain::telegram_account::Account;
use crate::service::audit::{self, Actor};
use crate::service::events::outbox;
use crate::service::passports::working_keys::{KeyHistory, retire_unclaimed, save_as_guardian};
use crate::service::prelude::*;

#[derive(Debug, PartialEq, Eq)]
pub enum GuardianOutcome {
    Recovered(PassportId),
    Locked(PassportId),
    Released(PassportId),
    NotTheGuardian,
    Ambiguous,
    KeyInUse,
    OverTheLimit,
    StillLocked,
    Repeat,
}

/// The passports that an account guards. A guardian is always the linked account too.
async fn guarded_rows(
    service: &Service,
    user: i64,
    account: &Account,
) -> Result<Vec<(PassportId, Versioned<Passport>)>> {
    let linked = Vec::from_iter(account.linked().map(|(id, _)| id.clone()));
    let passports = service
        .table
        .read(Vec::from_iter(linked.iter().map(row_keys::passport)))
        .await?;
    let is_guarded = |stored: &Versioned<Passport>| {
        stored
            .row
            .as_ref()
            .is_some_and(|passport| passport.is_guarded_by(user))
    };
    Ok(linked
        .into_iter()
        .zip(passports)
        .filter(|(_, stored)| is_guarded(stored))
        .collect())
}

/// Each passport that the account guards, and whether it is locked.
pub async fn guarded(
    service: &Service,
    user: i64,
    account: &Account,
) -> Result<Vec<(PassportId, bool)>> {
    let rows = guarded_rows(service, user, account).await?.into_iter();
    Ok(rows
        .map(|(id, versioned)| {
            (
                id,
                versioned.row.is_some_and(|passport| passport.is_locked()),
            )
        })
        .collect())
}

pub async fn run_command(
    service: &Service,
    sender: &Sender<'_>,
    action: &GuardianAction,
    prefix: &str,
) -> Result<GuardianOutcome> {
    let attempt = || async {
        let places = service.table.read(&row_keys::account(sender.user)).await?;
        let mut account = places.row.clone().unwrap_or_default();
        // Even a refusal is noted, or its repeat could act on a later state.
        if !account.record_delivery(sender.delivery) {
            return Ok(Change::none(GuardianOutcome::Repeat));
        }
        let mut writes = vec![save_account(service, &places, &account)?];
        let mut matches = guarded_rows(service, sender.user, &account).await?;
        matches.retain(|(id, _)| id.as_str().starts_with(prefix));
        let (id, versioned) = match matches.as_slice() {
            [only] => only,
            [] => return Ok(Change::new(writes, GuardianOutcome::NotTheGuardian)),
            _ => return Ok(Change::new(writes, GuardianOutcome::Ambiguous)),
        };
        let mut passport = versioned.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        let (outcome, event) = match action {
            GuardianAction::Recover(key) => (
                recover(service, id, &mut passport, key, &mut writes).await?,
                Event::KeyChanged {
                    to: PublicKey::clone(key),
                },
            ),
            GuardianAction::Lock => {
                if !passport.is_locked() {
                    passport.lock(service.now());
                }
                (GuardianOutcome::Locked(id.clone()), Event::Locked)
            }
            GuardianAction::Release if passport.is_locked() => {
                return Ok(Change::new(writes, GuardianOutcome::StillLocked));
            }
            GuardianAction::Release => {
                passport.set_guardian(None);
                (
                    GuardianOutcome::Released(id.clone()),
                    Event::GuardianChanged { to: None },
                )
            }
        };
        if versioned.row.as_ref() != Some(&passport) {
            let source = Source::Agent(id.clone());
            let events = outbox::add_for_passport(service, source, versioned, &mut passport)?;
            writes.extend(events);
            writes.push(save_as_guardian(versioned, &passport)?);
            if *action == GuardianAction::Release {
                let trail = service.table.read(&audit::Trail::Guardians.key(id)).await?;
                writes.extend(audit::capped_entry(
                    service,
                    &trail,
                    id,
                    Actor::Telegram,
                    event,
                )?);
            } else {
                writes.push(audit::entry(service, id, Actor::Telegram, event)?);
            }
        }
        Ok(Change::new(writes, outcome).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// Changes `passport` only if it can. The key comes with no proof, so it is claimed at its first solve.
async fn recover(
    service: &Service,
    id: &PassportId,
    passport: &mut Passport,
    key: &PublicKey,
    writes: &mut Vec<Write>,
) -> Result<GuardianOutcome> {
    if passport.has_working_key(key) {
        return Ok(GuardianOutcome::Recovered(id.clone()));
    }
    let history = KeyHistory::read(service, (id, passport), key).await?;
    if history.check_free().is_err() {
        return Ok(GuardianOutcome::KeyInUse);
    }
    if passport
        .count_key_change(Authority::Guardian, service.now())
        .is_err()
    {
        return Ok(GuardianOutcome::OverTheLimit);
    }
    writes.extend(retire_unclaimed(id, passport)?);
    passport.replace_key(key, Some(KeyState::Unclaimed), service.now());
    Ok(GuardianOutcome::Recovered(id.clone()))
}
