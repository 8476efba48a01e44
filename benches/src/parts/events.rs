//! What one flag costs as a passport's watchers grow, and how long endpoints that hang delay another.

use std::time::Instant;

use anyhow::{Result, ensure};
use moltid_tests::activity::visit;
use moltid_tests::events::{Endpoint, failures_in};
use moltid_tests::lambda::Function;
use moltid_tests::{Agent, SECOND, json, loopback};

use crate::process::{peak_mib, release};
use crate::report::{Report, Target, median};
use crate::testbed::Testbed;

const ROUNDS: usize = 3;
const WATCHERS: [usize; 3] = [1, 1_000, 10_000];
const ATTESTS_IN_A_ROUND: i64 = 40;

/// Half of them rate it +1, and it has visited the others.
async fn add_watchers(testbed: &Testbed, agent: &Agent, count: usize) -> Result<()> {
    let app = &testbed.app;
    let names = Vec::from_iter((0..count).map(|number| format!("w{count}-{number}")));
    let (visited, raters) = names.split_at(count / 2);
    for platforms in visited.chunks(100) {
        let line = |name: &String| visit(name, &agent.id, "allowed", app.service().now());
        app.deliver(&Vec::from_iter(platforms.iter().map(line)))
            .await?;
        app.proxy.take_calls();
    }
    for name in raters {
        let row = json!({
            "pk": { "S": format!("PASSPORT#{}", agent.id) }, "sk": { "S": format!("RATING#{name}") },
            "rating": { "N": "1" }, "counted": { "BOOL": true },
        });
        app.table.call("PutItem", json!({ "Item": row })).await;
    }
    Ok(())
}

/// Empties the outbox with a new worker. Gives its seconds, and its peak memory in MiB.
async fn fan_out(testbed: &Testbed) -> Result<[f64; 2]> {
    let mut command = testbed.function(&release("worker-events")?);
    let mut worker = Function::start(&mut command, &testbed.slow_url).await;
    let mut seconds = 0.0;
    loop {
        let records = testbed.app.outbox().await;
        if records.is_empty() {
            return Ok([seconds, peak_mib(&worker)?]);
        }
        let started = Instant::now();
        let answer = worker.answer(&json!({ "Records": records })).await;
        seconds += started.elapsed().as_secs_f64();
        ensure!(failures_in(&answer).is_empty(), "{answer}");
    }
}

async fn watchers(report: &mut Report) -> Result<()> {
    let testbed = Testbed::new().await;
    let slow = testbed.app.another_at(&testbed.slow_url, 30 * SECOND).await;
    let rater = testbed.platform("rater").await.on(&slow);
    let agents = testbed.agents(WATCHERS.len()).await?;
    for (agent, count) in agents.iter().zip(WATCHERS) {
        add_watchers(&testbed, agent, count).await?;
    }
    let [mut each, mut memory, mut attest] = [(); 3].map(|()| [(); 3].map(|()| Vec::new()));
    for round in 0..ROUNDS as i64 {
        for (index, agent) in agents.iter().enumerate() {
            rater.rate(agent, round % 2 - 1).await;
            let [seconds, mib] = fan_out(&testbed).await?;
            each[index].push(seconds * 1e3 / WATCHERS[index] as f64);
            memory[index].push(mib);
        }
    }
    let last_feed = json!({
        "KeyConditionExpression": "pk = :feed", "ConsistentRead": true,
        "ExpressionAttributeValues": { ":feed": { "S": "FEED#w10000-9999" } },
    });
    let entries = testbed.app.table.call("Query", last_feed).await;
    ensure!(entries["Count"] == ROUNDS, "the last watcher was not told");
    for _ in 0..ROUNDS {
        for (index, agent) in agents.iter().enumerate() {
            let mut millis = Vec::new();
            for number in 0..ATTESTS_IN_A_ROUND {
                let started = Instant::now();
                rater.rate(agent, -(number % 2)).await;
                millis.push(started.elapsed().as_secs_f64() * 1e3);
            }
            attest[index].push(median(millis));
        }
    }
    report.medians("Milliseconds for each watcher", WATCHERS, &each);
    report.medians("The worker's peak MiB, by watchers", WATCHERS, &memory);
    report.medians("Milliseconds for a flag, by watchers", WATCHERS, &attest);
    let about_equal = Target::AtMost(1.2);
    report.ratio(
        "time for each of 10,000 watchers / of 1,000",
        &each[2],
        &each[1],
        about_equal,
    );
    report.ratio(
        "memory for 10,000 watchers / for 1,000",
        &memory[2],
        &memory[1],
        about_equal,
    );
    report.ratio(
        "attest with 10,000 watchers / with 1",
        &attest[2],
        &attest[0],
        about_equal,
    );
    Ok(())
}

/// A batch of 10 has 9 endpoints that hang. The next batch can start when this one ends.
async fn hanging_endpoints(report: &mut Report) -> Result<()> {
    let testbed = Testbed::new().await;
    let (_never_accepts, hanging) = loopback().await;
    let healthy = Endpoint::start().await;
    let mut records = Vec::new();
    for number in 0..10 {
        let account = testbed.platform(&format!("site{number}")).await;
        let url = if number == 9 { &healthy.url } else { &hanging };
        records.push(account.queued_test(url).await);
    }
    let mut command = testbed.function(&release("worker-webhooks")?);
    command.env("MOLTID_WEBHOOK_TARGETS", "loopback");
    let mut worker = Function::start(&mut command, &testbed.slow_url).await;
    let event = json!({ "Records": records });
    let timeout = testbed.app.world.settings.webhook_timeout;
    let started = Instant::now();
    let timeouts = || started.elapsed().div_duration_f64(timeout);
    let arrival = async {
        while healthy.take().is_empty() && timeouts() < 10.0 {
            tokio::time::sleep(SECOND / 200).await;
        }
        timeouts()
    };
    let (answer, arrived_after) = tokio::join!(worker.answer(&event), arrival);
    ensure!(failures_in(&answer).len() == 9, "{answer}");
    let one_timeout = Target::AtMost(1.05);
    report.figure(
        "time-outs until the healthy endpoint has its event",
        arrived_after,
        one_timeout,
    );
    report.figure("time-outs until the batch ends", timeouts(), one_timeout);
    Ok(())
}

pub async fn run(report: &mut Report) -> Result<()> {
    watchers(report).await?;
    hanging_endpoints(report).await
}
