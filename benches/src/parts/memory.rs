//! The peak memory of each `admin` command that reads a list, on a table and on one with ten times the rows.

use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result};
use moltid_tests::{Route, json};

use crate::process::{output, release, under_gnu_time};
use crate::report::{Group, Report, Target};
use crate::testbed::Testbed;

const FEWER_PASSPORTS: usize = 1_000;
/// `ID` is a passport that every platform has rated. The commands that change the table come last.
const COMMANDS: [&str; 15] = [
    "overview",
    "appeals --all",
    "platform list",
    "platform show forum",
    "passport show ID",
    "audit platform forum",
    "audit passport ID",
    "export platform forum",
    "export passport ID",
    "check",
    "platform suspend forum --reason benchmark",
    "platform reinstate forum --reason benchmark",
    "passport clear-flags ID --reason benchmark",
    "erase passport ID --reason benchmark",
    "erase platform forum --reason benchmark",
];

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let small = peaks(FEWER_PASSPORTS, folder).await?;
    let large = peaks(FEWER_PASSPORTS * 10, folder).await?;
    let mut figures = Vec::new();
    for ((command, small), large) in COMMANDS.into_iter().zip(small).zip(large) {
        let name = command.trim_end_matches(" --reason benchmark");
        report.figure(
            &format!("memory at ten times the rows: {name}"),
            large / small,
            Target::AtMost(1.5),
        );
        figures.push((name.to_owned(), large));
    }
    report.groups.push(Group {
        title: "Peak memory on the larger table, MiB",
        figures,
    });
    Ok(())
}

/// One platform has flagged every passport, with the most metadata, and each has appealed. There is another platform
/// for every ten passports. Gives the passport that those have all flagged.
async fn fill(testbed: &Testbed, passports: usize) -> Result<String> {
    let forum = testbed.platform("forum").await;
    let agents = testbed.agents(passports).await?;
    let metadata = json!({ "note": "x".repeat(8_000) });
    for agent in &agents {
        let flag = json!({ "passport_id": agent.id, "rating": -1, "metadata": metadata, "reason": "adverts" });
        forum.call(Route::Attest, flag).await.created();
        agent.appeal(&forum, "The bug is fixed.").await.created();
    }
    for number in 0..passports / 10 {
        testbed
            .platform(&format!("site-{number}"))
            .await
            .flag(&agents[0], "Posted adverts")
            .await;
    }
    Ok(agents[0].id.clone())
}

async fn peaks(passports: usize, folder: &Path) -> Result<Vec<f64>> {
    let testbed = Testbed::new().await;
    let id = fill(&testbed, passports).await?;
    let figure = folder.join("peak");
    let mut peaks = Vec::new();
    for command in COMMANDS {
        let mut time = under_gnu_time(&release("moltid")?, &figure);
        time.args(["admin", "--endpoint", &testbed.store_url])
            .args(command.replace("ID", &id).split(' '));
        output(time.stdout(Stdio::null())).await.context(command)?;
        peaks.push(std::fs::read_to_string(&figure)?.trim().parse::<f64>()? / 1_024.0);
    }
    Ok(peaks)
}
