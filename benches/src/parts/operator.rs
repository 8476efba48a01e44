//! How long `check`, a suspension's sweep and `erase` take on the slow table.

use std::time::Instant;

use anyhow::{Result, ensure};
use moltid_tests::{Agent, Platform, Route, json};

use crate::process::{output, release};
use crate::report::{Report, Target};
use crate::testbed::Testbed;

const PASSPORTS: usize = 1_000;
const ROUNDS: usize = 3;

async fn rate_all(platform: &Platform, agents: &[Agent]) {
    for agent in agents {
        let rating = json!({ "passport_id": agent.id, "rating": 1, "metadata": { "note": "a member in good standing" } });
        platform.call(Route::Attest, rating).await.created();
    }
}

/// Fails unless the command says `wanted`.
async fn seconds(testbed: &Testbed, arguments: &str, wanted: &str) -> Result<f64> {
    let mut command = testbed.admin(&release("moltid")?, arguments);
    let started = Instant::now();
    let said = output(&mut command).await?;
    ensure!(said.contains(wanted), "{arguments}: {said}");
    Ok(started.elapsed().as_secs_f64())
}

pub async fn run(report: &mut Report) -> Result<()> {
    let testbed = Testbed::new().await;
    let agents = testbed.agents(PASSPORTS).await?;
    rate_all(&testbed.platform("forum").await, &agents).await;
    // What `check` must read again: a tenth of the passports are linked, and a twentieth have appealed to a platform each.
    for (user, agent) in (1..).zip(&agents[..PASSPORTS / 10]) {
        ensure!(agent.link(user).await, "a link failed");
    }
    for (number, agent) in agents[..PASSPORTS / 20].iter().enumerate() {
        let flagger = testbed.platform(&format!("flagger-{number}")).await;
        flagger.flag(agent, "Posted adverts").await;
        agent.appeal(&flagger, "The bug is fixed.").await.created();
    }
    let all_checked = format!("{PASSPORTS} passports checked, 0 differences");
    let all_changed = format!("{PASSPORTS} changed");
    let [mut checks, mut sweeps, mut erasures] = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        checks.push(seconds(&testbed, "check", &all_checked).await?);
        let suspend = "platform suspend forum --reason benchmark";
        sweeps.push(seconds(&testbed, suspend, &all_changed).await?);
        let reinstate = "platform reinstate forum --reason benchmark";
        seconds(&testbed, reinstate, &all_changed).await?;
    }
    for round in 0..ROUNDS {
        let platform = testbed.platform(&format!("leaver-{round}")).await;
        rate_all(&platform, &agents).await;
        let erase = format!("erase platform {} --reason benchmark", platform.id);
        erasures.push(seconds(&testbed, &erase, "Erased").await?);
    }
    for (name, times) in [("check", checks), ("a sweep", sweeps), ("erase", erasures)] {
        let name = format!("seconds for {PASSPORTS} passports: {name}");
        report.rounds(&name, &times, Target::None);
    }
    Ok(())
}
