//! Adds to an account's feed, and reads it.

use moltid_shared::roles::Role;
use moltid_shared::wire::events::{EventCursor, Events, EventsRequest, FeedEvent};

use super::limits::LimitKeys;
use crate::domain::feed::flow::{EVENTS_AN_HOUR, OWN_EVENTS_AN_HOUR};
use crate::domain::feed::outgoing::{Outgoing, Source, Step};
use crate::domain::feed::{FeedEntry, KEPT, Receipt};
use crate::service::access::Caller;
use crate::service::prelude::*;
use crate::table::{Pages, RawKey, event_keys};

/// It bounds what a request costs when most events are not for its key.
const MOST_QUERIES: usize = 10;
/// A change of settings can be over 100 KB, and Lambda's limit for an answer is 6 MB.
const FULL_PAGE_BYTES: usize = 1 << 20;

/// Adds the event once, however often it is called. `false` means that a rate limit has held it.
pub(super) async fn add(
    service: &Service,
    account: &PlatformId,
    outgoing: &Outgoing,
    event: &FeedEvent,
) -> Result<bool> {
    let mut later = outgoing.at_step(Step::Release);
    later.account = Some(account.clone());
    let most = match &outgoing.source {
        Source::Account(source) if source == account => OWN_EVENTS_AN_HOUR,
        _ => EVENTS_AN_HOUR,
    };
    let attempt = || async {
        let limit_keys = LimitKeys::to_feed(account, &outgoing.source, event);
        let wanted = (
            event_keys::feed_end(account),
            event_keys::receipt(&event.id, account),
            limit_keys.filter(|_| outgoing.step != Step::Release),
        );
        let (end, receipt, limit) = service.table.read(wanted).await?;
        if receipt.row.is_some() {
            return Ok(Change::none(true));
        }
        let now = service.now();
        let mut writes = Vec::new();
        if let Some(limit) = limit {
            let admission = limit.admit(&later, most, now)?;
            if !admission.goes_now {
                return Ok(Change::new(admission.writes, false));
            }
            writes = admission.writes;
        }
        let old_end = end.row.unwrap_or_default();
        let new_end = old_end.next(now);
        let entry = FeedEntry {
            event: event.clone(),
        };
        let create = event_keys::feed_entry(account, new_end.last_place).create(&entry)?;
        writes.extend([
            create.needed_until(now + KEPT),
            receipt.save(&Receipt {})?.needed_until(now + KEPT),
            end.save(&new_end)?,
            // A transaction's rows appear one by one. A reader must not see this entry before the last, and skip that.
            event_keys::feed_entry(account, old_end.last_place).check_not_being_written(),
        ]);
        Ok(Change::new(writes, true).reread_on_conflict())
    };
    service.table.transact(attempt).await
}

/// One page of the caller's feed.
pub async fn read(service: &Service, caller: &Caller, request: &EventsRequest) -> Result<Events> {
    let is_newest_first = request.newest_first.unwrap_or(false);
    let is_admin = caller.key().role == Role::Admin;
    let kept_millis = KEPT.as_secs() * 1_000;
    let expired = EventCursor::at(service.now().millis().saturating_sub(kept_millis));
    let mut cursor = request.cursor.clone();
    let start = if is_newest_first {
        cursor.as_ref()
    } else {
        Some((&*cursor.get_or_insert(EventCursor::at(0))).max(&expired))
    };
    let mut pages = entries_after(service, caller.id(), start, request);

    let mut events = Vec::new();
    let mut bytes = 0;
    let mut first_place = None;
    let mut has_more = true;
    'queries: for _ in 0..MOST_QUERIES {
        for stored in pages.next::<FeedEntry>().await?.unwrap_or_default() {
            let place: EventCursor = stored.key.sk.parse().or(Err(no_place()))?;
            if place <= expired {
                has_more = false;
                break 'queries;
            }
            if events.len() == request.size() || bytes >= FULL_PAGE_BYTES {
                break 'queries;
            }
            let event = stored.row.map(|entry| entry.event);
            if let Some(event) = event.filter(|event| is_admin || !event.kind.is_for_admins()) {
                bytes += serde_json::to_vec(&event).map_or(0, |json| json.len());
                events.push(event);
            }
            first_place.get_or_insert(place.clone());
            cursor = Some(place);
        }
        if pages.has_ended() {
            has_more = false;
            break;
        }
    }
    let starts_at_newest = is_newest_first && request.cursor.is_none();
    Ok(Events::builder()
        .events(events)
        .maybe_next_cursor(cursor.filter(|_| has_more || !is_newest_first))
        .has_more(has_more)
        .maybe_follow_cursor(starts_at_newest.then(|| first_place.unwrap_or(expired)))
        .build())
}

fn entries_after(
    service: &Service,
    account: &PlatformId,
    cursor: Option<&EventCursor>,
    request: &EventsRequest,
) -> Pages {
    let range = event_keys::feed(account);
    let after = cursor.map(|cursor| RawKey {
        pk: range.pk.clone(),
        sk: cursor.to_string(),
    });
    // One more than was asked for tells whether this page is the last.
    let pages = service.table.query(range).window(after, request.size() + 1);
    pages.descending(request.newest_first.unwrap_or(false))
}

fn no_place() -> Error {
    Error::failed("reading a row", "its key holds no place")
}
