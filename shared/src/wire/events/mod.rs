//! An account's feed of events, and its webhook. An event says that something changed, and `lookup` says how things stand.

mod feed;
mod kind;
mod signature;
mod webhook;

pub use feed::{ChangedSettings, EventCursor, EventData, Events, EventsRequest, FeedEvent};
pub use kind::EventType;
pub use signature::{BadDelivery, DeliveryHeaders, WebhookSecret};
pub use webhook::{LastDelivery, Webhook, WebhookRequest, WebhookStatus, WebhookUrl};
