//! Rotates a passport's working key, on a statement signed by that key or by the recovery key.

use moltid_shared::keys::PublicKey;
use moltid_shared::secrets::Token;
use moltid_shared::time::DateTime;
use moltid_shared::wire::Field;
use moltid_shared::wire::key_changes::KeyChanged;

use super::statements::Statement;
use super::working_keys::{KeyHistory, retire_unclaimed, save_as_guardian};
use crate::domain::feed::outgoing::Source;
use crate::domain::passport::Authority;
use crate::service::audit;
use crate::service::events::outbox;
use crate::service::prelude::*;

pub async fn rotate(service: &Service, statement: &Statement, proof: &Token) -> Result<KeyChanged> {
    let id = statement.passport_id();
    let new_key = PublicKey::read(&statement.claim().to_string())
        .map_err(|cause| ApiError::field("new_key", cause))?;
    statement.check_proof(proof, &new_key)?;
    let answer = |passport: &Passport| {
        let changed = KeyChanged::builder()
            .passport_id(id.clone())
            .public_key(new_key.clone());
        changed
            .maybe_key_changed_at(passport.key_changed_at.map(DateTime))
            .build()
    };
    let attempt = || async {
        let (mut passport, rows, ()) = statement.read_passport(service, ()).await?;
        // So that a lost answer can be asked for again, when the statement's key is already retired.
        if passport.has_working_key(&new_key) {
            return Ok(Change::none(answer(&passport)));
        }
        let authorized = statement.authorize(service, &passport, &rows.used).await?;
        if passport.recovery_key().as_ref() == Some(&new_key) {
            return Err(ErrorCode::KeyInUse
                .saying("new_key is this passport's recovery key, and the two must differ.")
                .into());
        }
        let history = KeyHistory::read(service, (id, &passport), &new_key).await?;
        let mut writes = Vec::from(history.check_free()?.claim(id)?);
        writes.extend(retire_unclaimed(id, &passport)?);
        passport.count_key_change(authorized.by, service.now())?;
        passport.replace_key(&new_key, None, service.now());
        let source = Source::Agent(id.clone());
        let events = outbox::add_for_passport(service, source, &rows.passport, &mut passport)?;
        writes.extend(events);
        // The daily limit bounds these entries, so none is ever dropped.
        writes.push(audit::entry(
            service,
            id,
            authorized.actor(),
            Event::KeyChanged {
                to: new_key.clone(),
            },
        )?);
        writes.push(authorized.spend);
        if authorized.by == Authority::WorkingKey {
            writes.push(rows.passport.save(&passport)?);
            return Ok(Change::new(writes, answer(&passport)));
        }
        writes.push(save_as_guardian(&rows.passport, &passport)?);
        Ok(Change::new(writes, answer(&passport)).with_short_backoff())
    };
    let outcome = service.table.transact(attempt).await;
    // The rows are not read as one snapshot, so a repeat can meet its own first try half way, and be refused by it.
    if matches!(outcome, Err(Error::Refused(_)))
        && let Some(passport) = service.table.read(&row_keys::passport(id)).await?.row
        && passport.has_working_key(&new_key)
    {
        return Ok(answer(&passport));
    }
    outcome
}
