//! This checkout's solver, ratings and local server against the last release's, which `benches/run` builds.

use std::path::Path;

use anyhow::Result;
use moltid_tests::json;
use tokio::process::Command;

use super::ratings::{self, AGENTS};
use super::serve::Issuer;
use crate::process::{last_release, output, release};
use crate::report::{Report, Target};
use crate::server::Server;
use crate::testbed::Testbed;

const ROUNDS: usize = 5;
/// A twentieth is allowed for noise.
const NO_SLOWER: Target = Target::AtLeast(0.95);
/// The latest format that the release can read.
const RELEASES_FORMAT: &str = "2";

/// A rate for each round, of this checkout and of the release.
type Rounds = [Vec<f64>; 2];

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    compare(
        "The solver, million tries a second",
        &solver().await?,
        report,
    );
    compare(
        "Ratings a second from one platform",
        &ratings().await?,
        report,
    );
    local_server(folder, report).await
}

fn compare(title: &'static str, rounds: &Rounds, report: &mut Report) {
    report.medians(title, ["This checkout", "The last release"], rounds);
    let name = format!("{title}: this checkout / the last release");
    report.ratio(&name, &rounds[0], &rounds[1], NO_SLOWER);
}

async fn solver() -> Result<Rounds> {
    let name = "examples/solver-rate";
    let programs = [release(name)?, last_release(name)?];
    let mut rates = Rounds::default();
    for _ in 0..ROUNDS {
        for (program, rates) in programs.iter().zip(&mut rates) {
            rates.push(output(&mut Command::new(program)).await?.trim().parse()?);
        }
    }
    Ok(rates)
}

/// Each has a table of its own, in its own format.
async fn ratings() -> Result<Rounds> {
    let name = "platform-attest";
    let programs = [release(name)?, last_release(name)?];
    let testbeds = [Testbed::new().await, Testbed::new().await];
    let mut raters = Vec::new();
    for testbed in &testbeds {
        let platform = testbed.platform("forum").await;
        raters.push((platform, testbed.agents(AGENTS).await?));
    }
    let releases_table = &testbeds[1].app.table;
    releases_table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["format"] = json!({ "N": RELEASES_FORMAT })
        })
        .await;

    let mut sides = Vec::new();
    for ((testbed, program), (platform, agents)) in testbeds.iter().zip(&programs).zip(&raters) {
        sides.push(ratings::callers(testbed, program, platform, agents).await);
    }
    let mut rates = Rounds::default();
    for _ in 0..ROUNDS {
        for (callers, rates) in sides.iter_mut().zip(&mut rates) {
            rates.push(ratings::one_round(callers).await?.a_second());
        }
    }
    Ok(rates)
}

/// The two figures that `serve` compares with Glewlwyd's. This checkout also counts activity, which the release lacks.
async fn local_server(folder: &Path, report: &mut Report) -> Result<()> {
    let start = async |moltid: &Path, data: &str| {
        Issuer::new(Server::of(moltid, &folder.join(data)).await?).await
    };
    let issuers = [
        start(&release("moltid")?, "checkout").await?,
        start(&last_release("moltid")?, "release")
            .await?
            .without_workers(),
    ];
    let mut introspections = Rounds::default();
    let mut tokens = Rounds::default();
    for _ in 0..ROUNDS {
        for (issuer, rates) in issuers.iter().zip(&mut introspections) {
            rates.push(issuer.introspections_a_second(folder).await?);
        }
        for (issuer, rates) in issuers.iter().zip(&mut tokens) {
            rates.push(issuer.tokens_a_second(folder).await?);
        }
    }
    compare("Introspections a second", &introspections, report);
    compare("Tokens a second", &tokens, report);
    Ok(())
}
