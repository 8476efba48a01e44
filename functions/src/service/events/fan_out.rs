//! Copies an event from the outbox to the feeds, a step at a time.
//!
//! A step tells some accounts, which is idempotent. Then one transaction replaces its row with the next step's.

use futures_util::{StreamExt, stream};
use moltid_shared::wire::events::{EventType, FeedEvent};

use super::limits::LimitKeys;
use super::{feeds, outbox, watchers, webhooks};
use crate::aws::mail::is_sent;
use crate::dependencies::FanOut;
use crate::domain::feed::flow::EVENTS_AN_HOUR;
use crate::domain::feed::outgoing::{Outgoing, Step, watched_passport};
use crate::service::notices;
use crate::service::prelude::*;
use crate::table::event_keys;

const FEEDS_AT_ONCE: usize = 16;

/// Takes the step that the row at this key names. A row that is gone has been done.
pub async fn take_step(with: &FanOut, pk: &str, sk: &str) -> Result<()> {
    let service = &with.service;
    let key = Key::<Outgoing>::new(pk, sk);
    let attempt = || async {
        let stored = service.table.read(&key).await?;
        let Some(outgoing) = &stored.row else {
            return Ok(Change::none(()));
        };
        let mut writes = match (outgoing.events.as_slice(), &outgoing.step) {
            ([event], Step::Start) => start(with, outgoing, event).await?,
            ([event], Step::Watchers { after }) => {
                tell_watchers(with, outgoing, event, after.as_ref()).await?
            }
            ([event], Step::Release) => {
                tell_account(with, outgoing, event).await?;
                Vec::new()
            }
            _ => split(service, outgoing)?,
        };
        writes.push(stored.delete());
        Ok(Change::new(writes, ()))
    };
    service.table.transact(attempt).await
}

fn split(service: &Service, outgoing: &Outgoing) -> Result<Vec<Write>> {
    let alone = |event: &FeedEvent| {
        let mut row = outgoing.clone();
        row.events = vec![event.clone()];
        outbox::create(service, &row)
    };
    outgoing.events.iter().map(alone).collect()
}

async fn start(with: &FanOut, outgoing: &Outgoing, event: &FeedEvent) -> Result<Vec<Write>> {
    let service = &with.service;
    tell_account(with, outgoing, event).await?;
    mail_owner_of_flag(with, outgoing, event).await?;
    if watched_passport(event).is_none() {
        return Ok(Vec::new());
    }
    let next = outgoing.at_step(Step::Watchers { after: None });
    let Some(keys) = LimitKeys::to_watchers(&outgoing.source, event) else {
        return Ok(vec![outbox::create(service, &next)?]);
    };
    let limit = service.table.read(keys).await?;
    let mut admission = limit.admit(&next, EVENTS_AN_HOUR, service.now())?;
    if admission.goes_now {
        admission.writes.push(outbox::create(service, &next)?);
    }
    Ok(admission.writes)
}

async fn tell_account(with: &FanOut, outgoing: &Outgoing, event: &FeedEvent) -> Result<()> {
    match &outgoing.account {
        Some(account) => tell(with, account, outgoing, event).await,
        None => Ok(()),
    }
}

async fn tell_watchers(
    with: &FanOut,
    outgoing: &Outgoing,
    event: &FeedEvent,
    after: Option<&PlatformId>,
) -> Result<Vec<Write>> {
    let Some(passport) = watched_passport(event) else {
        return Ok(Vec::new());
    };
    let mut page = watchers::page(&with.service, passport, after).await?;
    let platforms = &mut page.platforms;
    platforms.retain(|platform| Some(platform) != outgoing.account.as_ref());
    if let Some(rater) = &event.data.platform_id {
        platforms.retain(|platform| platform != rater);
        *platforms = that_count(&with.service, platforms, rater).await?;
    }
    let outcomes: Vec<_> = stream::iter(page.platforms)
        .map(|platform| async move { tell(with, &platform, outgoing, event).await })
        .buffer_unordered(FEEDS_AT_ONCE)
        .collect()
        .await;
    outcomes.into_iter().collect::<Result<()>>()?;
    let next = page.next.map(|last| Step::Watchers { after: Some(last) });
    let create = |step| outbox::create(&with.service, &outgoing.at_step(step));
    next.into_iter().map(create).collect()
}

/// Those of `platforms` whose `trusted_platforms` count `rater`.
async fn that_count(
    service: &Service,
    platforms: &[PlatformId],
    rater: &PlatformId,
) -> Result<Vec<PlatformId>> {
    let keys = Vec::from_iter(platforms.iter().map(row_keys::platform_summary));
    let summaries = service.table.read(keys).await?;
    let mut counting = Vec::new();
    for (platform, summary) in platforms.iter().zip(summaries) {
        let trusted = summary.row.and_then(|row| row.policy.trusted_platforms);
        if trusted.is_none_or(|trusted| trusted.contains(rater)) {
            counting.push(platform.clone());
        }
    }
    Ok(counting)
}

/// An event that the feed has already is queued again, since the try that added it may have stopped before that.
async fn tell(
    with: &FanOut,
    account: &PlatformId,
    outgoing: &Outgoing,
    event: &FeedEvent,
) -> Result<()> {
    let is_test = event.kind == EventType::WebhookTest;
    if is_test || feeds::add(&with.service, account, outgoing, event).await? {
        webhooks::queue(with, account, event).await?;
    }
    Ok(())
}

async fn mail_owner_of_flag(with: &FanOut, outgoing: &Outgoing, event: &FeedEvent) -> Result<()> {
    let is_news =
        event.kind == EventType::PassportFlagged && event.data.platform_id != outgoing.account;
    let Some(account) = outgoing.account.as_ref().filter(|_| is_news) else {
        return Ok(());
    };
    let notice = event_keys::flag_notice(account);
    if let Some(address) = notices::claim(&with.service, account, notice).await? {
        is_sent(with.mailer.send_flag_notice(&address, account).await);
    }
    Ok(())
}
