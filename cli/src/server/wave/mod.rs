//! The drill: one hour of a spam wave against a forum, under each of three defences.
//!
//! `moltid demo wave` asks forward auth itself, and `benches/run wave` posts through nginx.

mod cast;
mod hour;

use std::path::Path;

use anyhow::Result;
use moltid_functions::clock::Clock;
use serde::Serialize;
use serde_json::{Value, json};

use self::cast::Cast;
pub use self::hour::{Door, Outcome};
use super::Server;
use super::dev_client::DevClient;
use crate::terminal::output::table;

/// The forum's settings, and the operator's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Defence {
    OpenGate,
    MinAge,
    /// The preset, with flags that need a visit.
    MembersFirst,
}

impl Defence {
    pub const ALL: [Self; 3] = [Self::OpenGate, Self::MinAge, Self::MembersFirst];

    pub fn name(self) -> &'static str {
        match self {
            Self::OpenGate => "open gate",
            Self::MinAge => "min_age_days: 7",
            Self::MembersFirst => "members first",
        }
    }

    /// For `configure`. A test checks the tiers against docs/guides/trust.md.
    pub fn settings(self) -> Value {
        let hourly = |calls: u32| json!({ "calls": calls, "seconds": 3_600 });
        match self {
            Self::OpenGate => json!({}),
            Self::MinAge => json!({ "policy": { "min_age_days": 7 } }),
            Self::MembersFirst => json!({ "tiers": [
                { "name": "member", "when": { "rated_by_us": true }, "ignore_flags": true },
                { "name": "owned", "when": { "min_owner_age_days": 30 }, "counts": "writes",
                  "limit": hourly(60), "owner_limit": hourly(300) },
                { "name": "newcomer", "counts": "writes", "limit": hourly(5), "shared_limit": hourly(50) },
            ] }),
        }
    }
}

/// A server of its own, whose clock moves only when the drill moves it, with everyone in place.
pub struct Drill {
    stage: Stage,
    cast: Cast,
}

struct Stage {
    defence: Defence,
    /// The attackers' numbers, as a share of the full drill's.
    percent: usize,
    server: Server,
    clock: Clock,
    api: DevClient,
}

impl Drill {
    pub async fn prepare(defence: Defence, percent: usize, folder: &Path) -> Result<Self> {
        let needs_visit = defence == Defence::MembersFirst;
        let variable = |name: &str| match name {
            "MOLTID_POW_DIFFICULTY" => Some("0".to_owned()),
            "MOLTID_FLAGS_NEED_VISIT" => Some(needs_visit.to_string()),
            _ => None,
        };
        let clock = Clock::stopped_at(Clock::default().now());
        let server = Server::idle(folder, &variable, clock.clone()).await?;
        let stage = Stage {
            defence,
            percent,
            api: DevClient::new(&server.url)?,
            server,
            clock,
        };
        let cast = Cast::assemble(&stage).await?;
        Ok(Self { stage, cast })
    }

    pub fn service_url(&self) -> &str {
        &self.stage.server.url
    }

    pub fn forum_key(&self) -> &str {
        &self.cast.forum_key
    }

    /// `report` is told of each part of the hour as it starts.
    pub async fn play(self, door: Door, report: impl Fn(&str)) -> Result<Outcome> {
        hour::play(&self.stage, &self.cast, door, report).await
    }
}

/// A column for each defence.
pub fn comparison(outcomes: &[Outcome; 3]) -> Vec<String> {
    let row = |name: &str, cell: fn(&Outcome) -> String| {
        let [open, aged, preset] = outcomes.each_ref().map(cell);
        [name.to_owned(), open, aged, preset]
    };
    let rows = [
        row("Spam admitted", |of| of.spam().admitted_text()),
        row("  from new keys", |of| of.new_keys.admitted_text()),
        row("  from the fleet", |of| of.fleet.admitted_text()),
        row("Members refused", |of| of.members.refused_text()),
        row("Owned newcomers refused", |of| {
            of.owned_newcomers.refused_text()
        }),
        row("Other newcomers refused", |of| {
            of.other_newcomers.refused_text()
        }),
        row("Spiteful flags that stand", |of| of.flags.admitted_text()),
        row("Writes: new keys enrol", |of| {
            of.writes.enrolments.to_string()
        }),
        row("Writes: flags and their events", |of| {
            of.writes.flags.to_string()
        }),
        row("Writes: posts and their activity", |of| {
            of.writes.posts.to_string()
        }),
    ];
    let [open, aged, preset] = Defence::ALL.map(Defence::name);
    table(["", open, aged, preset], rows)
}

impl std::fmt::Debug for Drill {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Drill({:?})", self.stage.defence)
    }
}
