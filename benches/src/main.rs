//! The benchmarks. In each, the contenders take turns within one run, and are compared round by round.

mod chart;
mod nginx;
mod parts;
mod process;
mod report;
mod server;
mod slow_store;
mod testbed;
mod tls;
mod wrk;

use std::path::Path;

use anyhow::{Context, Result, bail};
use parts::{
    activity, bill, doors, events, fleet, functions, limits, memory, operator, ratings, release,
    scale, serve, solver, starvation, wave,
};
use report::Report;
use tokio::runtime::Builder;

const PARTS: [&str; 17] = [
    "doors",
    "functions",
    "bill",
    "activity",
    "events",
    "limits",
    "scale",
    "serve",
    "nginx",
    "wave",
    "ratings",
    "starvation",
    "operator",
    "memory",
    "fleet",
    "solver",
    "release",
];
/// These have many callers at once, and their table is in this process.
const PARTS_ON_EVERY_CORE: [&str; 7] = [
    "wave",
    "limits",
    "ratings",
    "starvation",
    "operator",
    "memory",
    "release",
];

async fn measure(part: &str, folder: &Path, report: &mut Report) -> Result<()> {
    match part {
        "doors" => doors::run(folder, report).await,
        "functions" => functions::run(folder, report).await,
        "bill" => bill::run(report).await,
        "activity" => activity::run(report).await,
        "events" => events::run(report).await,
        "limits" => limits::run(report).await,
        "scale" => scale::run(report).await,
        "serve" => serve::run(folder, report).await,
        "nginx" => parts::nginx::run(folder, report).await,
        "wave" => wave::run(folder, report).await,
        "ratings" => ratings::run(report).await,
        "starvation" => starvation::run(report).await,
        "operator" => operator::run(report).await,
        "memory" => memory::run(folder, report).await,
        "fleet" => fleet::run(folder, report).await,
        "release" => release::run(folder, report).await,
        _ => solver::run(folder, report).await,
    }
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let mut parts = Vec::new();
    let mut as_json = false;
    let mut chart = None;
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--json" => as_json = true,
            "--chart" => chart = Some(arguments.next().context("--chart needs a file")?),
            part if PARTS.contains(&part) => parts.push(argument),
            other => bail!("{other} is not --json, --chart or one of {PARTS:?}"),
        }
    }
    let mut report = Report::default();
    for part in PARTS
        .into_iter()
        .filter(|part| parts.is_empty() || parts.contains(&part.to_string()))
    {
        eprintln!("Measuring {part}");
        // Each part has its own runtime, so that its servers end with it.
        let mut runtime = if PARTS_ON_EVERY_CORE.contains(&part) {
            Builder::new_multi_thread()
        } else {
            Builder::new_current_thread()
        };
        let folder = tempfile::tempdir()?;
        runtime
            .enable_all()
            .build()?
            .block_on(measure(part, folder.path(), &mut report))
            .context(part)?;
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::draw(&report.groups))?;
    }
    if as_json {
        println!("{}", serde_json::to_string_pretty(&report.rows)?);
    } else {
        println!("{}", report.table());
    }
    Ok(())
}
