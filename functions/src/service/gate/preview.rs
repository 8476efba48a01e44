//! Decides a page of a platform's visitors twice, under its stored settings and under others, and writes nothing.

use moltid_shared::wire::activity::VisitorsRequest;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::tiers::preview::{Preview, PreviewChange, PreviewRequest, PreviewResult};

use super::policy::PolicyCheck;
use crate::domain::decision::{Credential, Decision};
use crate::service::access::{UncheckedKey, read_as_platform_live};
use crate::service::activity::visitors;
use crate::service::prelude::*;

/// Each trusted platform is a row for each visitor, so a long list of them makes the pages shorter.
const MOST_RATINGS_READ: usize = 400;

pub async fn preview(
    service: &Service,
    key: &UncheckedKey,
    request: &PreviewRequest,
) -> Result<Preview> {
    let (caller, _, ()) = read_as_platform_live(service, key, ()).await?;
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
        )
    };
    let page = visitors::read_page(service, caller.id(), &latest.build(), keys).await?;

    let checked = page.visitors.len() as u32;
    let now = service.now();
    let mut changes = Vec::new();
    for (id, visits, (passport, rows_before, rows_after)) in page.visitors {
        let credential = Credential::Supposed(visits.last_shown);
        let agent = (&id, passport.row.as_ref());
        let before = describe(before.decide(credential, agent, rows_before, now));
        let after = describe(after.decide(credential, agent, rows_after, now));
        if before != after {
            changes.push(
                PreviewChange::builder()
                    .passport_id(id)
                    .before(before)
                    .after(after)
                    .build(),
            );
        }
    }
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
