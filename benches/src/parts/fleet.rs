//! The peak memory of the commands that list and pause an owner's agents, for a fleet and for one of ten times the size.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use dynoxide::AttributeValue;
use moltid_shared::text::sha256_hex;
use moltid_tests::Platform;

use crate::process::{output, release, under_gnu_time};
use crate::report::{Report, Target};
use crate::testbed::Testbed;

const FEWER_AGENTS: usize = 1_000;
/// `IDS` is a file with every agent's id.
const COMMANDS: [&str; 3] = ["agents", "agents --json", "pause --file IDS"];

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let small = peaks(FEWER_AGENTS, folder).await?;
    let large = peaks(FEWER_AGENTS * 10, folder).await?;
    for ((command, small), large) in COMMANDS.into_iter().zip(small).zip(large) {
        let name = format!("memory at ten times the agents: owner {command}");
        report.figure(&name, large / small, Target::AtMost(1.5));
    }
    Ok(())
}

/// Adds copies of a real member's row under other ids, and gives those.
async fn fill(testbed: &Testbed, account: &Platform, agents: usize) -> Result<Vec<String>> {
    let app = &testbed.app;
    let member = account.member().await;
    let pk = format!("PASSPORT#{}", member.id);
    let row: dynoxide::Item = serde_json::from_value(app.table.row(&pk, "PROFILE").await)?;
    let ids = Vec::from_iter((1..agents).map(|number| sha256_hex(&number.to_string())));
    let copy = |id: &String| {
        let mut copy = row.clone();
        copy.insert("pk".into(), AttributeValue::S(format!("PASSPORT#{id}")));
        copy.insert("list_sk".into(), AttributeValue::S(id.clone()));
        copy
    };
    let rows = ids.iter().map(copy).collect();
    let table = &app.world.cloud.table;
    table.import_items(&app.world.settings.table, rows, Default::default())?;
    Ok(ids)
}

async fn peaks(agents: usize, folder: &Path) -> Result<Vec<f64>> {
    let testbed = Testbed::new().await;
    let account = testbed.platform("acme").await;
    let ids = fill(&testbed, &account, agents).await?;
    let file = folder.join("ids");
    std::fs::write(&file, ids.join("\n"))?;
    let figure = folder.join("peak");
    let mut peaks = Vec::new();
    for command in COMMANDS {
        let mut moltid = under_gnu_time(&release("moltid")?, &figure);
        moltid.env("MOLTID_OWNER_KEY", &account.key);
        moltid.args(["owner", "--url", &testbed.app.url]);
        moltid.args(command.replace("IDS", &file.to_string_lossy()).split(' '));
        let printed = output(&mut moltid).await.context(command)?;
        let is_whole =
            printed.lines().count() >= agents || printed.contains(&ids.len().to_string());
        ensure!(is_whole, "owner {command} missed some agents");
        peaks.push(std::fs::read_to_string(&figure)?.trim().parse()?);
    }
    Ok(peaks)
}
