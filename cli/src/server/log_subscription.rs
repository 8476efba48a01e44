//! Hands the doors' log lines to the workers that subscribe to them, as CloudWatch Logs does on AWS.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::{Arc, Mutex};

use moltid_functions::app::App;
use moltid_functions::aws::log_batch::{LogBatch, LogEvent};
use moltid_functions::clock::Clock;
use moltid_functions::error::Result;
use moltid_functions::log::{self, LogLine};
use moltid_functions::sync::lock;
use moltid_functions::{random, workers};
use moltid_shared::api::workers::Trigger;
use serde_json::json;
use tracing::Dispatch;
use tracing::level_filters::LevelFilter;

/// Lines past this many are lost, as they can be on AWS.
const MOST_WAITING: usize = 100_000;
/// The worker writes each visitor once for each batch, so one batch holds the lines of a few busy seconds. That is more
/// than AWS would send, where the worker has a function to itself.
const LINES_IN_A_BATCH: usize = 50_000;

type Waiting = Arc<Mutex<VecDeque<LogEvent>>>;

#[derive(Debug)]
pub struct LogSubscription {
    /// The functions' own logger, writing to `waiting`.
    logger: Dispatch,
    waiting: Waiting,
    /// A batch that failed is sent again as it was. It is locked during a delivery, so a second caller waits.
    in_flight: tokio::sync::Mutex<Vec<LogEvent>>,
}

struct LineWriter(Waiting, Clock);

impl LogSubscription {
    pub fn new(clock: Clock) -> Self {
        let waiting = Waiting::default();
        let lines = waiting.clone();
        Self {
            logger: log::subscriber(LevelFilter::OFF, move || {
                LineWriter(lines.clone(), clock.clone())
            }),
            waiting,
            in_flight: tokio::sync::Mutex::default(),
        }
    }

    /// Keeps the line if the subscription's filter would.
    pub fn offer(&self, line: &LogLine) {
        if line.call.is_some() {
            tracing::dispatcher::with_default(&self.logger, || line.emit(None));
        }
    }

    /// Delivers the lines that are waiting now.
    pub async fn deliver(&self, app: &App) -> Result<()> {
        let mut batch = self.in_flight.lock().await;
        let mut left = lock(&self.waiting).len();
        loop {
            if batch.is_empty() {
                let count = left.min(LINES_IN_A_BATCH);
                batch.extend(lock(&self.waiting).drain(..count));
                left -= count;
            }
            if batch.is_empty() {
                return Ok(());
            }
            let event = json!(LogBatch::of(&batch)?);
            for worker in workers::ALL {
                if matches!(worker.spec.trigger, Trigger::Log { .. }) {
                    (worker.run)(&app.parts, event.clone()).await?;
                }
            }
            batch.clear();
        }
    }
}

/// The logger writes each line in one call.
impl Write for LineWriter {
    fn write(&mut self, line: &[u8]) -> std::io::Result<usize> {
        let Self(waiting, clock) = self;
        let event = LogEvent {
            id: random::hex::<16>().map_err(std::io::Error::other)?,
            timestamp: clock.now(),
            message: String::from_utf8_lossy(line).into_owned(),
        };
        let mut waiting = lock(waiting);
        if waiting.len() < MOST_WAITING {
            waiting.push_back(event);
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
