//! Lists the outbox, which holds the events that the stream has not delivered.

use std::ops::ControlFlow;

use futures_util::future::join_all;
use moltid_shared::time::DateTime;
use moltid_shared::wire::events::FeedEvent;
use serde::Serialize;

use crate::domain::feed::outgoing::{Outgoing, Step};
use crate::service::events::backlog::{OldestFirst, due_at};
use crate::service::prelude::*;
use crate::table::{Listed, event_keys};

const READS_AT_ONCE: usize = 32;

#[derive(Debug, Serialize)]
pub struct Undelivered {
    /// Its partition key, which the workers' log gives too.
    pub row: String,
    pub since: DateTime,
    pub account: Option<PlatformId>,
    /// Whom it tells next: `account` or `watchers`.
    pub next_step: Option<&'static str>,
    pub events: Vec<FeedEvent>,
    /// Why the row could not be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

/// Oldest first. A row that cannot be read is listed with its error, since it may be the one that the operator seeks.
pub async fn each(
    service: &Service,
    mut visit: impl FnMut(Undelivered) -> ControlFlow<()>,
) -> Result<()> {
    let mut outbox = OldestFirst::new(service, event_keys::OUTBOX);
    loop {
        let mut reads = Vec::new();
        while reads.len() < READS_AT_ONCE
            && let Some(entry) = outbox.next().await?
        {
            reads.push(describe(service, entry));
        }
        if reads.is_empty() {
            return Ok(());
        }
        let mut rows = join_all(reads).await.into_iter().flatten();
        if rows.try_for_each(&mut visit).is_break() {
            return Ok(());
        }
    }
}

/// `None` if it has been delivered since the index listed it.
async fn describe(service: &Service, entry: Listed) -> Option<Undelivered> {
    let mut described = Undelivered {
        row: entry.key.pk.clone(),
        since: DateTime(due_at(&entry)),
        account: None,
        next_step: None,
        events: Vec::new(),
        error: None,
    };
    match service.table.read(Key::<Outgoing>::from(entry.key)).await {
        Ok(stored) => {
            let outgoing = stored.row?;
            described.next_step = Some(match outgoing.step {
                Step::Start | Step::Release => "account",
                Step::Watchers { .. } => "watchers",
            });
            described.account = outgoing.account;
            described.events = outgoing.events;
        }
        Err(failure) => described.error = Some(failure.to_string()),
    }
    Some(described)
}
