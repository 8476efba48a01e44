//! Who has flagged a passport, and why.

use moltid_shared::time::DateTime;
use moltid_shared::trust::Rating;
use moltid_shared::wire::flags::{
    AppealState, Flag, Flags, FlagsRequest, OwnFlag, OwnFlags, OwnFlagsRequest,
};
use moltid_shared::wire::paging::PlatformPage;

use crate::domain::rating::{PassportRating, PlatformRating};
use crate::service::access::{UncheckedKey, read_as_holder, read_as_platform};
use crate::service::paging::{self, Page};
use crate::service::prelude::*;

/// For the agent: every flag, with its appeal.
pub async fn own(service: &Service, request: &OwnFlagsRequest) -> Result<OwnFlags> {
    let (holder, ()) = read_as_holder(service, &request.passport_token, |_| ()).await?;
    let page = flags_on(service, holder.id(), &request.page, |_| true).await?;
    let own_flag = |(platform, stored): (PlatformId, PlatformRating)| {
        let appeal = stored.live_appeal().map(|appeal| {
            AppealState::builder()
                .status(appeal.status)
                .maybe_answer(appeal.answer.clone().filter(|_| stored.counted))
                .build()
        });
        let flag = public_part(platform, &stored)?;
        Some(
            OwnFlag::builder()
                .flag(flag)
                .counted(stored.counted)
                .maybe_appeal(appeal)
                .build(),
        )
    };
    let flags = page.items.into_iter().filter_map(own_flag).collect();
    Ok(OwnFlags::builder()
        .flags(flags)
        .maybe_next_cursor(page.next_cursor)
        .build())
}

/// For a platform: the flags that count.
pub async fn counted(
    service: &Service,
    key: &UncheckedKey,
    request: &FlagsRequest,
) -> Result<Flags> {
    let passport_key = row_keys::passport(&request.passport_id);
    let (_, passport) = read_as_platform(service, key, passport_key).await?;
    passport.row.ok_or(ErrorCode::PassportNotFound)?;
    let page = flags_on(service, &request.passport_id, &request.page, |flag| {
        flag.counted
    })
    .await?;
    let flags = page
        .items
        .into_iter()
        .filter_map(|(platform, stored)| public_part(platform, &stored))
        .collect();
    Ok(Flags::builder()
        .flags(flags)
        .maybe_next_cursor(page.next_cursor)
        .build())
}

/// The platforms' own copies of the flags that are wanted.
async fn flags_on(
    service: &Service,
    passport: &PassportId,
    page: &PlatformPage,
    is_wanted: fn(&PassportRating) -> bool,
) -> Result<Page<PlatformId, PlatformRating>> {
    let only_flags = |mut ratings: Vec<(PlatformId, PassportRating)>| async move {
        ratings.retain(|(_, given)| given.rating == Rating::Flag && is_wanted(given));
        Ok(ratings)
    };
    let range = row_keys::ratings_of(passport);
    let found = paging::selected_page(
        service,
        range,
        page.cursor.as_ref(),
        page.size(),
        only_flags,
    )
    .await?;
    let flaggers = found
        .items
        .into_iter()
        .map(|(platform, _)| platform)
        .collect();
    let items = paging::rows_of(service, flaggers, |platform| {
        row_keys::platform_rating(platform, passport)
    })
    .await?;
    Ok(Page {
        items,
        next_cursor: found.next_cursor,
    })
}

/// `None` if the rating is no longer a flag.
fn public_part(platform: PlatformId, stored: &PlatformRating) -> Option<Flag> {
    let flag = Flag::builder()
        .platform_id(platform)
        .flagged_at(DateTime(stored.flagged_at()?))
        .maybe_public_reason(stored.public_reason.clone().filter(|_| stored.counted));
    Some(flag.build())
}
