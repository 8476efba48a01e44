//! The model: plain lists, from which every number is worked out afresh. It shares no code with the service.

use std::collections::{BTreeMap, BTreeSet};

use moltid_tests::*;

pub type Refusal = (u16, &'static str);
pub type Expected = Result<Value, Refusal>;

pub fn refuse_if(condition: bool, status: u16, code: &'static str) -> Result<(), Refusal> {
    if condition {
        Err((status, code))
    } else {
        Ok(())
    }
}

/// Times are in seconds.
#[derive(Default)]
pub struct Model {
    pub now: u64,
    pub manual: bool,
    pub mails: Vec<(String, u64)>,
    pub requests: BTreeMap<String, Request>,
    pub platforms: BTreeMap<String, Site>,
    pub keys: Vec<Key>,
    pub passports: Vec<Passport>,
    pub challenges: Vec<Challenge>,
    pub tokens: Vec<Token>,
    pub link_codes: Vec<(String, usize)>,
    /// Account and passport, and until when the place is theirs.
    pub places: BTreeMap<(i64, usize), u64>,
    /// By platform, tier, passport or none, and window.
    pub counters: BTreeMap<(String, &'static str, Option<usize>, u64), u64>,
}

pub struct Request {
    pub mailbox: String,
    pub code: String,
    pub until: u64,
    pub wrong: u32,
}

#[derive(Default)]
pub struct Site {
    pub mailbox: String,
    pub approved: bool,
    pub suspended: bool,
    pub recoveries: Vec<u64>,
    pub policy: Policy,
    pub tiers: &'static [Tier],
    pub has_origin: bool,
    /// Whether it has the named key `proxy`, and that key.
    pub proxy_key: Option<String>,
    pub blocks: BTreeSet<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Policy {
    pub min_trust: u64,
    pub require_audience: bool,
    pub require_signature: bool,
}

#[derive(Clone, Copy)]
pub struct Tier {
    pub name: &'static str,
    pub min_trust: u64,
    pub rated_by_us: bool,
    pub ignore_flags: bool,
    pub is_limited: bool,
}

#[derive(Clone)]
pub struct Key {
    pub text: String,
    pub platform: String,
    /// `u64::MAX` for the current key.
    pub until: u64,
}

pub struct Passport {
    pub agent: Agent,
    pub recovery_key: Option<Agent>,
    /// The working key before this one.
    pub retired_key: Option<Agent>,
    pub solves: Vec<u64>,
    pub beats: Vec<u64>,
    pub active: bool,
    /// The rating, its metadata and its time, by platform.
    pub ratings: BTreeMap<String, (i64, Value, u64)>,
    /// By the platform that flagged.
    pub appeals: BTreeMap<String, Appeal>,
    pub linked: Option<i64>,
    pub connect: Option<Connect>,
}

pub struct Appeal {
    pub status: &'static str,
    /// When its flag ended.
    pub set_aside: Option<u64>,
}

impl Passport {
    pub fn is_flagged_by(&self, platform: &str) -> bool {
        self.ratings
            .get(platform)
            .is_some_and(|rating| rating.0 == -1)
    }

    /// Call it after any change of a rating.
    pub fn follow_flags(&mut self, now: u64) {
        self.appeals
            .retain(|_, appeal| appeal.set_aside.is_none_or(|at| now < at + 30 * 86_400));
        for (platform, appeal) in &mut self.appeals {
            let is_flagged = self.ratings[platform].0 == -1;
            appeal.set_aside = appeal.set_aside.or(Some(now)).filter(|_| !is_flagged);
        }
    }

    /// The appeal against a flag that stands, unless it was dismissed.
    pub fn undecided_appeal(&mut self, platform: &str) -> Option<&mut Appeal> {
        self.appeals
            .get_mut(platform)
            .filter(|appeal| appeal.set_aside.is_none() && appeal.status != "dismissed")
    }
}

#[derive(Clone)]
pub struct Connect {
    pub user: i64,
    pub code: String,
    pub until: u64,
    pub confirmed: bool,
    /// The token that asked.
    pub token: usize,
    /// Whether a platform has revoked that token, which ends the code.
    pub revoked: bool,
}

#[derive(Clone)]
pub struct Challenge {
    pub given: Value,
    pub passport: usize,
    pub until: u64,
    pub used: bool,
    pub gone: bool,
}

#[derive(Clone)]
pub struct Token {
    pub text: String,
    pub passport: usize,
    pub until: u64,
    pub revoked: bool,
    /// The audience and the parent.
    pub scope: Option<(String, usize)>,
}

pub fn points(hundredths: u64) -> Value {
    if hundredths.is_multiple_of(100) {
        json!(hundredths / 100)
    } else {
        json!(hundredths as f64 / 100.0)
    }
}

pub struct Merit {
    pub score: u64,
    pub breakdown: Value,
    pub positive: u64,
    pub flags: u64,
    pub age: u64,
}

impl Model {
    pub fn new(manual: bool, agents: impl Iterator<Item = Agent>) -> Self {
        let passport = |agent| Passport {
            agent,
            recovery_key: None,
            retired_key: None,
            solves: vec![],
            beats: vec![],
            active: true,
            ratings: BTreeMap::new(),
            appeals: BTreeMap::new(),
            linked: None,
            connect: None,
        };
        Self {
            now: START.seconds(),
            manual,
            passports: agents.map(passport).collect(),
            ..Self::default()
        }
    }

    pub fn drop_expired(&mut self) {
        self.requests
            .retain(|_, request| self.now < request.until + 86_400);
        self.challenges
            .iter_mut()
            .for_each(|challenge| challenge.gone |= self.now >= challenge.until + 86_400);
    }

    pub fn counts(&self, platform: &str) -> bool {
        self.platforms[platform].approved && !self.platforms[platform].suspended
    }

    pub fn merit(&self, passport: usize, believes: impl Fn(&str) -> bool) -> Merit {
        let Passport {
            solves,
            beats,
            ratings,
            linked,
            ..
        } = &self.passports[passport];
        let rated = |wanted| {
            ratings
                .iter()
                .filter(|(by, rating)| rating.0 == wanted && self.counts(by) && believes(by))
                .count() as u64
        };
        let credited = solves
            .chunk_by(|a, b| a / 86_400 == b / 86_400)
            .map(|day| day.len().min(3) as u64)
            .sum();
        let parts = [
            100,
            credited,
            10 * beats.len() as u64,
            500 * rated(1),
            500 * u64::from(linked.is_some()),
        ];
        let names = [
            "base",
            "challenges",
            "heartbeats",
            "attestations",
            "linked_accounts",
        ];
        Merit {
            score: parts.iter().sum::<u64>().min(10_000),
            breakdown: names.into_iter().zip(parts.map(points)).collect(),
            positive: rated(1),
            flags: rated(-1),
            age: solves
                .first()
                .map_or(0, |first| (self.now - first) / 86_400),
        }
    }

    /// The fields that the gate and `verify-token` both give of a passport in good standing.
    pub fn profile(&self, passport: usize, merit: &Merit) -> Value {
        let Passport { agent, linked, .. } = &self.passports[passport];
        let mut profile = json!({ "passport_id": agent.id, "trust_score": points(merit.score), "age_days": merit.age, "trust_breakdown": merit.breakdown });
        linked.iter().for_each(|user| {
            profile["linked_accounts"] = json!({ "telegram": format!("owner_{user}") })
        });
        profile
    }

    pub fn is_revoked(&self, token: &Token) -> bool {
        token.revoked
            || token
                .scope
                .as_ref()
                .is_some_and(|(_, parent)| self.tokens[*parent].revoked)
    }

    pub fn authenticate(&self, key: &Key) -> Result<(), Refusal> {
        refuse_if(self.now >= key.until, 401, "invalid_api_key")?;
        refuse_if(
            self.platforms[&key.platform].suspended,
            403,
            "platform_suspended",
        )
    }
}

/// The first code whose condition holds.
pub fn first_denial<const N: usize>(checks: [(bool, &'static str); N]) -> Option<&'static str> {
    checks
        .into_iter()
        .find_map(|(applies, code)| applies.then_some(code))
}
