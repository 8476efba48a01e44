//! Runs the scheduled workers by the server's clock, as EventBridge does on AWS.

use std::collections::HashMap;

use moltid_functions::app::App;
use moltid_functions::error::Result;
use moltid_functions::workers::LocalWorker;
use moltid_shared::api::workers::Trigger;
use moltid_shared::time::{DateTime, Timestamp};
use serde_json::json;
use tokio::sync::Mutex;

#[derive(Debug)]
pub struct Scheduler {
    workers: &'static [LocalWorker],
    /// By binary. It is held during a run, so that a second caller waits for the first.
    last_runs: Mutex<HashMap<&'static str, Timestamp>>,
}

impl Scheduler {
    pub fn new(workers: &'static [LocalWorker]) -> Self {
        Self {
            workers,
            last_runs: Mutex::default(),
        }
    }

    /// Runs each worker that is due. One that fails stays due.
    pub async fn run_due(&self, app: &App) -> Result<()> {
        let mut last_runs = self.last_runs.lock().await;
        for LocalWorker { spec, run } in self.workers {
            let Trigger::Schedule { every } = spec.trigger else {
                continue;
            };
            let now = app.parts.service.now();
            if last_runs
                .get(spec.binary)
                .is_none_or(|&last| now >= last + every)
            {
                let event = json!({ "source": "aws.events", "detail-type": "Scheduled Event", "time": DateTime(now), "detail": {} });
                run(&app.parts, event).await?;
                last_runs.insert(spec.binary, now);
            }
        }
        Ok(())
    }
}
