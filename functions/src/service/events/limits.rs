//! Keeps one account or agent from filling a feed, or the outbox: what is over its limit is held for a later hour.

use moltid_shared::time::Timestamp;
use moltid_shared::wire::events::FeedEvent;

use crate::domain::feed::KEPT;
use crate::domain::feed::flow::Flow;
use crate::domain::feed::outgoing::{Outgoing, Source, subject};
use crate::service::prelude::*;
use crate::table::{batch, event_keys};

batch! {
    /// One limit, and the event that it holds on one subject.
    LimitKeys -> LimitRows {
        flow: Key<Flow>,
        held: Key<Outgoing>,
    }
}

pub(super) struct Admission {
    pub goes_now: bool,
    pub writes: Vec<Write>,
}

impl LimitKeys {
    /// From `source` to one feed. `None` if the source has no limit.
    pub fn to_feed(account: &PlatformId, source: &Source, event: &FeedEvent) -> Option<Self> {
        Self::new(account.as_str(), source, event)
    }

    /// From `source` to all the watchers of the event's subject. Without it, each cheap request to turn a flag on or
    /// off would cost a write for each watcher.
    pub fn to_watchers(source: &Source, event: &FeedEvent) -> Option<Self> {
        Self::new(&subject(event), source, event)
    }

    fn new(target: &str, source: &Source, event: &FeedEvent) -> Option<Self> {
        let name = format!("{target}#{}", source.limited_as()?);
        Some(Self {
            flow: event_keys::flow(&name),
            held: event_keys::held(&name, &subject(event)),
        })
    }
}

impl LimitRows {
    /// Counts an event. If it is over the limit, `later` is what is held for it.
    pub(super) fn admit(&self, later: &Outgoing, limit: u32, now: Timestamp) -> Result<Admission> {
        let mut flow = self.flow.row.clone().unwrap_or_default();
        let save_flow = |flow: &Flow| {
            let write = self.flow.save(flow);
            write.map(|write| write.needed_until(flow.needed_until()))
        };
        let held = self.held.row.as_ref();
        let replaces_held = held.is_some_and(|held| held.time() <= later.time());
        let goes_now = flow.admit(limit, now);
        let mut writes = Vec::new();
        if goes_now {
            writes.push(save_flow(&flow)?);
            writes.extend(replaces_held.then(|| self.held.delete()));
        } else if replaces_held {
            writes.push(self.held.save(later)?);
        } else if held.is_none()
            && let Some(due) = flow.book(limit, now)
        {
            let list = event_keys::one_of_lists(event_keys::HELD, now);
            let hold = self.held.save(later)?.needed_until(due + KEPT);
            writes.push(hold.listed(&list, &row_keys::time_order(due)));
            writes.push(save_flow(&flow)?);
        }
        Ok(Admission { goes_now, writes })
    }
}
