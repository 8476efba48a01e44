//! Hands the outbox's rows to the events worker, as the table's stream does on AWS.
//!
//! dynoxide's own stream is never trimmed, and each write scans all of it. So the records are made from the rows that
//! are still in the outbox, which also outlasts a restart.

use std::collections::BTreeSet;

use moltid_functions::app::App;
use moltid_functions::dependencies::{Dependencies, FanOut};
use moltid_functions::error::{Error, Result};
use moltid_functions::service::events::backlog::{self, Waiting};
use moltid_functions::workers::batch::Records;
use moltid_functions::workers::{Worker, WorkerEvents};
use serde_json::{Value, json};
use tokio::sync::Mutex;

#[derive(Debug, Default)]
pub struct Stream {
    /// Held during a delivery, so that a second caller waits for the first.
    turn: Mutex<()>,
}

impl Stream {
    /// Goes on until only rows that have failed are left. Those are tried again at the next call.
    pub async fn deliver(&self, app: &App) -> Result<()> {
        let _turn = self.turn.lock().await;
        let with = FanOut::share(&app.parts);
        let mut failed = BTreeSet::new();
        loop {
            let mut rows = backlog::waiting(&with.service).await?;
            rows.retain(|row| !failed.contains(&row.pk));
            if rows.is_empty() {
                break;
            }
            let records = rows.iter().map(record).collect();
            let failures = WorkerEvents::handle(&with, Records { records }).await?;
            failed.extend(
                rows.into_iter()
                    .map(|row| row.pk)
                    .filter(|pk| failures.has(pk)),
            );
        }
        match failed.len() {
            0 => Ok(()),
            count => Err(Error::failed("sending events", format!("{count} failed"))),
        }
    }
}

pub fn record(Waiting { pk, sk }: &Waiting) -> Value {
    json!({
        "eventName": "INSERT",
        "eventSource": "aws:dynamodb",
        "dynamodb": { "Keys": { "pk": { "S": pk }, "sk": { "S": sk } }, "SequenceNumber": pk },
    })
}
