//! Takes the next step for each row that is added to the outbox.

use moltid_shared::api::workers::{EVENTS, WorkerSpec};
use serde_json::Value;

use super::batch::{Failures, Records};
use super::worker::Worker;
use crate::dependencies::FanOut;
use crate::error::Result;
use crate::service::events::fan_out;
use crate::table::event_keys;

#[derive(Debug)]
pub struct WorkerEvents;

impl Worker for WorkerEvents {
    const SPEC: &WorkerSpec = &EVENTS;
    type Dependencies = FanOut;
    type Event = Records<Value>;
    type Answer = Failures;

    /// It goes on past a record that fails, so that the others do not wait for its retries.
    async fn handle(with: &FanOut, batch: Records<Value>) -> Result<Failures> {
        let mut failed = Vec::new();
        for record in &batch.records {
            let change = &record["dynamodb"];
            let [pk, sk] = ["pk", "sk"].map(|name| change["Keys"][name]["S"].as_str());
            let is_outgoing = |(pk, _): &(&str, &str)| pk.starts_with(event_keys::OUTBOX);
            let Some((pk, sk)) = pk.zip(sk).filter(is_outgoing) else {
                continue;
            };
            if let Err(error) = fan_out::take_step(with, pk, sk).await {
                tracing::error!(event_failed = error.to_string(), row = pk);
                failed.extend(change["SequenceNumber"].as_str().map(str::to_owned));
            }
        }
        Ok(Failures::of(failed))
    }
}
