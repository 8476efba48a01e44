//! Sends queued events to their accounts' webhooks.

use moltid_shared::api::workers::{WEBHOOKS, WorkerSpec};

use super::batch::{Failures, Records};
use super::worker::Worker;
use crate::aws::queue::Message;
use crate::dependencies::Courier;
use crate::error::Result;
use crate::service::events::deliveries;

#[derive(Debug)]
pub struct WorkerWebhooks;

impl Worker for WorkerWebhooks {
    const SPEC: &WorkerSpec = &WEBHOOKS;
    type Dependencies = Courier;
    type Event = Records<Message>;
    type Answer = Failures;

    async fn handle(with: &Courier, batch: Records<Message>) -> Result<Failures> {
        let staying = deliveries::deliver(with, &batch.records).await;
        let ids = staying.iter().map(|message| message.message_id.clone());
        Ok(Failures::of(ids))
    }
}
