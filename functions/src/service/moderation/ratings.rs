//! Ratings. One transaction writes a rating's two copies, adds to its passport's counters, and logs it.

use moltid_shared::time::DateTime;
use moltid_shared::wire::flags::RatingRequest;
use moltid_shared::wire::paging::PassportPage;
use moltid_shared::wire::platform::Attested;
use moltid_shared::wire::ratings::{Attestation, Attestations};

use super::rating_edit::RatingEdit;
use super::visit_check::require_visit;
use crate::domain::rating::{PassportRating, PlatformRating};
use crate::service::access::{Caller, UncheckedKey};
use crate::service::paging::{self, Page};
use crate::service::prelude::*;

/// Sets the caller's one rating of a passport.
pub async fn rate(
    service: &Service,
    key: &UncheckedKey,
    request: &RatingRequest,
) -> Result<Attested> {
    set_rating(service, key, request, service.settings.flags_need_visit).await
}

/// As `rate`, whatever the deployment's setting is.
pub(crate) async fn set_rating(
    service: &Service,
    key: &UncheckedKey,
    request: &RatingRequest,
    flags_need_visit: bool,
) -> Result<Attested> {
    let id = &request.attest.passport_id;
    let attempt = || async {
        let edit = RatingEdit::start(service, key, id).await?;
        let stored = &edit.stored;
        let passport = stored
            .passport
            .row
            .as_ref()
            .ok_or(ErrorCode::PassportNotFound)?;
        let mut new = edit.draft(service.now());
        let was_flag = new.is_flag();
        new.rate(request.attest.rating, service.now());
        if flags_need_visit && new.is_flag() && !was_flag {
            require_visit(service, key, request).await?;
        }

        new.metadata = request
            .attest
            .metadata
            .as_ref()
            .map(|metadata| metadata.as_str().to_owned());
        new.reason = request.reason.clone();
        if new.is_flag() {
            new.public_reason = request.public_reason.clone();
        }
        let tally = passport.tally() + stored.step_to(&new);
        let attested = Attested {
            passport_id: id.clone(),
            platform: edit.caller.id().clone(),
            rating: new.rating,
            trust_score: passport.breakdown(tally).score(),
            abuse_flags: tally.abuse_flags(),
            // A platform from a time of manual approval still waits for it after the setting is opened.
            counted: (service.settings.manual_approval || !new.counted).then_some(new.counted),
        };
        if stored.already_are(&new) {
            return Ok(Change::none(attested));
        }
        let event = Event::Rated {
            from: stored.passport_copy.row.map(|old| old.rating),
            to: new.rating,
        };
        let change = edit.change(service, &new, event, request.reason.as_ref(), attested)?;
        // The agent can keep these rows busy, by solving and by appealing.
        Ok(if new.is_flag() || new.appeal.is_some() {
            change.with_short_backoff()
        } else {
            change
        })
    };
    service.table.transact(attempt).await
}

/// Every platform's rating of a passport.
pub(crate) async fn of_passport(
    service: &Service,
    id: &PassportId,
) -> Result<Vec<(PlatformId, PassportRating)>> {
    let mut ratings = Vec::new();
    for versioned in service.table.query(row_keys::ratings_of(id)).all().await? {
        if let Some(rating) = versioned.row {
            ratings.push((row_keys::id_in(&versioned.key.sk)?, rating));
        }
    }
    Ok(ratings)
}

/// The caller's rating of one passport, as a list of one or none.
pub async fn own_rating(
    service: &Service,
    caller: &Caller,
    passport: &PassportId,
) -> Result<Attestations> {
    let versioned = service
        .table
        .read(&row_keys::platform_rating(caller.id(), passport))
        .await?;
    let attestations = versioned
        .row
        .map(|stored| attestation(passport.clone(), &stored));
    Ok(Attestations::builder()
        .attestations(attestations.into_iter().collect::<Result<_>>()?)
        .build())
}

/// One page of the caller's ratings, in the order of their passport ids.
pub async fn own_ratings(
    service: &Service,
    caller: &Caller,
    page: &PassportPage,
) -> Result<Attestations> {
    let range = row_keys::ratings_by(caller.id());
    let Page { items, next_cursor } =
        paging::page(service, range, page.cursor.as_ref(), page.size()).await?;
    let attestations = items
        .into_iter()
        .map(|(id, stored)| attestation(id, &stored));
    Ok(Attestations::builder()
        .attestations(attestations.collect::<Result<_>>()?)
        .maybe_next_cursor(next_cursor)
        .build())
}

/// A rating as the API shows it.
pub(crate) fn attestation(passport_id: PassportId, stored: &PlatformRating) -> Result<Attestation> {
    let metadata = stored
        .metadata
        .as_deref()
        .map(serde_json::from_str)
        .transpose()
        .map_err(|_| Error::failed("reading a row", "its metadata is not JSON"))?;
    Ok(Attestation::builder()
        .passport_id(passport_id)
        .rating(stored.rating)
        .maybe_metadata(metadata)
        .updated_at(DateTime(stored.updated_at))
        .maybe_public_reason(stored.public_reason.clone())
        .build())
}
