//! A release `moltid serve` with a platform.

use std::path::Path;

use anyhow::{Context, Result};
use moltid_tests::binaries::{Served, isolated};
use moltid_tests::{Text, Value, json};

use crate::process::release;

pub const PLATFORM: &str = "forum";

pub struct Server {
    pub served: Served,
    pub api_key: String,
}

impl Server {
    pub async fn new(folder: &Path) -> Result<Self> {
        Self::of(&release("moltid")?, &folder.join("data")).await
    }

    pub async fn of(moltid: &Path, data: &Path) -> Result<Self> {
        let served = Served::start_with(&mut isolated(moltid), data).await;
        let made = Served::post(&served.url, "/dev/platform", json!({ "name": PLATFORM })).await;
        let api_key = made.context("the server died")?["api_key"].text();
        Ok(Self { served, api_key })
    }

    /// Waits until the last load's activity is counted.
    pub async fn finish_work(&self) -> Result<()> {
        let answer = Served::post(&self.served.url, "/dev/run-workers", json!({})).await;
        answer.map(drop).context("the server died")
    }

    /// As `/dev/agent` gives it.
    pub async fn agent(&self) -> Result<Value> {
        Served::post(&self.served.url, "/dev/agent", json!({}))
            .await
            .context("the server died")
    }
}
