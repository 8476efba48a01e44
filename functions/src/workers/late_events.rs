//! Sends the events that a rate limit has held, and any that the stream has left in the outbox.

use moltid_shared::api::workers::{LATE_EVENTS, WorkerSpec};
use serde::de::IgnoredAny;

use super::worker::Worker;
use crate::dependencies::FanOut;
use crate::error::Result;
use crate::service::events::backlog::{self, Steps};

#[derive(Debug)]
pub struct WorkerLateEvents;

impl Worker for WorkerLateEvents {
    const SPEC: &WorkerSpec = &LATE_EVENTS;
    type Dependencies = FanOut;
    type Event = IgnoredAny;
    type Answer = Steps;

    async fn handle(with: &FanOut, _: IgnoredAny) -> Result<Steps> {
        backlog::send_late(with).await
    }
}
