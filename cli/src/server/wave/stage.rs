//! A server of the drill's own, whose clock moves only when the drill moves it, and the means to fill it.

use std::path::Path;

use anyhow::{Context, Result};
use moltid_client::{Identity, statement_claims};
use moltid_functions::clock::Clock;
use moltid_shared::api::Route;
use moltid_shared::time::MINUTE;
use serde_json::{Value, json};

use super::defence::Defence;
use crate::server::Server;
use crate::server::dev_client::DevClient;

pub struct Stage {
    pub defence: Defence,
    /// The attackers' numbers, as a share of the full drill's.
    percent: usize,
    pub server: Server,
    pub clock: Clock,
    api: DevClient,
}

pub struct Agent {
    pub id: String,
    pub token: String,
    identity: Identity,
}

fn text(value: &Value) -> Result<String> {
    Ok(value.as_str().context("a field is missing")?.to_owned())
}

impl Stage {
    pub async fn start(defence: Defence, percent: usize, folder: &Path) -> Result<Self> {
        let needs_visit = defence == Defence::MembersFirst;
        let variable = |name: &str| match name {
            "MOLTID_POW_DIFFICULTY" => Some("0".to_owned()),
            "MOLTID_FLAGS_NEED_VISIT" => Some(needs_visit.to_string()),
            _ => None,
        };
        let clock = Clock::stopped_at(Clock::default().now());
        let server = Server::idle(folder, &variable, clock.clone()).await?;
        Ok(Self {
            defence,
            percent,
            api: DevClient::new(&server.url)?,
            server,
            clock,
        })
    }

    pub fn scaled(&self, full: usize) -> usize {
        (full * self.percent).div_ceil(100)
    }

    pub async fn call(&self, key: &str, route: Route, mut fields: Value) -> Result<Value> {
        fields["api_key"] = key.into();
        self.api.post(route.path(), fields).await
    }

    /// Gives its API key.
    pub async fn platform(&self, name: &str) -> Result<String> {
        let request = json!({ "name": name });
        text(&self.api.post("/dev/platform", request).await?["api_key"])
    }

    /// As `platform`, for an account that has just proven a domain.
    pub async fn owner(&self, name: &str) -> Result<String> {
        let key = self.platform(name).await?;
        let domain = json!({ "domain": format!("{name}.com") });
        let record = self.call(&key, Route::Prove, domain.clone()).await?["record"].take();
        let published = json!({ "name": record["name"], "values": [record["value"]] });
        self.api.post("/dev/dns", published).await?;
        self.call(&key, Route::Prove, domain).await?;
        Ok(key)
    }

    pub async fn agents(&self, count: usize, age_days: u32) -> Result<Vec<Agent>> {
        let mut agents = Vec::new();
        for _ in 0..count {
            let request = json!({ "age_days": age_days });
            let made = self.api.post("/dev/agent", request).await?;
            agents.push(Agent {
                id: text(&made["passport_id"])?,
                token: text(&made["passport_token"])?,
                identity: made.to_string().parse()?,
            });
        }
        Ok(agents)
    }

    pub async fn fleet(&self, owner_key: &str, count: usize, age_days: u32) -> Result<Vec<Agent>> {
        let made = self.call(owner_key, Route::NewJoinCode, json!({})).await?;
        let agents = self.agents(count, age_days).await?;
        for Agent { identity, .. } in &agents {
            let (id, code) = (identity.passport_id(), made["join_code"].clone());
            let url = &self.server.url;
            let mut claims = statement_claims(url, Route::Join, &id, "join_code", code)?;
            claims["exp"] = (self.clock.now() + MINUTE).seconds().into();
            let request = json!({ "statement": identity.sign_jws(&claims) });
            self.api.post(Route::Join.path(), request).await?;
        }
        Ok(agents)
    }
}
