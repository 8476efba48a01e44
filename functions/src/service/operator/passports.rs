//! The operator's report on a passport, and changes to it: deactivating, revoking tokens and replacing the key.

use moltid_shared::keys::PublicKey;
use moltid_shared::telegram::Handle;
use moltid_shared::time::DateTime;
use moltid_shared::trust::{Breakdown, Rating, Trust};
use moltid_shared::wire::Reason;
use moltid_shared::wire::key_changes::GuardianKind;
use serde::Serialize;

use super::appeals::RatingTexts;
use super::owners::{LostReport, MembershipReport};
use crate::domain::feed::outgoing::Source;
use crate::domain::passport::KeyState;
use crate::service::access::standing_of;
use crate::service::audit::{self, Actor};
use crate::service::events::outbox;
use crate::service::moderation::ratings;
use crate::service::passports;
use crate::service::passports::working_keys::{
    KeyHistory, raising_epoch, retire_unclaimed, save_as_operator,
};
use crate::service::prelude::*;

#[derive(Debug, Serialize)]
pub struct PassportReport {
    pub passport_id: PassportId,
    pub public_key: String,
    pub active: bool,
    pub locked: bool,
    pub key_changed_at: Option<DateTime>,
    pub guardian: Option<GuardianKind>,
    pub created_at: DateTime,
    pub age_days: u64,
    pub trust_score: Trust,
    pub trust_breakdown: Breakdown,
    pub challenge_count: u64,
    pub credited_solves: u64,
    pub credited_heartbeats: u64,
    pub positive_ratings: u64,
    pub abuse_flags: u64,
    pub telegram: Option<Handle>,
    pub telegram_user_id: Option<i64>,
    pub membership: Option<MembershipReport>,
    /// From accounts that have released it.
    pub lost_owners: Vec<LostReport>,
    pub ratings: Vec<RatingReport>,
}

#[derive(Debug, Serialize)]
pub struct RatingReport {
    pub platform: PlatformId,
    pub rating: Rating,
    pub counted: bool,
    /// Read for flags only.
    #[serde(flatten)]
    pub texts: RatingTexts,
}

pub async fn report(service: &Service, id: &PassportId) -> Result<PassportReport> {
    let passport = passports::get(service, id).await?;
    let mut reports = Vec::new();
    for (platform, given) in ratings::of_passport(service, id).await? {
        let stored = match given.rating {
            Rating::Flag => {
                service
                    .table
                    .read(&row_keys::platform_rating(&platform, id))
                    .await?
                    .row
            }
            _ => None,
        };
        reports.push(RatingReport {
            texts: stored.map(RatingTexts::from).unwrap_or_default(),
            platform,
            rating: given.rating,
            counted: given.counted,
        });
    }
    let standing = standing_of(service, Some(&passport))
        .await?
        .unwrap_or_default();
    Ok(PassportReport {
        passport_id: id.clone(),
        active: passport.active,
        locked: passport.is_locked(),
        key_changed_at: passport.key_changed_at.map(DateTime),
        guardian: passport.guardian_kind(),
        created_at: DateTime(passport.created_at),
        age_days: passport.age_days(service.now()),
        trust_score: passport.score(),
        trust_breakdown: passport.breakdown(passport.tally()),
        challenge_count: passport.solves,
        credited_solves: passport.solve_credits,
        credited_heartbeats: passport.heartbeats,
        positive_ratings: passport.tally().positive_ratings(),
        abuse_flags: passport.tally().abuse_flags(),
        telegram_user_id: passport.telegram.as_ref().map(|link| link.user),
        telegram: passport.telegram.as_ref().map(|link| link.handle.clone()),
        public_key: passport.public_key.clone(),
        membership: passport
            .membership
            .clone()
            .map(|member| MembershipReport::new(member, standing)),
        lost_owners: passport
            .owners(None, service.now())
            .into_iter()
            .map(Into::into)
            .collect(),
        ratings: reports,
    })
}

/// Says whether that changed anything.
pub async fn set_active(
    service: &Service,
    id: &PassportId,
    active: bool,
    reason: &Reason,
) -> Result<bool> {
    let attempt = || async {
        let versioned = service.table.read(&row_keys::passport(id)).await?;
        let mut passport = versioned.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        if passport.active == active {
            return Ok(Change::none(false));
        }
        passport.active = active;
        let event = if active {
            Event::Activated
        } else {
            Event::Deactivated
        };
        let events =
            outbox::add_for_passport(service, Source::Operator, &versioned, &mut passport)?;
        let mut writes = vec![
            // An agent that keeps its row changing must not hold off a ban.
            versioned.overwrite(&passport, &[])?,
            audit::entry(service, id, Actor::Operator(reason), event)?,
        ];
        writes.extend(events);
        Ok(Change::new(writes, true).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// Revokes every token and link code of a passport, active or not.
pub async fn revoke_tokens(service: &Service, id: &PassportId, reason: &Reason) -> Result<()> {
    let attempt = || async {
        let versioned = service.table.read(&row_keys::passport(id)).await?;
        let mut passport = versioned.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        passport.revoke_tokens(service.now());
        let writes = vec![
            raising_epoch(versioned.overwrite(&passport, &[])?, &versioned, &passport),
            audit::entry(service, id, Actor::Operator(reason), Event::TokensRevoked)?,
        ];
        Ok(Change::new(writes, ()).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// The last resort: replaces the working key, and removes the guardian. The key is claimed at its first solve.
pub async fn set_key(
    service: &Service,
    id: &PassportId,
    key: &PublicKey,
    reason: &Reason,
) -> Result<()> {
    let passport_key = row_keys::passport(id);
    let attempt = || async {
        let versioned = service.table.read(&passport_key).await?;
        let mut passport = versioned.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        let mut state = passport.key_state;
        let mut writes = Vec::new();
        if !passport.has_working_key(key) {
            KeyHistory::read(service, (id, &passport), key)
                .await?
                .check_free()?;
            writes.extend(retire_unclaimed(id, &passport)?);
            state = Some(KeyState::Unclaimed);
        }
        passport.replace_key(key, state, service.now());
        passport.guardian = None;
        let events =
            outbox::add_for_passport(service, Source::Operator, &versioned, &mut passport)?;
        writes.extend(events);
        writes.push(save_as_operator(&versioned, &passport)?);
        writes.push(audit::entry(
            service,
            id,
            Actor::Operator(reason),
            Event::KeyChanged { to: key.clone() },
        )?);
        Ok(Change::new(writes, ()).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// A passport in a list.
#[derive(Debug, Serialize)]
pub struct PassportSummary {
    pub passport_id: PassportId,
    pub trust_score: Trust,
    pub flagged: bool,
    pub active: bool,
}

/// The first `count` passports that a scan meets.
pub async fn some(service: &Service, count: usize) -> Result<Vec<PassportSummary>> {
    let mut found = Vec::new();
    let mut scan = service.table.scan();
    while found.len() < count
        && let Some(page) = scan.next_page().await?
    {
        for row in page {
            if row.key.pk.starts_with(row_keys::PASSPORT) && row.key.sk == row_keys::PROFILE {
                let passport_id = row_keys::id_in(&row.key.pk)?;
                let passport: Passport = row.read()?;
                found.push(PassportSummary {
                    passport_id,
                    trust_score: passport.score(),
                    flagged: passport.tally().abuse_flags() > 0,
                    active: passport.active,
                });
            }
        }
    }
    found.truncate(count);
    Ok(found)
}
