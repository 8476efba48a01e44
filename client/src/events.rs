//! An account's feed of events, and its webhook.

use std::collections::VecDeque;

use moltid_shared::api::operations;
use moltid_shared::secrets::ApiKey;
use moltid_shared::wire::events::{
    BadDelivery, DeliveryHeaders, EventCursor, Events, EventsRequest, FeedEvent, Webhook,
    WebhookRequest, WebhookSecret,
};
use reqwest::header::HeaderMap;

use crate::clock;
use crate::error::Error;
use crate::transport::Client;

const LARGEST_PAGE: u32 = 100;

/// An account's feed.
impl Client {
    /// One page of the last 30 days' events. [`event_feed`](Self::event_feed) goes through them all.
    pub async fn events(&self, key: &ApiKey, request: &EventsRequest) -> Result<Events, Error> {
        self.call_with_key::<operations::Events>(key, request).await
    }

    /// The page after `cursor`, oldest first. Its `next_cursor` is always there, and has moved on if it `has_more`.
    pub async fn events_after(
        &self,
        key: &ApiKey,
        cursor: Option<&EventCursor>,
    ) -> Result<Events, Error> {
        let request = EventsRequest::builder()
            .limit(LARGEST_PAGE)
            .maybe_cursor(cursor.cloned())
            .build();
        let page = self.events(key, &request).await?;
        let is_stuck = page.has_more && page.next_cursor.as_ref() <= cursor;
        if is_stuck || page.next_cursor.is_none() {
            return Err(self.unexpected(200));
        }
        Ok(page)
    }

    /// The cursor from which the feed gives only the events that reach it from now on.
    pub async fn latest_event_cursor(&self, key: &ApiKey) -> Result<EventCursor, Error> {
        let request = EventsRequest::builder().newest_first(true).limit(1).build();
        let page = self.events(key, &request).await?;
        page.follow_cursor.ok_or_else(|| self.unexpected(200))
    }

    /// Reads the events after `cursor`, or all of the last 30 days', oldest first.
    pub fn event_feed(&self, key: &ApiKey, cursor: Option<EventCursor>) -> EventFeed {
        EventFeed {
            client: self.clone(),
            key: key.clone(),
            page_start: cursor.clone(),
            page_end: cursor,
            unread: VecDeque::new(),
        }
    }
}

/// An account's webhook. These need an admin key.
impl Client {
    /// The webhook, and how its latest delivery went.
    pub async fn webhook(&self, key: &ApiKey) -> Result<Webhook, Error> {
        self.update_webhook(key, &WebhookRequest::default()).await
    }

    /// Sets or removes the URL, chooses the types, or rotates the secret.
    ///
    /// The answer's `secret` is shown only this once. If the answer is lost, rotate the secret.
    pub async fn update_webhook(
        &self,
        key: &ApiKey,
        request: &WebhookRequest,
    ) -> Result<Webhook, Error> {
        self.call_with_key::<operations::Webhook>(key, request)
            .await
    }

    /// Queues a `webhook.test`. A moment later, [`webhook`](Self::webhook) says how it went.
    pub async fn test_webhook(&self, key: &ApiKey) -> Result<Webhook, Error> {
        let request = WebhookRequest::builder().test(true).build();
        self.update_webhook(key, &request).await
    }
}

/// A place in an account's feed. It holds one page at most.
///
/// ```no_run
/// # async fn read(client: moltid_client::Client, key: moltid_client::ApiKey) -> Result<(), moltid_client::Error> {
/// let mut feed = client.event_feed(&key, None);
/// while let Some(event) = feed.next().await? {
///     println!("{} {}", event.timestamp, event.kind);
/// }
/// let to_resume_from = feed.cursor();
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct EventFeed {
    client: Client,
    key: ApiKey,
    page_start: Option<EventCursor>,
    page_end: Option<EventCursor>,
    unread: VecDeque<FeedEvent>,
}

impl EventFeed {
    /// `None` means that there is no more for now. After that, an error or a cancellation, call it again to go on.
    pub async fn next(&mut self) -> Result<Option<FeedEvent>, Error> {
        let mut has_more = true;
        while self.unread.is_empty() && has_more {
            let cursor = self.page_end.as_ref();
            let page = self.client.events_after(&self.key, cursor).await?;
            self.page_start = std::mem::replace(&mut self.page_end, page.next_cursor);
            self.unread = page.events.into();
            has_more = page.has_more;
        }
        Ok(self.unread.pop_front())
    }

    /// A feed that starts here misses nothing that [`next`](Self::next) has not given. In the middle of a page, it
    /// repeats that page.
    pub fn cursor(&self) -> Option<&EventCursor> {
        if self.unread.is_empty() {
            self.page_end.as_ref()
        } else {
            self.page_start.as_ref()
        }
    }
}

/// Checks a webhook's delivery, and gives its event. `headers` is the `http` crate's map, and `body` the bytes as they came.
///
/// An event can be delivered more than once, always with the same `id`.
pub fn verify_delivery(
    secret: &WebhookSecret,
    headers: &HeaderMap,
    body: &[u8],
) -> Result<FeedEvent, BadDelivery> {
    let header = |name: &str| {
        let text = headers.get(name).and_then(|value| value.to_str().ok());
        text.unwrap_or_default()
    };
    let headers = DeliveryHeaders {
        id: header("webhook-id"),
        timestamp: header("webhook-timestamp"),
        signature: header("webhook-signature"),
    };
    secret.verify(headers, body, clock::now())
}
