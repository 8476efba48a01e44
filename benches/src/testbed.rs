//! A table in this process, which the built programs can be pointed at.

use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result};
use moltid_tests::binaries::isolated;
use moltid_tests::{Agent, Platform, SECOND, TestApp, Text, json, loopback};
use tokio::process::Command;

use crate::slow_store;

pub struct Testbed {
    /// For filling the table and looking at it, with no latency.
    pub app: TestApp,
    pub store_url: String,
    /// The same table, with DynamoDB's latency and conflicts.
    pub slow_url: String,
}

impl Testbed {
    pub async fn new() -> Self {
        let settings = [
            ("TABLE", "moltid"),
            ("PUBLIC_URL", "https://id.example.com"),
            ("POW_DIFFICULTY", "0"),
            ("LOG_LEVEL", "error"),
        ];
        let first = TestApp::at_the_real_time(&settings).await;
        let (listener, store_url) = loopback().await;
        first.world.cloud.serve(listener, false);
        Self {
            app: first.another_at(&store_url, 30 * SECOND).await,
            slow_url: slow_store::start(first.world.cloud.clone(), slow_store::LATENCY).await,
            store_url,
        }
    }

    /// With the settings of a deployed function, which logs every request.
    pub fn function(&self, program: &Path) -> Command {
        let mut command = isolated(program);
        command.envs(&self.app.world.variables);
        command.envs([("MOLTID_LOG_LEVEL", "info"), ("MOLTID_STACK", "moltid")]);
        command.stdout(Stdio::null()).stderr(Stdio::inherit());
        command
    }

    /// `moltid admin`, on the slow table.
    pub fn admin(&self, moltid: &Path, arguments: &str) -> Command {
        let mut command = isolated(moltid);
        command
            .args(["admin", "--endpoint", &self.slow_url])
            .args(arguments.split(' '));
        command
    }

    pub async fn platform(&self, name: &str) -> Platform {
        let made = self
            .app
            .dev("platform", json!({ "name": name }))
            .await
            .created();
        Platform {
            app: self.app.clone(),
            id: made["platform_id"].text(),
            key: made["api_key"].text(),
        }
    }

    pub async fn agents(&self, count: usize) -> Result<Vec<Agent>> {
        let mut agents = Vec::new();
        for _ in 0..count {
            let made = self.app.dev("agent", json!({})).await.created();
            let seed = hex::decode(made["private_key"].text())?;
            let key =
                ed25519_dalek::SigningKey::from_bytes(seed.first_chunk().context("a short seed")?);
            agents.push(Agent {
                app: self.app.clone(),
                public_key: hex::encode(key.verifying_key()),
                key,
                id: made["passport_id"].text(),
                token: made["passport_token"].text(),
            });
        }
        Ok(agents)
    }
}
