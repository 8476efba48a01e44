//! Tells accounts of changes.
//!
//! A change stores its events in the outbox, in its own transaction. The table's stream starts `fan_out`, which copies
//! each to the feeds, and queues it for their webhooks. `deliveries` takes it from there.

pub mod backlog;
pub mod deliveries;
pub mod fan_out;
pub mod feeds;
mod limits;
pub(crate) mod outbox;
mod watchers;
pub mod webhooks;
