//! Naming and removing a passport's guardian.

use moltid_shared::keys::PublicKey;
use moltid_shared::secrets::Token;
use moltid_shared::telegram::Handle;
use moltid_shared::wire::Body;
use moltid_shared::wire::key_changes::GuardianKind;
use serde_json::Value;

use super::statements::Statement;
use super::working_keys::{KeyHistory, save_as_guardian};
use crate::domain::passport::{Authority, Guardian};
use crate::service::audit::{self, Trail};
use crate::service::prelude::*;

enum Wanted {
    Key(Box<PublicKey>),
    Telegram(Handle),
    None,
}

pub async fn set(
    service: &Service,
    statement: &Statement,
    proof: Option<&Token>,
) -> Result<Option<GuardianKind>> {
    let id = statement.passport_id();
    let wanted = read_claim(statement.claim())?;
    if let Wanted::Key(key) = &wanted {
        statement.check_proof(
            proof.ok_or_else(|| ApiError::field("proof", "is required to name a recovery key"))?,
            key,
        )?;
    }
    let trail_key = Trail::Guardians.key(id);
    let attempt = || async {
        let (mut passport, rows, trail) = statement.read_passport(service, &trail_key).await?;
        let authorized = statement.authorize(service, &passport, &rows.used).await?;
        if authorized.by == Authority::WorkingKey && passport.guardian.is_some() {
            return Err(ErrorCode::GuardianSet.into());
        }
        let guardian = resolve(&wanted, &passport)?;
        if guardian == passport.guardian {
            return Ok(Change::new(
                vec![authorized.spend],
                passport.guardian_kind(),
            ));
        }
        if let Wanted::Key(key) = &wanted {
            let history = KeyHistory::read(service, (id, &passport), key).await?;
            if history.has_been_retired(service, key).await? {
                let message =
                    "public_key is a retired working key, which may have leaked. Make a new key.";
                return Err(ErrorCode::KeyInUse.saying(message).into());
            }
        }
        passport.set_guardian(guardian);
        let kind = passport.guardian_kind();
        let mut writes = audit::capped_entry(
            service,
            &trail,
            id,
            authorized.actor(),
            Event::GuardianChanged { to: kind },
        )?;
        writes.push(authorized.spend);
        // A Telegram guardian must still be the linked account when this lands, so it depends on the whole row.
        let outranks = authorized.by == Authority::Guardian && kind != Some(GuardianKind::Telegram);
        writes.push(if outranks {
            save_as_guardian(&rows.passport, &passport)?
        } else {
            rows.passport.save(&passport)?
        });
        Ok(Change::new(writes, kind).with_short_backoff())
    };
    service.table.transact(attempt).await
}

fn read_claim(claim: &Value) -> Result<Wanted, ApiError> {
    let wrong_shape = || {
        ApiError::field(
            "guardian",
            "must be {\"public_key\": …}, {\"telegram\": …} or null",
        )
    };
    if claim.is_null() {
        return Ok(Wanted::None);
    }
    let fields = Body::parse(claim.to_string().as_bytes()).map_err(|_| wrong_shape())?;
    match (fields.optional("public_key")?, fields.optional("telegram")?) {
        (Some(key), None) => Ok(Wanted::Key(Box::new(key))),
        (None, Some(handle)) => Ok(Wanted::Telegram(handle)),
        _ => Err(wrong_shape()),
    }
}

fn resolve(wanted: &Wanted, passport: &Passport) -> Result<Option<Guardian>, ApiError> {
    match wanted {
        Wanted::None => Ok(None),
        Wanted::Key(key) if passport.has_working_key(key) => Err(ErrorCode::KeyInUse
            .saying("public_key is this passport's working key, and the two must differ.")),
        Wanted::Key(key) => Ok(Some(Guardian::Key(key.to_string()))),
        Wanted::Telegram(handle) => match passport
            .telegram
            .as_ref()
            .filter(|link| link.handle == *handle)
        {
            Some(link) => Ok(Some(Guardian::Telegram(link.user))),
            None => Err(ErrorCode::LinkMismatch.into()),
        },
    }
}
