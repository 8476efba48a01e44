//! Everyone who exists before the hour of the wave.

use anyhow::Result;
use moltid_shared::api::Route;
use moltid_shared::time::{DAY, HOUR, Timestamp};
use serde_json::json;

use super::stage::{Agent, Stage};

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
