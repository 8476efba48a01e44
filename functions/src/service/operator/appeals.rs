//! The operator's queue of appeals.

use std::ops::ControlFlow;

use moltid_shared::time::DateTime;
use moltid_shared::wire::flags::AppealStatus;
use moltid_shared::wire::{AppealText, PublicReason, Reason};
use serde::Serialize;

use crate::domain::feed::drafts::{self, FlagNews};
use crate::domain::feed::outgoing::Source;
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
    #[serde(flatten)]
    pub texts: RatingTexts,
}

/// Every appeal that is open or upheld, oldest first. One that was made a moment ago may be missing.
pub async fn each_case(
    service: &Service,
    mut visit: impl FnMut(Case) -> ControlFlow<()>,
) -> Result<()> {
    let mut ratings = service
        .table
        .listed::<PlatformRating>(row_keys::APPEAL_LIST, "");
    while let Some((key, stored)) = ratings.next().await? {
        let Some(appeal) = stored.undecided_appeal() else {
            continue;
        };
        let case = Case {
            passport_id: row_keys::id_in(&key.sk)?,
            platform_id: row_keys::id_in(&key.pk)?,
            counted: stored.counted,
            queued: stored.counted && appeal.waits_for_operator(service.now()),
            texts: stored.into(),
        };
        if visit(case).is_break() {
            break;
        }
    }
    Ok(())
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
