//! A passport's watchers: the platforms whose visitor it is, and those that rate it +1.

use std::collections::BTreeMap;

use futures_util::future::try_join;
use moltid_shared::trust::Rating;

use crate::domain::activity::Visits;
use crate::domain::rating::PassportRating;
use crate::service::paging::{self, Page};
use crate::service::prelude::*;
use crate::table::{activity_keys, event_keys};

/// It bounds a worker's memory, and how long one event keeps the stream from the others.
const PLATFORMS_IN_A_PAGE: usize = 200;

pub(super) struct Watchers {
    pub platforms: Vec<PlatformId>,
    /// Where the next page starts, unless this is the last.
    pub next: Option<PlatformId>,
}

/// The next watchers in the order of their ids. A page may be empty without being the last.
pub(super) async fn page(
    service: &Service,
    passport: &PassportId,
    after: Option<&PlatformId>,
) -> Result<Watchers> {
    let range = row_keys::ratings_of(passport);
    let raters = paging::page(service, range, after, PLATFORMS_IN_A_PAGE);
    let (raters, visited): (Page<_, PassportRating>, _) =
        try_join(raters, visited(service, passport, after)).await?;

    let mut watches: BTreeMap<PlatformId, bool> = visited.into_iter().collect();
    for (platform, given) in raters.items {
        *watches.entry(platform).or_default() |= given.rating == Rating::Positive;
    }
    // Each list gave its first page, so these are the first of both together.
    let next = watches.keys().nth(PLATFORMS_IN_A_PAGE - 1).cloned();
    let page = watches.into_iter().take(PLATFORMS_IN_A_PAGE);
    let platforms = page.filter_map(|(platform, is_watcher)| is_watcher.then_some(platform));
    Ok(Watchers {
        platforms: platforms.collect(),
        next,
    })
}

/// The next platforms that have a row of its visits, and whether it is still their visitor.
async fn visited(
    service: &Service,
    passport: &PassportId,
    after: Option<&PlatformId>,
) -> Result<Vec<(PlatformId, bool)>> {
    // A space sorts before each character of an id.
    let from = after.map_or(String::new(), |after| format!("{after} "));
    let listed = service.table.list(&event_keys::visits_by(passport), &from);
    let mut platforms = Vec::<PlatformId>::new();
    for entry in listed.first_listed(PLATFORMS_IN_A_PAGE).await? {
        platforms.push(row_keys::id_in(&entry.key.pk)?);
    }
    let key = |platform| activity_keys::visitor(platform, passport);
    let keys = Vec::from_iter(platforms.iter().map(key));
    let is_visitor = |stored: Versioned<Visits>| {
        let visits = stored.row;
        visits.is_some_and(|visits| !visits.are_forgotten(service.now()))
    };
    let rows = service.table.read(keys).await?;
    Ok(Vec::from_iter(
        platforms.into_iter().zip(rows.into_iter().map(is_visitor)),
    ))
}
