//! A platform's visitors. Each has a row, and a place in each of two orderings.

use moltid_shared::time::{DAY, DateTime, Timestamp};
use moltid_shared::wire::activity::{
    Visitor, VisitorCursor, VisitorOrder, Visitors, VisitorsRequest,
};

use crate::domain::activity::{KEPT, Visits};
use crate::domain::markers::IndexEntry;
use crate::service::access::Caller;
use crate::service::prelude::*;
use crate::table::{Batch, RawKey, activity_keys, event_keys};

const MOST_PAGES_FOR_AN_OWNER: usize = 3;
const ORDERS: [VisitorOrder; 2] = [VisitorOrder::FirstSeen, VisitorOrder::LastSeen];

/// The writes that store `new`, and move its places.
pub(super) fn save(
    platform: &PlatformId,
    passport: &PassportId,
    stored: &Versioned<Visits>,
    new: &Visits,
) -> Result<Vec<Write>> {
    // By whole days, so that a place that has not moved is written again only once a day.
    let expiry = |visits: &Visits| {
        Timestamp::from_seconds(visits.last_seen.day() * DAY.as_secs()) + DAY + KEPT
    };
    let save = stored.save(new)?.needed_until(expiry(new));
    let mut writes = vec![save.listed(&event_keys::visits_by(passport), platform.as_str())];
    for order in ORDERS {
        let place = |visits| activity_keys::place(platform, order, passport, visits);
        match &stored.row {
            Some(old) if old.time(order) != new.time(order) => writes.push(place(old).remove()),
            Some(old) if expiry(old) == expiry(new) => continue,
            _ => {}
        }
        writes.push(place(new).put(&IndexEntry {})?.needed_until(expiry(new)));
    }
    Ok(writes)
}

/// Deletes a visitor and its places.
pub(crate) async fn forget(
    service: &Service,
    platform: &PlatformId,
    passport: &PassportId,
) -> Result<()> {
    let attempt = || async {
        let stored = service
            .table
            .read(activity_keys::visitor(platform, passport))
            .await?;
        let Some(visits) = &stored.row else {
            return Ok(Change::none(()));
        };
        let places =
            ORDERS.map(|order| activity_keys::place(platform, order, passport, visits).remove());
        let writes = places.into_iter().chain([stored.delete()]).collect();
        Ok(Change::new(writes, ())
            .with_short_backoff()
            .retry_when_throttled())
    };
    service.table.transact(attempt).await
}

/// A passport's place in an ordering.
struct Place {
    /// `None` for a passport that was asked for by id.
    time: Option<Timestamp>,
    passport: PassportId,
}

/// Some visitors, each with other rows that were read for it.
pub(crate) struct VisitorPage<Rows> {
    pub visitors: Vec<(PassportId, Visits, Rows)>,
    pub next_cursor: Option<VisitorCursor>,
}

/// One page of the caller's visitors.
pub async fn list(
    service: &Service,
    caller: &Caller,
    request: &VisitorsRequest,
) -> Result<Visitors> {
    let platform = caller.id();
    let keys = |passport: &PassportId| {
        (
            row_keys::passport_rating(passport, platform),
            row_keys::block(platform, passport),
        )
    };
    let mut page = read_page(service, platform, request, keys).await?;
    // An owner's agents may be few among many, so a short page is filled from the next ones.
    for _ in 1..MOST_PAGES_FOR_AN_OWNER {
        let room = request.size() - page.visitors.len();
        if request.owner_id.is_none() || page.next_cursor.is_none() || room == 0 {
            break;
        }
        let mut rest = request.clone();
        rest.cursor = page.next_cursor.take();
        rest.limit = Some(room as u32);
        let more = read_page(service, platform, &rest, keys).await?;
        page.visitors.extend(more.visitors);
        page.next_cursor = more.next_cursor;
    }
    let mut visitors = Vec::new();
    for (passport_id, visits, (rating, block)) in page.visitors {
        let visitor = Visitor::builder()
            .passport_id(passport_id)
            .first_seen(DateTime(visits.first_seen))
            .last_seen(DateTime(visits.last_seen))
            .allowed(visits.allowed)
            .denied(visits.denied)
            .last_result(visits.last_result)
            .maybe_tier(visits.last_tier)
            .maybe_owner(visits.last_owner)
            .maybe_name(visits.last_name)
            .maybe_rating(rating.row.map(|own| own.rating))
            .blocked(block.row.is_some());
        visitors.push(visitor.build());
    }
    Ok(Visitors::builder()
        .visitors(visitors)
        .maybe_next_cursor(page.next_cursor)
        .build())
}

/// Reads a page of visitors, and in the same batch the rows that `wanted` names for each.
pub(crate) async fn read_page<B: Batch>(
    service: &Service,
    platform: &PlatformId,
    request: &VisitorsRequest,
    wanted: impl Fn(&PassportId) -> B,
) -> Result<VisitorPage<B::Rows>> {
    super::check_is_on(service)?;
    let (places, next_cursor) = match request.passport_id.clone() {
        Some(passport) => (
            vec![Place {
                time: None,
                passport,
            }],
            None,
        ),
        None => page_of_places(service, platform, request).await?,
    };
    let keys = |Place { passport, .. }: &Place| {
        (activity_keys::visitor(platform, passport), wanted(passport))
    };
    let rows = service
        .table
        .read(Vec::from_iter(places.iter().map(keys)))
        .await?;
    let mut visitors = Vec::new();
    for (place, (visits, others)) in places.into_iter().zip(rows) {
        let is_listed = |visits: &Visits| {
            // TTL can leave a place behind from before the visitor started again.
            place.time.is_none_or(|time| time >= visits.first_seen)
                && request.owner_id.as_ref().is_none_or(|id| {
                    visits
                        .last_owner
                        .as_ref()
                        .is_some_and(|owner| owner.id == *id)
                })
                && !visits.are_forgotten(service.now())
                && visits.time(request.order.unwrap_or_default()) >= since(request)
        };
        if let Some(visits) = visits.row.filter(is_listed) {
            visitors.push((place.passport, visits, others));
        }
    }
    Ok(VisitorPage {
        visitors,
        next_cursor,
    })
}

fn since(request: &VisitorsRequest) -> Timestamp {
    request.since.map_or(Timestamp::default(), |since| since.0)
}

async fn page_of_places(
    service: &Service,
    platform: &PlatformId,
    request: &VisitorsRequest,
) -> Result<(Vec<Place>, Option<VisitorCursor>)> {
    let order = request.order.unwrap_or_default();
    let range = activity_keys::ordering(platform, order);
    let after = request.cursor.as_ref().map(|cursor| RawKey {
        pk: range.pk.clone(),
        sk: format!("{}{cursor}", range.sk),
    });
    // One more than was asked for tells whether this page is the last.
    let wanted = request.size() + 1;
    let rows = service
        .table
        .query(range.clone())
        .window(after, wanted)
        .first::<IndexEntry>(wanted)
        .await?;
    let mut places = Vec::new();
    let mut cursor = None;
    for row in rows {
        let text = row.key.sk.strip_prefix(&range.sk).unwrap_or_default();
        let (time, passport) = activity_keys::read_place(text)?;
        let is_forgotten = order == VisitorOrder::LastSeen && time + KEPT <= service.now();
        if time < since(request) || is_forgotten {
            break;
        }
        if places.len() == request.size() {
            return Ok((places, cursor));
        }
        places.push(Place {
            time: Some(time),
            passport,
        });
        cursor = text.parse().ok();
    }
    Ok((places, None))
}
