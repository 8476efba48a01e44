//! Adds the doors' log lines up into each platform's activity.

use std::sync::Arc;

use moltid_shared::api::Route;
use moltid_shared::api::workers::{ACTIVITY, WorkerSpec};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::worker::Worker;
use crate::aws::log_batch::{LogBatch, LogEvent};
use crate::domain::activity::GateCall;
use crate::error::Result;
use crate::service::Service;
use crate::service::activity::recording::{self, LoggedCall};

#[derive(Debug)]
pub struct WorkerActivity;

#[derive(Debug, Serialize)]
pub struct Counts {
    lines: usize,
    /// Those that are damaged, or that no door wrote.
    skipped_lines: usize,
}

#[derive(Deserialize)]
struct DoorLine {
    route: String,
    #[serde(flatten)]
    call: GateCall,
}

impl Worker for WorkerActivity {
    const SPEC: &WorkerSpec = &ACTIVITY;
    type Dependencies = Arc<Service>;
    type Event = LogBatch;
    type Answer = Counts;

    async fn handle(service: &Arc<Service>, batch: LogBatch) -> Result<Counts> {
        let events = batch.events()?;
        let lines = events.len();
        let calls: Vec<_> = events.into_iter().filter_map(read_call).collect();
        let skipped_lines = lines - calls.len();
        if skipped_lines > 0 {
            tracing::error!(lines, skipped_lines);
        }
        recording::record(service, calls).await?;
        Ok(Counts {
            lines,
            skipped_lines,
        })
    }
}

fn read_call(event: Value) -> Option<LoggedCall> {
    let event: LogEvent = serde_json::from_value(event).ok()?;
    let line: DoorLine = serde_json::from_str(&event.message).ok()?;
    let is_this_door = |route: &Route| route.spec().is_door() && route.path() == line.route;
    Route::ALL.iter().any(is_this_door).then_some(LoggedCall {
        id: event.id,
        at: event.timestamp,
        call: line.call,
    })
}
