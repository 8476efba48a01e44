//! An account's feed and webhook, for `admin export` and `admin platform show`.

use std::ops::ControlFlow;

use moltid_shared::wire::events::{FeedEvent, Webhook};

use crate::domain::feed::FeedEntry;
use crate::service::events::webhooks::{self, WebhookKeys};
use crate::service::prelude::*;
use crate::table::event_keys;

/// As the account itself is shown it, so with no secret and no salt.
pub async fn webhook(service: &Service, account: &PlatformId) -> Result<Webhook> {
    let rows = service.table.read(WebhookKeys::of(account)).await?;
    Ok(webhooks::describe(rows.endpoint(), &rows.state()))
}

/// Oldest first. An event is given until it is deleted, even if the account no longer sees it.
pub async fn each_event(
    service: &Service,
    account: &PlatformId,
    mut visit: impl FnMut(FeedEvent) -> ControlFlow<()>,
) -> Result<()> {
    let mut entries = service.table.stream::<FeedEntry>(event_keys::feed(account));
    while let Some((_, entry)) = entries.next().await? {
        if visit(entry.event).is_break() {
            break;
        }
    }
    Ok(())
}
