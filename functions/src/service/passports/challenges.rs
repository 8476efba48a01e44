//! Proof of work: an agent asks for a challenge, and trades its solution for a token.

use moltid_shared::ids::ChallengeId;
use moltid_shared::keys::PublicKey;
use moltid_shared::wire::agent::{ChallengeRequest, SolveRequest};

use super::working_keys::KeyHistory;
use crate::domain::challenge::Challenge;
use crate::domain::passport::KeyState;
use crate::random;
use crate::service::access;
use crate::service::prelude::*;

/// A passport's first key needs no read here: `solve` says if it has been retired.
pub async fn open(
    service: &Service,
    request: &ChallengeRequest,
) -> Result<(ChallengeId, Challenge)> {
    let key = &request.public_key;
    let is_first_key = request.passport_id == key.passport_id();
    if !is_first_key {
        let passport = service
            .table
            .read(&row_keys::passport(&request.passport_id))
            .await?
            .row;
        if !passport.is_some_and(|passport| passport.has_working_key(key)) {
            return Err(mismatch(key).into());
        }
    }
    let attempt = || async {
        let id = ChallengeId::new(random::bytes()?);
        let challenge = Challenge::new(
            &request.passport_id,
            key.clone(),
            service.settings.pow_difficulty,
            random::bytes()?,
            service.now(),
        );
        let write = row_keys::challenge(&id)
            .create(&challenge)?
            .needed_until(challenge.expires_at);
        Ok(Change::new(vec![write], (id, challenge)))
    };
    service.table.transact(attempt).await
}

fn mismatch(key: &PublicKey) -> ApiError {
    ErrorCode::PassportIdMismatch.saying(format!(
        "public_key is not this passport's working key. For a new passport, passport_id must be {}: the SHA-256 of \
         the key's text in standard, padded base64.",
        key.passport_id()
    ))
}

/// Uses up the challenge and credits the passport in one transaction, so only one of any racing solves wins.
pub async fn solve(service: &Service, answer: &SolveRequest) -> Result<Passport> {
    let id = &answer.passport_id;
    let challenge_key = row_keys::challenge(&answer.challenge_id);
    let passport_key = row_keys::passport(id);
    let attempt = || async {
        let (open, profile) = service.table.read((&challenge_key, &passport_key)).await?;
        let now = service.now();
        let challenge = open.row.as_ref().ok_or(ErrorCode::ChallengeNotFound)?;
        let spent = challenge.spent_by(answer, now)?;
        let key = spent.public_key.clone();
        let mut passport = profile
            .row
            .clone()
            .unwrap_or_else(|| Passport::new(&key, now));
        let mut writes = match profile.row {
            Some(_) => check_working_key(service, id, &mut passport, &key).await?,
            None => check_first_key(service, id, &key).await?,
        };
        if access::is_stopped(service, &passport).await? {
            return Err(ErrorCode::PassportInactive.into());
        }
        passport.record_solve(service.settings.solve_credits_per_day, now);
        writes.push(open.save(&spent)?);
        writes.push(profile.save(&passport)?);
        Ok(Change::new(writes, passport))
    };
    service.table.transact(attempt).await
}

/// Gives the writes that claim a key which was named with no proof.
async fn check_working_key(
    service: &Service,
    id: &PassportId,
    passport: &mut Passport,
    key: &PublicKey,
) -> Result<Vec<Write>> {
    if !passport.has_working_key(key) {
        let is_retired = key.passport_id() == *id || passport.public_key == key.as_str();
        return Err(if is_retired {
            ErrorCode::KeyRetired.into()
        } else {
            mismatch(key).into()
        });
    }
    if passport.key_state != Some(KeyState::Unclaimed) {
        return Ok(Vec::new());
    }
    passport.key_state = None;
    let free = KeyHistory::read(service, (id, passport), key)
        .await?
        .check_free();
    // A racing solve may have just claimed it for this passport, in which case the passport's row has changed too.
    if free.is_err() && owner_of(service, key).await?.as_ref() == Some(id) {
        return Ok(Vec::new());
    }
    Ok(free?.claim(id)?.into())
}

async fn owner_of(service: &Service, key: &PublicKey) -> Result<Option<PassportId>> {
    Ok(service
        .table
        .read(&row_keys::key_owner(key))
        .await?
        .row
        .map(|owner| owner.passport))
}

/// A key that has become a passport's working key cannot enrol under its own hash.
async fn check_first_key(
    service: &Service,
    id: &PassportId,
    key: &PublicKey,
) -> Result<Vec<Write>> {
    if key.passport_id() != *id {
        return Err(mismatch(key).into());
    }
    let owner = service.table.read(&row_keys::key_owner(key)).await?;
    match &owner.row {
        None => Ok(vec![owner.unchanged()]),
        Some(owner) => {
            let message = format!(
                "This key belongs to the passport {}. Send that as passport_id.",
                owner.passport
            );
            Err(ErrorCode::KeyInUse.saying(message).into())
        }
    }
}
