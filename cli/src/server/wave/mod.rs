//! The drill: one hour of a spam wave against a forum, under each of three defences.
//!
//! `moltid demo wave` asks forward auth itself, and `benches/run wave` posts through nginx.

mod cast;
mod defence;
mod hour;
mod stage;

use std::path::Path;

use anyhow::Result;

use self::cast::Cast;
pub use self::defence::Defence;
pub use self::hour::{Door, Outcome};
use self::stage::Stage;
use crate::terminal::output::table;

/// A server with everyone in place, ready for the hour.
pub struct Drill {
    stage: Stage,
    cast: Cast,
}

impl Drill {
    pub async fn prepare(defence: Defence, percent: usize, folder: &Path) -> Result<Self> {
        let stage = Stage::start(defence, percent, folder).await?;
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
