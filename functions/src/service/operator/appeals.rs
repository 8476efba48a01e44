//! The operator's queue of appeals.

use std::collections::HashMap;
use std::ops::ControlFlow;

use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::wire::flags::AppealStatus;
use moltid_shared::wire::{AppealText, PublicReason, Reason};
use serde::Serialize;

use crate::domain::feed::drafts::{self, FlagNews};
use crate::domain::feed::outgoing::Source;
use crate::domain::platform::is_brand_new;
use crate::domain::rating::PlatformRating;
use crate::service::audit::{self, Actor};
use crate::service::events::outbox;
use crate::service::moderation::rating_rows::save_platform_copy;
use crate::service::prelude::*;

/// What both sides have said about one rating.
#[derive(Debug, Default, Serialize)]
pub struct RatingTexts {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flagged_at: Option<DateTime>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub public_reason: Option<PublicReason>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<Reason>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub appeal: Option<AppealReport>,
}

#[derive(Debug, Serialize)]
pub struct AppealReport {
    pub status: AppealStatus,
    pub appealed_at: DateTime,
    pub text: Option<AppealText>,
    pub answer: Option<Reason>,
    /// When its flag ended, if it has.
    pub set_aside_at: Option<DateTime>,
}

impl From<PlatformRating> for RatingTexts {
    fn from(stored: PlatformRating) -> Self {
        Self {
            flagged_at: stored.flagged_at().map(DateTime),
            public_reason: stored.public_reason,
            reason: stored.reason,
            appeal: stored.appeal.map(|appeal| AppealReport {
                status: appeal.status,
                appealed_at: DateTime(appeal.appealed_at),
                text: appeal.text,
                answer: appeal.answer,
                set_aside_at: appeal.set_aside_at.map(DateTime),
            }),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Case {
    pub passport_id: PassportId,
    pub platform_id: PlatformId,
    /// Whether the flag counts.
    pub counted: bool,
    /// Whether it waits for the operator. False while the platform has time to answer, or the flag does not count.
    pub queued: bool,
    /// Whether the platform had only just registered when it flagged. Such a one is given no time to answer.
    pub new_flagger: bool,
    #[serde(flatten)]
    pub texts: RatingTexts,
}

/// Every appeal that is open or upheld, oldest first. One that was made a moment ago may be missing.
pub async fn each_case(
    service: &Service,
    mut visit: impl FnMut(Case) -> ControlFlow<()>,
) -> Result<()> {
    let mut registrations = Registrations::default();
    let mut ratings = service
        .table
        .listed::<PlatformRating>(row_keys::APPEAL_LIST, "");
    while let Some((key, stored)) = ratings.next().await? {
        let Some(appeal) = stored.undecided_appeal() else {
            continue;
        };
        let platform_id = row_keys::id_in(&key.pk)?;
        let registered_at = registrations.time_of(service, &platform_id).await?;
        // Flagging again brings the appeal back, and must not make the flagger look older.
        let flagged_at = stored.flagged_at().map(|at| at.min(appeal.appealed_at));
        let new_flagger = flagged_at.is_some_and(|at| is_brand_new(registered_at, at));
        let case = Case {
            passport_id: row_keys::id_in(&key.sk)?,
            platform_id,
            counted: stored.counted,
            queued: stored.counted && (new_flagger || appeal.waits_for_operator(service.now())),
            new_flagger,
            texts: stored.into(),
        };
        if visit(case).is_break() {
            break;
        }
    }
    Ok(())
}

/// When each flagger registered, so that one with many appeals is read once.
#[derive(Default)]
struct Registrations(HashMap<PlatformId, Timestamp>);

impl Registrations {
    async fn time_of(&mut self, service: &Service, id: &PlatformId) -> Result<Timestamp> {
        if let Some(time) = self.0.get(id) {
            return Ok(*time);
        }
        let platform = service
            .table
            .read(row_keys::platform_summary(id))
            .await?
            .row;
        let time = platform.map(|row| row.created_at).unwrap_or_default();
        self.0.insert(id.clone(), time);
        Ok(time)
    }
}

/// Lets the flag stand, and closes its appeal. Says whether that changed anything.
pub async fn dismiss(
    service: &Service,
    passport: &PassportId,
    platform: &PlatformId,
    reason: &Reason,
) -> Result<bool> {
    let attempt = || async {
        let wanted = (
            row_keys::platform_rating(platform, passport),
            row_keys::passport(passport),
        );
        let (versioned, agent) = service.table.read(wanted).await?;
        let missing = || {
            ErrorCode::AppealNotFound
                .saying("That passport has no appeal against a flag of that platform.")
        };
        let mut stored = versioned
            .row
            .clone()
            .filter(|stored| stored.live_appeal().is_some())
            .ok_or_else(missing)?;
        if stored.undecided_appeal().is_none() {
            return Ok(Change::none(false));
        }
        stored.dismiss()?;
        let event = Event::AppealDismissed {
            against: platform.clone(),
        };
        let news = FlagNews::Answered("dismissed");
        let answered = drafts::of_flag(news, (platform, passport), &mut stored, service.now());
        let owner = agent.row.as_ref().and_then(Passport::account);
        let mut writes = save_platform_copy(&versioned, &stored)?;
        writes.extend(outbox::add(
            service,
            Source::Operator,
            owner,
            vec![answered],
        )?);
        writes.push(audit::entry(
            service,
            passport,
            Actor::Operator(reason),
            event,
        )?);
        Ok(Change::new(writes, true).with_short_backoff())
    };
    service.table.transact(attempt).await
}
