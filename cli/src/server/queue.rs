//! The queue of webhook deliveries, as SQS and Lambda run it on AWS. Each message is a file, so a restart loses none.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

use anyhow::Context;
use futures_util::future::try_join_all;
use moltid_client::private_file;
use moltid_functions::app::App;
use moltid_functions::aws::queue::Message;
use moltid_functions::dependencies::{Courier, Dependencies};
use moltid_functions::error::Result;
use moltid_functions::sync::lock;
use moltid_functions::workers::batch::Records;
use moltid_functions::workers::{Worker, WorkerWebhooks};
use moltid_shared::time::Timestamp;

const MESSAGES_IN_A_BATCH: usize = 10;
const BATCHES_AT_ONCE: usize = 10;
/// How long a message that failed is hidden, unless the worker says otherwise.
const VISIBILITY_TIMEOUT: Duration = Duration::from_secs(360);
const MOST_RECEIVES: u32 = 50;

#[derive(Debug)]
pub struct Queue {
    folder: PathBuf,
    messages: Mutex<Messages>,
    /// Held during a delivery, so that a second caller waits for the first.
    turn: tokio::sync::Mutex<()>,
}

#[derive(Debug, Default)]
struct Messages {
    /// By number, which is also the file's name.
    waiting: BTreeMap<u64, Visibility>,
    last_number: u64,
}

#[derive(Debug, Default)]
struct Visibility {
    received_at: Timestamp,
    hidden_for: Duration,
    receives: u32,
}

impl Queue {
    /// The messages that an earlier server left are due at once.
    pub fn open(folder: PathBuf) -> anyhow::Result<Self> {
        let unusable = || format!("{} cannot be used", folder.display());
        private_file::create_folder(&folder).with_context(unusable)?;
        let mut messages = Messages::default();
        for file in folder.read_dir().with_context(unusable)? {
            let name = file.with_context(unusable)?.file_name();
            if let Some(number) = name.to_str().and_then(|name| name.parse().ok()) {
                messages.waiting.insert(number, Visibility::default());
                messages.last_number = messages.last_number.max(number);
            }
        }
        Ok(Self {
            folder,
            messages: Mutex::new(messages),
            turn: tokio::sync::Mutex::default(),
        })
    }

    /// Gives the message's id.
    pub fn send(&self, body: &str) -> anyhow::Result<String> {
        let mut messages = lock(&self.messages);
        messages.last_number += 1;
        let number = messages.last_number;
        private_file::replace(&self.path(number), body).context("saving a message")?;
        messages.waiting.insert(number, Visibility::default());
        Ok(number.to_string())
    }

    pub fn hide(&self, receipt_handle: &str, span: Duration) {
        let waiting = &mut lock(&self.messages).waiting;
        let number = receipt_handle.parse().unwrap_or_default();
        if let Some(visibility) = waiting.get_mut(&number) {
            visibility.hidden_for = span;
        }
    }

    /// Runs the worker until no message is due.
    pub async fn deliver(&self, app: &App) -> Result<()> {
        let _turn = self.turn.lock().await;
        let with = Courier::share(&app.parts);
        loop {
            let due = self.receive(with.service.now());
            if due.is_empty() {
                return Ok(());
            }
            let batches = due.chunks(MESSAGES_IN_A_BATCH);
            let runs = Vec::from_iter(batches.map(|batch| self.run(&with, batch)));
            try_join_all(runs).await?;
        }
    }

    fn receive(&self, now: Timestamp) -> Vec<u64> {
        let waiting = &mut lock(&self.messages).waiting;
        let mut due = Vec::new();
        for (&number, visibility) in waiting {
            let is_due = visibility.received_at + visibility.hidden_for <= now;
            if is_due && due.len() < MESSAGES_IN_A_BATCH * BATCHES_AT_ONCE {
                visibility.received_at = now;
                visibility.hidden_for = VISIBILITY_TIMEOUT;
                visibility.receives += 1;
                due.push(number);
            }
        }
        due
    }

    async fn run(&self, with: &Courier, batch: &[u64]) -> Result<()> {
        let message = |&number: &u64| Message {
            message_id: number.to_string(),
            receipt_handle: number.to_string(),
            // The worker reports a message that it cannot read.
            body: private_file::read(&self.path(number)).unwrap_or_default(),
        };
        let records = batch.iter().map(message).collect();
        let failures = WorkerWebhooks::handle(with, Records { records }).await?;
        let waiting = &mut lock(&self.messages).waiting;
        for number in batch {
            let is_dead = |visibility: &Visibility| visibility.receives >= MOST_RECEIVES;
            if !failures.has(&number.to_string()) || waiting.get(number).is_some_and(is_dead) {
                waiting.remove(number);
                // A file that is left is delivered again after a restart, which webhooks allow.
                let _ = std::fs::remove_file(self.path(*number));
            }
        }
        Ok(())
    }

    fn path(&self, number: u64) -> PathBuf {
        self.folder.join(number.to_string())
    }
}
