//! Everyone who exists before the hour of the wave.

use anyhow::{Context, Result};
use moltid_client::{Identity, statement_claims};
use moltid_shared::api::Route;
use moltid_shared::time::{DAY, HOUR, MINUTE, Timestamp};
use serde_json::{Value, json};

use super::Stage;

const MEMBERS: usize = 100;
const DAY_OLD_MEMBERS: usize = 20;
const HONEST_OWNERS: usize = 5;
const NEWCOMERS_OF_AN_OWNER: usize = 4;
const OTHER_NEWCOMERS: usize = 20;
const FLEET_AGENTS: usize = 20;
const SPITEFUL_PLATFORMS: usize = 50;
/// Of each owner's proof, and of the fleet's passports.
const OLD_DAYS: u32 = 31;

pub struct Cast {
    pub forum_key: String,
    pub spiteful_keys: Vec<String>,
    pub members: Vec<Agent>,
    pub owned_newcomers: Vec<Agent>,
    pub other_newcomers: Vec<Agent>,
    pub fleet: Vec<Agent>,
}

pub struct Agent {
    pub id: String,
    pub token: String,
    identity: Identity,
}

impl Cast {
    /// It leaves the clock at the start of an hour, so that the wave is in one window of the limits.
    pub async fn assemble(stage: &Stage) -> Result<Self> {
        let mut honest_owners = Vec::new();
        for number in 0..HONEST_OWNERS {
            honest_owners.push(stage.owner(&format!("honest-{number}")).await?);
        }
        let spammer = stage.owner("spammer").await?;
        let later = stage.clock.now() + DAY * OLD_DAYS + HOUR;
        let start = Timestamp::from_seconds(later.seconds().next_multiple_of(HOUR.as_secs()));
        stage.clock.advance(start.since(stage.clock.now()));

        let forum_key = stage.platform("forum").await?;
        let settings = stage.defence.settings();
        stage.call(&forum_key, Route::Configure, settings).await?;
        let mut members = stage.agents(DAY_OLD_MEMBERS, 1).await?;
        members.extend(stage.agents(MEMBERS - DAY_OLD_MEMBERS, 90).await?);
        for member in &members {
            let rating = json!({ "passport_id": member.id, "rating": 1 });
            stage.call(&forum_key, Route::Attest, rating).await?;
        }
        let mut owned_newcomers = Vec::new();
        for owner in &honest_owners {
            owned_newcomers.extend(stage.fleet(owner, NEWCOMERS_OF_AN_OWNER, 0).await?);
        }
        let mut spiteful_keys = Vec::new();
        for number in 0..stage.scaled(SPITEFUL_PLATFORMS) {
            spiteful_keys.push(stage.platform(&format!("spiteful-{number}")).await?);
        }
        let cast = Self {
            forum_key,
            spiteful_keys,
            members,
            owned_newcomers,
            other_newcomers: stage.agents(OTHER_NEWCOMERS, 0).await?,
            fleet: stage.fleet(&spammer, FLEET_AGENTS, OLD_DAYS).await?,
        };
        stage.server.dev.run_workers().await?;
        Ok(cast)
    }
}

fn text(value: &Value) -> Result<String> {
    Ok(value.as_str().context("a field is missing")?.to_owned())
}

impl Stage {
    pub(super) fn scaled(&self, full: usize) -> usize {
        (full * self.percent).div_ceil(100)
    }

    pub(super) async fn call(&self, key: &str, route: Route, mut fields: Value) -> Result<Value> {
        fields["api_key"] = key.into();
        self.api.post(route.path(), fields).await
    }

    /// Gives its API key.
    async fn platform(&self, name: &str) -> Result<String> {
        let request = json!({ "name": name });
        text(&self.api.post("/dev/platform", request).await?["api_key"])
    }

    /// As `platform`, for an account that has just proven a domain.
    async fn owner(&self, name: &str) -> Result<String> {
        let key = self.platform(name).await?;
        let domain = json!({ "domain": format!("{name}.com") });
        let record = self.call(&key, Route::Prove, domain.clone()).await?["record"].take();
        let published = json!({ "name": record["name"], "values": [record["value"]] });
        self.api.post("/dev/dns", published).await?;
        self.call(&key, Route::Prove, domain).await?;
        Ok(key)
    }

    async fn agents(&self, count: usize, age_days: u32) -> Result<Vec<Agent>> {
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

    async fn fleet(&self, owner_key: &str, count: usize, age_days: u32) -> Result<Vec<Agent>> {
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
