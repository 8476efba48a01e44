//! Decides a page of a platform's visitors twice, under its stored settings and under others, and writes nothing.

use futures_util::{StreamExt, TryStreamExt, stream};
use moltid_shared::wire::activity::VisitorsRequest;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::tiers::preview::{Preview, PreviewChange, PreviewRequest, PreviewResult};

use super::ownership;
use super::policy::PolicyCheck;
use crate::domain::activity::Visits;
use crate::domain::decision::{Credential, Decision};
use crate::service::access::{UncheckedKey, read_as_platform_live};
use crate::service::activity::visitors;
use crate::service::owners;
use crate::service::prelude::*;

/// Each trusted platform is a row for each visitor, so a long list of them makes the pages shorter.
const MOST_RATINGS_READ: usize = 400;
/// An owned visitor can need two more reads.
const VISITORS_AT_ONCE: usize = 16;

pub async fn preview(
    service: &Service,
    key: &UncheckedKey,
    request: &PreviewRequest,
) -> Result<Preview> {
    let (caller, _, ()) = read_as_platform_live(service, key, ()).await?;
    owners::check_tiers(request.tiers.iter().flatten())?;
    let stored = caller.platform();
    let mut tried = stored.clone();
    tried.policy = request.policy.clone().unwrap_or(tried.policy);
    tried.tiers = request.tiers.clone().unwrap_or(tried.tiers);
    let [before, after] = [stored, &tried]
        .map(|settings| PolicyCheck::new(caller.id(), Some(settings), &Policy::default()));

    let trusted = [stored, &tried]
        .into_iter()
        .flat_map(|settings| &settings.policy.trusted_platforms)
        .flatten();
    let size = request
        .size()
        .min(MOST_RATINGS_READ / (trusted.count() + 1));
    let latest = VisitorsRequest::builder()
        .limit(size as u32)
        .maybe_cursor(request.cursor.clone());
    let keys = |passport: &PassportId| {
        (
            row_keys::passport(passport),
            before.keys(passport),
            after.keys(passport),
            ownership::likely_keys(service, before.blocker(), passport),
        )
    };
    let page = visitors::read_page(service, caller.id(), &latest.build(), keys).await?;

    let checked = page.visitors.len() as u32;
    let now = service.now();
    let (before, after) = (&before, &after);
    let decide_twice = |(id, visits, (passport, rows_before, rows_after, likely)): (
        PassportId,
        Visits,
        (Versioned<Passport>, _, _, _),
    )| async move {
        let credential = Credential::Supposed(visits.last_shown);
        let agent = (&id, passport.row.as_ref());
        let ownership = ownership::complete(service, before.blocker(), agent, likely).await?;
        let change = PreviewChange::builder()
            .before(describe(before.decide(
                credential,
                agent,
                rows_before,
                &ownership,
                now,
            )))
            .after(describe(
                after.decide(credential, agent, rows_after, &ownership, now),
            ));
        Ok::<_, Error>(change.passport_id(id).build())
    };
    let decided = stream::iter(page.visitors)
        .map(decide_twice)
        .buffered(VISITORS_AT_ONCE);
    let mut changes: Vec<_> = decided.try_collect().await?;
    changes.retain(|change| change.before != change.after);
    Ok(Preview::builder()
        .checked(checked)
        .changes(changes)
        .maybe_next_cursor(page.next_cursor)
        .build())
}

fn describe(decision: Decision) -> PreviewResult {
    match decision {
        Ok(admitted) => PreviewResult::builder()
            .allowed(true)
            .maybe_tier(admitted.facts.tier)
            .build(),
        Err(denied) => PreviewResult::builder()
            .allowed(false)
            .denial_code(denied.reason.code())
            .build(),
    }
}
