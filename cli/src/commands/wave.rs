//! `moltid demo wave`: runs the drill under each defence, and compares them.

use super::prelude::*;
use crate::server::wave::{Defence, Door, Drill, Outcome, comparison};
use crate::terminal::output::{note, progress};

const WHAT_IT_DOES_NOT_STOP: [&str; 4] = [
    "With members first, the spam that gets in is the limits' sum, however large the wave: 50 posts an hour for all",
    "newcomers, and 300 for each owner of 30 days. So honest newcomers with no owner lose nearly every post until you",
    "rate them, ten keys are enough to keep their tier full, and ten aged domains buy 3,000 posts an hour until you",
    "block those owners.",
];

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The size of the attack. 100 is 5,000 new keys, 120,000 posts and 50 spiteful platforms
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u8).range(1..=100))]
    percent: u8,
}

pub async fn run(args: Args) -> Result<Output> {
    let [open, aged, preset] = Defence::ALL;
    let outcomes = [
        play(open, &args).await?,
        play(aged, &args).await?,
        play(preset, &args).await?,
    ];
    let mut lines = comparison(&outcomes);
    lines.push(String::new());
    lines.extend(WHAT_IT_DOES_NOT_STOP.map(str::to_owned));
    Output::new(&json!({ "outcomes": outcomes }), lines)
}

async fn play(defence: Defence, &Args { percent }: &Args) -> Result<Outcome> {
    let name = defence.name();
    note(format!(
        "One hour of a wave, at {percent}% of its full size, against: {name}"
    ));
    let folder = tempfile::tempdir().context("making a temporary folder")?;
    let drill = Drill::prepare(defence, percent.into(), folder.path()).await?;
    let outcome = drill.play(Door::ForwardAuth, progress).await;
    progress("");
    outcome
}
