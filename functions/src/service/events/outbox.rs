//! The writes that put a change's events in the outbox.

use moltid_shared::time::PreciseTime;
use moltid_shared::wire::events::{EventData, EventType, FeedEvent};

use crate::domain::feed::KEPT;
use crate::domain::feed::drafts::{self, Draft};
use crate::domain::feed::outgoing::{Outgoing, Source, Step};
use crate::random;
use crate::service::prelude::*;
use crate::table::event_keys;

/// For `account`, and for the watchers of each event's passport. `None` if there is no event.
pub(crate) fn add(
    service: &Service,
    source: Source,
    account: Option<&PlatformId>,
    drafts: Vec<Draft>,
) -> Result<Option<Write>> {
    if drafts.is_empty() {
        return Ok(None);
    }
    let outgoing = Outgoing {
        events: drafts.into_iter().map(with_id).collect::<Result<_>>()?,
        source,
        account: account.cloned(),
        step: Step::Start,
    };
    create(service, &outgoing).map(Some)
}

/// For what an account has done itself.
pub(crate) fn add_own(
    service: &Service,
    account: &PlatformId,
    drafts: Vec<Draft>,
) -> Result<Option<Write>> {
    let source = Source::Account(account.clone());
    add(service, source, Some(account), drafts)
}

/// For whatever `source` has changed of a passport. Call it before `new` is saved.
pub(crate) fn add_for_passport(
    service: &Service,
    source: Source,
    stored: &Versioned<Passport>,
    new: &mut Passport,
) -> Result<Option<Write>> {
    let old = stored.row.as_ref().ok_or(ErrorCode::PassportNotFound)?;
    let id = row_keys::id_in(&stored.key.pk)?;
    let drafts = drafts::of_passport(&id, (old, new), &source, service.now());
    add(service, source, old.account().or(new.account()), drafts)
}

/// Each row has a new key, since only an insert starts the worker.
pub(super) fn create(service: &Service, outgoing: &Outgoing) -> Result<Write> {
    create_at(service, &new_key()?, outgoing)
}

/// A row that tells no one. Once it is gone, the worker has taken it.
pub(crate) fn probe(service: &Service) -> Result<(Key<Outgoing>, Write)> {
    let test = Draft {
        kind: EventType::WebhookTest,
        at: service.now(),
        data: EventData::default(),
    };
    by_operator(service, None, test)
}

/// One event of the operator's, and the key of its row.
pub(crate) fn by_operator(
    service: &Service,
    account: Option<&PlatformId>,
    draft: Draft,
) -> Result<(Key<Outgoing>, Write)> {
    let outgoing = Outgoing {
        events: vec![with_id(draft)?],
        source: Source::Operator,
        account: account.cloned(),
        step: Step::Start,
    };
    let key = new_key()?;
    let write = create_at(service, &key, &outgoing)?;
    Ok((key, write))
}

fn new_key() -> Result<Key<Outgoing>> {
    Ok(event_keys::outgoing(&random::hex::<16>()?))
}

fn create_at(service: &Service, key: &Key<Outgoing>, outgoing: &Outgoing) -> Result<Write> {
    let now = service.now();
    let list = event_keys::one_of_lists(event_keys::OUTBOX, now);
    let order = [now, outgoing.time()].map(row_keys::time_order).join("#");
    let write = key.create(outgoing)?;
    Ok(write.listed(&list, &order).needed_until(now + KEPT))
}

fn with_id(Draft { kind, at, data }: Draft) -> Result<FeedEvent> {
    Ok(FeedEvent::builder()
        .id(format!("evt_{}", random::hex::<16>()?))
        .kind(kind)
        .timestamp(PreciseTime(at))
        .data(data)
        .build())
}
