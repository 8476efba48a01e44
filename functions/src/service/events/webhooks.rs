//! An account sets, tests and shows its webhook. Events are queued for it here too.

use moltid_shared::wire::events::{
    EventData, EventType, FeedEvent, Webhook, WebhookRequest, WebhookStatus, WebhookUrl,
};

use super::outbox;
use crate::dependencies::{FanOut, WithDeliverySeed};
use crate::domain::event::WebhookChange;
use crate::domain::feed::drafts::Draft;
use crate::domain::feed::webhook::{
    Delivery, DeliveryState, Endpoint, TESTS_AN_HOUR, WebhookSettings,
};
use crate::random;
use crate::service::access::{UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::prelude::*;
use crate::table::{batch, event_keys};

batch! {
    /// What the account has set, and what the worker has found.
    WebhookKeys -> WebhookRows {
        settings: Key<WebhookSettings>,
        state: Key<DeliveryState>,
    }
}

impl WebhookKeys {
    pub fn of(account: &PlatformId) -> Self {
        Self {
            settings: event_keys::webhook(account),
            state: event_keys::delivery_state(account),
        }
    }
}

impl WebhookRows {
    pub fn endpoint(&self) -> Option<&Endpoint> {
        self.settings.row.as_ref()?.endpoint.as_ref()
    }

    pub fn state(&self) -> DeliveryState {
        self.state.row.clone().unwrap_or_default()
    }
}

pub async fn update(
    with: &WithDeliverySeed,
    key: &UncheckedKey,
    request: &WebhookRequest,
) -> Result<Webhook> {
    let service = &with.service;
    let account = key.claimed_platform();
    let attempt = || async {
        let wanted = (WebhookKeys::of(account), Trail::Webhook.key(account));
        let (caller, _, (rows, trail)) = read_as_platform_live(service, key, wanted).await?;
        let now = service.now();
        let (old, state) = (rows.endpoint(), rows.state());
        let new = edited(service, old, &state, request)?;
        let change = change_between(old, new.as_ref());
        let mut settings = rows.settings.row.clone().unwrap_or_default();
        settings.endpoint = new.clone();

        let mut writes = Vec::new();
        if request.test == Some(true) || change == Some(WebhookChange::NewUrl) {
            let too_many = |wait| ApiError::rate_limited("A webhook gets 20 tests an hour", wait);
            settings.tests.admit(TESTS_AN_HOUR, now).map_err(too_many)?;
            let test = Draft {
                kind: EventType::WebhookTest,
                at: now,
                data: EventData::default(),
            };
            writes.extend(outbox::add_own(service, account, vec![test])?);
        }
        if let Some(change) = change {
            let actor = Actor::Platform(&caller, None);
            let event = Event::AccountWebhookChanged { change };
            writes.extend(audit::capped_entry(service, &trail, account, actor, event)?);
        }
        if !writes.is_empty() {
            writes.push(rows.settings.save(&settings)?);
        }

        let mut answer = describe(new.as_ref(), &state);
        if let (Some(new), Some(WebhookChange::NewUrl | WebhookChange::NewSecret)) = (new, change) {
            // Before the commit, so that a failure here does not cost the secret's one showing.
            answer.secret = Some(new.secret(&with.seed.read(now).await?));
        }
        Ok(Change::new(writes, answer).reread_on_conflict())
    };
    service.table.transact(attempt).await
}

/// The endpoint as `request` would have it.
fn edited(
    service: &Service,
    old: Option<&Endpoint>,
    state: &DeliveryState,
    request: &WebhookRequest,
) -> Result<Option<Endpoint>> {
    let mut endpoint = match (&request.url, old) {
        (Some(url), _) if *url == WebhookUrl::none() => return no_endpoint(request),
        (Some(url), old) if old.is_none_or(|old| old.url != *url) => {
            let allowed = service.settings.webhook_targets.check(url.as_str());
            allowed.map_err(|cause| ApiError::field("url", cause))?;
            Endpoint {
                id: random::hex::<8>()?,
                url: url.clone(),
                types: old.map(|old| old.types.clone()).unwrap_or_default(),
                salt: random::hex::<16>()?,
                old_salt: None,
            }
        }
        (_, Some(old)) => {
            let mut endpoint = old.clone();
            if request.rotate_secret == Some(true) {
                endpoint.rotate(random::hex::<16>()?, service.now());
            }
            let is_disabled = state.health_of(old).status == WebhookStatus::Disabled;
            if request.test == Some(true) && is_disabled {
                endpoint.id = random::hex::<8>()?;
            }
            endpoint
        }
        (_, None) => return no_endpoint(request),
    };
    if let Some(types) = &request.types {
        endpoint.types = types.clone();
        endpoint.types.sort();
        endpoint.types.dedup();
    }
    Ok(Some(endpoint))
}

/// Refuses the fields that need an endpoint.
fn no_endpoint(request: &WebhookRequest) -> Result<Option<Endpoint>> {
    let fields = [
        ("types", request.types.is_some()),
        ("rotate_secret", request.rotate_secret == Some(true)),
        ("test", request.test == Some(true)),
    ];
    match fields.into_iter().find(|(_, is_given)| *is_given) {
        Some((name, _)) => Err(ApiError::field(name, "needs a webhook. Set a url").into()),
        None => Ok(None),
    }
}

fn change_between(old: Option<&Endpoint>, new: Option<&Endpoint>) -> Option<WebhookChange> {
    match (old, new) {
        (None, None) => None,
        (Some(_), None) => Some(WebhookChange::Removed),
        (Some(old), Some(new)) if old.url == new.url && old.salt == new.salt => {
            (old.types != new.types).then_some(WebhookChange::NewTypes)
        }
        (Some(old), Some(new)) if old.url == new.url => Some(WebhookChange::NewSecret),
        (_, Some(_)) => Some(WebhookChange::NewUrl),
    }
}

pub(crate) fn describe(endpoint: Option<&Endpoint>, state: &DeliveryState) -> Webhook {
    let Some(endpoint) = endpoint else {
        return Webhook::builder().status(WebhookStatus::None).build();
    };
    let health = state.health_of(endpoint);
    Webhook::builder()
        .status(health.status)
        .url(endpoint.url.clone())
        .maybe_types(Some(endpoint.types.clone()).filter(|types| !types.is_empty()))
        .maybe_last_delivery(health.last_delivery)
        .build()
}

/// Queues `event`, if the account has a webhook that is sent it.
pub(super) async fn queue(with: &FanOut, account: &PlatformId, event: &FeedEvent) -> Result<()> {
    let rows = with.service.table.read(WebhookKeys::of(account)).await?;
    let is_sent = |endpoint: &&Endpoint| endpoint.is_sent(&event.kind, &rows.state());
    let Some(endpoint) = rows.endpoint().filter(is_sent) else {
        return Ok(());
    };
    let delivery = Delivery {
        account: account.clone(),
        endpoint_id: endpoint.id.clone(),
        queued_at: with.service.now(),
        event: event.clone(),
    };
    with.queue.send(account.as_str(), &delivery).await
}
