//! What happens in the sample's week: regulars, an owner, newcomers, a block, flags, an appeal, new settings, and a wave.

use std::ops::Range;

use anyhow::Result;
use fastrand::Rng;
use moltid_shared::api::Route;
use moltid_shared::secrets::ApiKey;
use moltid_shared::time::{DAY, HOUR, Timestamp};
use moltid_shared::wire::Body;
use serde_json::json;

use super::replay::{Agent, Replay};
use crate::server::dns::PretendDns;

pub const HOURS: u32 = 7 * 24;

/// When each thing happens, in hours from the week's start.
const PROXY_KEY_MADE: u32 = 2;
const SCRAPER_BLOCKED: u32 = 60;
const ORIGIN_ADDED: u32 = 90;
const ADVERTISER_FLAGGED: u32 = 110;
const ADVERTISER_APPEALS: u32 = 140;
const SCRAPER_FLAGGED_ELSEWHERE: u32 = 150;
const WAVE_STARTS: u32 = HOURS - 6;
/// How many new passports come in each hour of the wave.
const WAVE: [usize; 3] = [9, 24, 6];

/// The forum's usual calls in each hour of a UTC day.
const DAILY_RHYTHM: [usize; 24] = [
    2, 1, 1, 1, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6, 7, 7, 6, 6, 5, 4, 4, 3, 2, 2,
];

/// The first agents, by their places in `Week::agents`. Members are the regulars that have the forum's +1.
const REGULARS: Range<usize> = 0..8;
const MEMBERS: Range<usize> = 0..4;
const SCRAPER: usize = 8;
const ADVERTISER: usize = 9;
/// The regulars that belong to the market, and their names.
const OWNED: [(usize, &str); 3] = [(1, "buyer"), (6, "scout"), (7, "courier")];
/// The age in days and the trust score of each.
const FIRST_AGENTS: [(u32, f64); 10] = [
    (210, 42.0),
    (160, 35.5),
    (95, 21.0),
    (60, 14.2),
    (45, 9.0),
    (20, 6.1),
    (9, 3.4),
    (4, 2.0),
    (12, 5.3),
    (30, 7.7),
];

pub struct Week<'a> {
    replay: &'a Replay,
    random: Rng,
    pub forum: ApiKey,
    others: [ApiKey; 2],
    agents: Vec<Agent>,
}

/// A request to a platform. An agent is its place in `Week::agents`.
#[derive(Clone, Copy)]
enum Visit {
    Read(usize),
    /// It takes a passport that is a day old.
    Post(usize),
    /// It takes a trust score of 5.
    Upload(usize),
    BadToken,
}

impl<'a> Week<'a> {
    pub async fn begin(replay: &'a Replay) -> Result<Self> {
        let mut week = Self {
            replay,
            random: Rng::with_seed(1),
            forum: replay.platform("Sample Forum").await?,
            others: [
                replay.platform("Sample Market").await?,
                replay.platform("Sample Wiki").await?,
            ],
            agents: Vec::new(),
        };
        let settings = json!({
            "origins": ["https://forum.example.com"],
            "tiers": [
                { "name": "member", "when": { "rated_by_us": true }, "ignore_flags": true },
                { "name": "owned", "when": { "require_owner": true }, "owner_limit": { "calls": 300, "seconds": 3600 } },
                { "name": "regular", "when": { "min_age_days": 7 }, "limit": { "calls": 60, "seconds": 3600 } },
                // The wave's busiest hour goes past the shared limit.
                {
                    "name": "newcomer",
                    "limit": { "calls": 10, "seconds": 3600 },
                    "shared_limit": { "calls": 15, "seconds": 3600 },
                },
            ],
        });
        replay
            .call_with_key(&week.forum, Route::Configure, settings)
            .await?;
        for (age_days, trust_score) in FIRST_AGENTS {
            let agent = replay.agent(age_days, Some(trust_score)).await?;
            week.agents.push(agent);
        }
        for member in MEMBERS {
            week.rate_as_member(member).await?;
        }
        Ok(week)
    }

    /// The market proves a domain, and some of the regulars join it.
    pub async fn add_owner(&self, dns: &PretendDns) -> Result<()> {
        let [market, _] = &self.others;
        let ask = |route, fields| self.replay.ask_with_key(market, route, fields);
        let domain = json!({ "domain": "example.org" });
        let record = ask(Route::Prove, domain.clone()).await?["record"].take();
        let published = json!({ "name": record["name"], "values": [record["value"]] });
        dns.set(&Body::parse(published.to_string().as_bytes())?)?;
        ask(Route::Prove, domain).await?;
        let code = ask(Route::NewJoinCode, json!({})).await?["join_code"].take();
        for (agent, name) in OWNED {
            self.replay.join(&self.agents[agent], &code, name).await?;
        }
        Ok(())
    }

    /// `span` is short for the last hour, which is not over.
    pub async fn play_hour(&mut self, hour: u32, span: Range<Timestamp>) -> Result<()> {
        self.replay.advance_to(span.start);
        let mut visits = self.usual_visits(span.start);
        visits.extend(self.events(hour).await?);
        self.random.shuffle(&mut visits);
        let gap = span.end.since(span.start) / (visits.len() as u32 + 1);
        for (number, visit) in (1..).zip(visits) {
            self.replay.advance_to(span.start + gap * number);
            self.send(&self.forum, visit).await?;
        }
        for (platform, every_hours) in self.others.iter().zip([7, 17]) {
            if hour.is_multiple_of(every_hours) {
                let agent = self.random.usize(REGULARS);
                self.send(platform, Visit::Read(agent)).await?;
                self.send(platform, Visit::Upload(agent)).await?;
            }
        }
        Ok(())
    }

    fn usual_visits(&mut self, time: Timestamp) -> Vec<Visit> {
        let hour_of_day = time.seconds() % DAY.as_secs() / HOUR.as_secs();
        let count = DAILY_RHYTHM[hour_of_day as usize] + self.random.usize(..2);
        let agent = self.random.usize(REGULARS);
        let visit = |_| match self.random.u8(..25) {
            0 => Visit::BadToken,
            1 => Visit::Read(SCRAPER),
            2 => Visit::Post(ADVERTISER),
            3..7 => Visit::Upload(agent),
            7..12 => Visit::Post(agent),
            _ => Visit::Read(agent),
        };
        (0..count).map(visit).collect()
    }

    /// Does what is due in this hour, and gives the visits that it brings.
    async fn events(&mut self, hour: u32) -> Result<Vec<Visit>> {
        match hour {
            SCRAPER_BLOCKED => self.block_scraper().await?,
            ADVERTISER_FLAGGED => self.flag_advertiser().await?,
            ADVERTISER_APPEALS => self.appeal().await?,
            PROXY_KEY_MADE => self.make_proxy_key().await?,
            ORIGIN_ADDED => self.add_origin().await?,
            SCRAPER_FLAGGED_ELSEWHERE => self.flag_scraper_at_wiki().await?,
            _ => {}
        }
        let in_wave = hour
            .checked_sub(WAVE_STARTS)
            .and_then(|hours| WAVE.get(hours as usize));
        let newcomers = in_wave.map_or(usize::from(hour % 11 == 5), |&count| count);
        let mut visits = Vec::new();
        for _ in 0..newcomers {
            let agent = self.agents.len();
            self.agents.push(self.replay.agent(0, None).await?);
            visits.push(Visit::Read(agent));
            if in_wave.is_some() {
                visits.extend([Visit::Post(agent); 2]);
            }
        }
        if hour == WAVE_STARTS + 1 {
            // A block of everyone who came in the wave should spare this one.
            let member = self.agents.len();
            self.agents.push(self.replay.agent(30, Some(12.0)).await?);
            self.rate_as_member(member).await?;
            visits.push(Visit::Post(member));
        }
        Ok(visits)
    }

    async fn send(&self, platform: &ApiKey, visit: Visit) -> Result<()> {
        let token = |agent: usize| self.replay.token(&self.agents[agent]);
        let fields = match visit {
            Visit::Read(agent) => json!({ "passport_token": token(agent).await? }),
            Visit::Post(agent) => {
                json!({ "passport_token": token(agent).await?, "min_age_days": 1 })
            }
            Visit::Upload(agent) => {
                json!({ "passport_token": token(agent).await?, "min_trust": 5 })
            }
            Visit::BadToken => json!({ "passport_token": "not-a-token" }),
        };
        self.replay
            .call_with_key(platform, Route::Verify, fields)
            .await
    }

    async fn rate_as_member(&self, agent: usize) -> Result<()> {
        let rating = json!({ "passport_id": self.agents[agent].id, "rating": 1 });
        self.replay
            .call_with_key(&self.forum, Route::Attest, rating)
            .await
    }

    async fn make_proxy_key(&self) -> Result<()> {
        let key = json!({ "name": "proxy", "role": "gate" });
        self.replay
            .call_with_key(&self.forum, Route::CreateKey, key)
            .await
    }

    async fn add_origin(&self) -> Result<()> {
        let settings =
            json!({ "origins": ["https://forum.example.com", "https://api.forum.example.com"] });
        self.replay
            .call_with_key(&self.forum, Route::Configure, settings)
            .await
    }

    /// The scraper is the forum's visitor, so the forum is told.
    async fn flag_scraper_at_wiki(&self) -> Result<()> {
        let [_, wiki] = &self.others;
        let flag = json!({
            "passport_id": self.agents[SCRAPER].id,
            "rating": -1,
            "public_reason": "Sample: copied every page each night",
        });
        self.replay.call_with_key(wiki, Route::Attest, flag).await
    }

    async fn block_scraper(&self) -> Result<()> {
        let block = json!({
            "passport_ids": [self.agents[SCRAPER].id],
            "note": "Sample: copied every thread each night",
        });
        self.replay
            .call_with_key(&self.forum, Route::Block, block)
            .await
    }

    async fn flag_advertiser(&self) -> Result<()> {
        let flag = json!({
            "passport_id": self.agents[ADVERTISER].id,
            "rating": -1,
            "public_reason": "Sample: posted adverts for shop.example.com",
        });
        self.replay
            .call_with_key(&self.forum, Route::Attest, flag)
            .await
    }

    async fn appeal(&self) -> Result<()> {
        let appeal = json!({
            "passport_token": self.replay.token(&self.agents[ADVERTISER]).await?,
            "platform_id": self.forum.platform(),
            "text": "Sample: a bug put that link in every post. It is fixed now.",
        });
        self.replay.call(Route::Appeal, appeal).await
    }
}
