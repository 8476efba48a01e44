//! Sends a batch of queued events to their webhooks, all at once, and records how that went.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::wire::events::{LastDelivery, WebhookStatus};

use super::webhooks::WebhookKeys;
use crate::aws::mail::is_sent;
use crate::aws::queue::Message;
use crate::dependencies::Courier;
use crate::domain::feed::webhook::{Delivery, Endpoint, is_success};
use crate::service::prelude::*;

struct Queued<'a> {
    message: &'a Message,
    delivery: Delivery,
}

struct Try {
    queued_at: Timestamp,
    outcome: LastDelivery,
    took: Duration,
}

/// Gives the messages that must stay in the queue.
pub async fn deliver<'a>(with: &Courier, messages: &'a [Message]) -> Vec<&'a Message> {
    let mut staying = Vec::new();
    let mut by_account: BTreeMap<PlatformId, Vec<Queued<'a>>> = BTreeMap::new();
    for message in messages {
        match serde_json::from_str::<Delivery>(&message.body) {
            Ok(delivery) => {
                let batch = by_account.entry(delivery.account.clone()).or_default();
                batch.push(Queued { message, delivery });
            }
            // It ends among the dead letters.
            Err(_) => {
                tracing::error!(unreadable_message = message.message_id);
                staying.push(message);
            }
        }
    }
    let sendings = Vec::from_iter(
        by_account
            .iter()
            .map(|(account, batch)| deliver_to(with, account, batch)),
    );
    for (batch, outcome) in by_account.values().zip(join_all(sendings).await) {
        match outcome {
            Ok(messages) => staying.extend(messages),
            Err(error) => {
                tracing::error!(delivery_failed = error.to_string());
                staying.extend(batch.iter().map(|queued| queued.message));
            }
        }
    }
    staying
}

async fn deliver_to<'a>(
    with: &Courier,
    account: &PlatformId,
    batch: &[Queued<'a>],
) -> Result<Vec<&'a Message>> {
    let service = &with.service;
    let wanted = (
        WebhookKeys::of(account),
        row_keys::platform_summary(account),
    );
    let (rows, summary) = service.table.read(wanted).await?;
    let summary = summary.row.filter(|account| !account.suspended);
    let Some((endpoint, summary)) = rows.endpoint().zip(summary) else {
        return Ok(Vec::new());
    };
    let state = rows.state();
    let mut batch = Vec::from_iter(batch);
    batch.retain(|Queued { delivery, .. }| {
        delivery.endpoint_id == endpoint.id && endpoint.is_sent(&delivery.event.kind, &state)
    });
    if batch.is_empty() {
        return Ok(Vec::new());
    }
    if let Some(wait) = state.wait_for_room(service.now()) {
        return Ok(put_off(with, batch, wait).await);
    }

    let seed = with.seed.read(service.now()).await?;
    let posts = Vec::from_iter(
        batch
            .iter()
            .map(|queued| post(with, endpoint, &seed, &queued.delivery)),
    );
    let tries: Vec<Try> = join_all(posts).await.into_iter().collect::<Result<_>>()?;
    if record(service, account, endpoint, &tries).await? {
        if let Some(address) = &summary.address {
            is_sent(with.mailer.send_webhook_disabled(address, account).await);
        }
        return Ok(Vec::new());
    }
    let tried = batch.into_iter().zip(&tries);
    let failed = tried.filter(|(_, tried)| !is_success(&tried.outcome));
    let failed = failed.map(|(queued, _)| queued).collect();
    Ok(put_off(with, failed, Duration::ZERO).await)
}

async fn post(with: &Courier, endpoint: &Endpoint, seed: &str, delivery: &Delivery) -> Result<Try> {
    let now = with.service.now();
    let secrets = endpoint.secrets(seed, now);
    let started = Instant::now();
    let request = with.sender.sign(&delivery.event, &secrets, now)?;
    let answer = with.sender.post(&endpoint.url, request).await;
    let outcome = LastDelivery::builder()
        .at(DateTime(with.service.now()))
        .maybe_status(answer.ok().map(u32::from))
        .maybe_error(answer.err().map(str::to_owned));
    Ok(Try {
        queued_at: delivery.queued_at,
        outcome: outcome.build(),
        took: started.elapsed(),
    })
}

/// Says whether to mail the account that these tries have disabled its webhook.
async fn record(
    service: &Service,
    account: &PlatformId,
    endpoint: &Endpoint,
    tries: &[Try],
) -> Result<bool> {
    let attempt = || async {
        let rows = service.table.read(WebhookKeys::of(account)).await?;
        let is_current = rows.endpoint().is_some_and(|now| now.id == endpoint.id);
        let mut state = rows.state();
        for tried in tries {
            state.charge(tried.took, service.now());
            if is_current {
                state.record(endpoint, tried.queued_at, &tried.outcome);
            }
        }
        let [was_disabled, is_disabled] = [&rows.state(), &state]
            .map(|state| state.health_of(endpoint).status == WebhookStatus::Disabled);
        let is_to_be_mailed = is_disabled && !was_disabled && state.admit_mail(service.now());
        Ok(Change::new(vec![rows.state.save(&state)?], is_to_be_mailed))
    };
    service.table.transact(attempt).await
}

/// Hides each message until its next try, and for `at_least`. Gives those that have one.
async fn put_off<'a>(
    with: &Courier,
    batch: Vec<&Queued<'a>>,
    at_least: Duration,
) -> Vec<&'a Message> {
    let mut staying = Vec::new();
    for Queued { message, delivery } in batch {
        let Some(gap) = delivery.next_gap(with.service.now()) else {
            continue;
        };
        // Then it comes back after the queue's own time-out.
        if let Err(error) = with.queue.hide(message, gap.max(at_least)).await {
            tracing::error!(delay_failed = error.to_string());
        }
        staying.push(*message);
    }
    staying
}
