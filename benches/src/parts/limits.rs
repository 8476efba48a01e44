//! One shared limit on the slow table, with 64 callers on two instances.

use std::time::Instant;

use anyhow::{Result, ensure};
use futures_util::future::join_all;
use moltid_tests::{Agent, Platform, Reply, SECOND, json};

use crate::report::{Report, Target};
use crate::testbed::Testbed;

const CALLERS: usize = 64;
const ROUNDS: usize = 5;
const LIMIT: usize = 3_200;
/// Past the limit, so that the callers race for the window's last calls.
const CALLS_EACH: usize = LIMIT / CALLERS + 2;

async fn call(platform: &Platform, agent: &Agent) -> Vec<Reply> {
    let mut replies = Vec::new();
    for _ in 0..CALLS_EACH {
        replies.push(platform.ask(&agent.token, json!({})).await);
    }
    replies
}

pub async fn run(report: &mut Report) -> Result<()> {
    let testbed = Testbed::new().await;
    let agents = testbed.agents(CALLERS).await?;
    let instances =
        join_all([0, 1].map(|_| testbed.app.another_at(&testbed.slow_url, SECOND))).await;
    let mut rates = Vec::new();
    let mut unavailable = 0;
    let mut miscounted = 0;
    for round in 0..ROUNDS {
        let platform = testbed.platform(&format!("forum-{round}")).await;
        let tier = json!({ "name": "all", "shared_limit": { "calls": LIMIT, "seconds": 86_400 } });
        platform.configure(json!({ "tiers": [tier] })).await;
        let platforms = Vec::from_iter(instances.iter().map(|instance| platform.on(instance)));
        let day = testbed.app.service().now().day();
        let started = Instant::now();
        let callers = agents.iter().zip(platforms.iter().cycle());
        let replies = join_all(callers.map(|(agent, platform)| call(platform, agent))).await;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(
            testbed.app.service().now().day() == day,
            "the window ended: run it again"
        );
        let replies = || replies.iter().flatten();
        let allowed = replies()
            .filter(|reply| reply.body["data"]["allowed"] == true)
            .count();
        rates.push(allowed as f64 / seconds);
        unavailable += replies().filter(|reply| reply.status != 200).count();
        miscounted += allowed.abs_diff(LIMIT);
    }
    report.rounds(
        "counted calls a second, on one shared limit",
        &rates,
        Target::AtLeast(500.0),
    );
    report.figure(
        "admissions over or under the limit",
        miscounted as f64,
        Target::AtMost(0.0),
    );
    report.figure("503s", unavailable as f64, Target::AtMost(0.0));
    Ok(())
}
