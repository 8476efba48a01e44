//! Appeals against flags. An appeal is part of its flag's row, so the two can never disagree.

use moltid_shared::address::Address;
use moltid_shared::time::DateTime;
use moltid_shared::wire::flags::{
    AnswerAppealRequest, AppealOutcome, AppealRequest, AppealStatus, OpenAppeal, OpenAppeals,
};
use moltid_shared::wire::paging::PassportPage;

use super::rating_edit::RatingEdit;
use super::rating_rows::save_platform_copy;
use crate::domain::feed::drafts::{self, FlagNews};
use crate::domain::feed::outgoing::Source;
use crate::domain::markers::IndexEntry;
use crate::domain::rating::PlatformRating;
use crate::service::access::{Caller, UncheckedKey, read_as_holder};
use crate::service::audit::{self, Actor, Trail};
use crate::service::events::outbox;
use crate::service::notices;
use crate::service::paging::{self, Page};
use crate::service::prelude::*;

/// Makes the agent's appeal against one flag, or replaces its text.
pub async fn make(service: &Service, request: &AppealRequest) -> Result<AppealStatus> {
    let platform = &request.platform_id;
    let wanted = |id: &PassportId| {
        (
            row_keys::platform_rating(platform, id),
            Trail::Appeals.key(id),
        )
    };
    let attempt = || async {
        let (holder, (versioned, trail)) =
            read_as_holder(service, &request.passport_token, wanted).await?;
        let old = versioned.row.as_ref().ok_or(ErrorCode::FlagNotFound)?;
        let mut new = old.clone();
        let status = new.appeal(&request.text, service.now())?;
        if new == *old {
            return Ok(Change::none(status));
        }
        if old.appeal.is_some() {
            return Ok(Change::new(vec![versioned.save(&new)?], status));
        }
        let flag = (platform, holder.id());
        let opened = drafts::of_flag(FlagNews::Appealed, flag, &mut new, service.now());
        let source = Source::Agent(holder.id().clone());
        let mut writes = save_platform_copy(&versioned, &new)?;
        writes.extend(outbox::add(service, source, Some(platform), vec![opened])?);
        writes.extend(audit::capped_entry(
            service,
            &trail,
            holder.id(),
            Actor::Agent,
            Event::Appealed {
                against: platform.clone(),
            },
        )?);
        Ok(Change::new(writes, status))
    };
    service.table.transact(attempt).await
}

/// The address to notify of open appeals, at most once a day.
pub async fn claim_notice(service: &Service, id: &PlatformId) -> Result<Option<Address>> {
    notices::claim(service, id, row_keys::appeal_notice(id)).await
}

/// One page of the appeals that wait for the caller.
pub async fn open(service: &Service, caller: &Caller, page: &PassportPage) -> Result<OpenAppeals> {
    let range = row_keys::open_appeals(caller.id());
    let pointers: Page<_, IndexEntry> =
        paging::page(service, range, page.cursor.as_ref(), page.size()).await?;
    let passports = pointers.items.into_iter().map(|(id, _)| id).collect();
    let ratings = paging::rows_of(service, passports, |id| {
        row_keys::platform_rating(caller.id(), id)
    })
    .await?;
    let describe = |(passport_id, stored): (PassportId, PlatformRating)| {
        let appeal = stored.open_appeal()?;
        let text = appeal
            .text
            .as_ref()
            .map(ToString::to_string)
            .unwrap_or_default();
        Some(
            OpenAppeal::builder()
                .passport_id(passport_id)
                .text(text)
                .appealed_at(DateTime(appeal.appealed_at))
                .maybe_public_reason(stored.public_reason.clone())
                .build(),
        )
    };
    let appeals = ratings.into_iter().filter_map(describe).collect();
    Ok(OpenAppeals::builder()
        .appeals(appeals)
        .maybe_next_cursor(pointers.next_cursor)
        .build())
}

/// The platform upholds its flag, or lifts it.
pub async fn answer(
    service: &Service,
    key: &UncheckedKey,
    request: &AnswerAppealRequest,
) -> Result<AppealOutcome> {
    let attempt = || async {
        let edit = RatingEdit::start(service, key, &request.passport_id).await?;
        let mut new = edit.draft(service.now());
        let (outcome, event) = if request.uphold {
            new.uphold(request.answer.clone())?;
            (AppealOutcome::Upheld, Event::AppealUpheld)
        } else {
            new.lift(service.now())?;
            (AppealOutcome::Lifted, Event::FlagLifted)
        };
        if edit.stored.already_are(&new) {
            return Ok(Change::none(outcome));
        }
        let change = edit.change(service, &new, event, request.answer.as_ref(), outcome)?;
        Ok(change.with_short_backoff())
    };
    service.table.transact(attempt).await
}
