//! One platform's ratings a second on the slow table, from 64 instances of the function, against release 0.1.0's.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use futures_util::future::try_join_all;
use moltid_tests::lambda::{Function, event};
use moltid_tests::{Agent, Platform, Route, json};

use crate::bed::Bed;
use crate::process::{output, release, released};
use crate::report::{Report, Target};
use crate::slow_store::{self, LATENCY};

const CALLERS: usize = 64;
const PASSPORTS_FOR_EACH: usize = 16;
const ROUNDS: usize = 5;
const ROUND: Duration = Duration::from_secs(3);

/// It rates its own passports in turn, and changes the rating at each pass.
struct Caller<'a> {
    function: Function,
    platform: &'a Platform,
    agents: &'a [Agent],
    sent: usize,
}

#[derive(Default)]
struct Answers {
    /// Within the round.
    rated: usize,
    unavailable: usize,
}

impl Caller<'_> {
    /// Stops early if the platform is suspended.
    async fn rate_until(&mut self, end: Instant) -> Result<Answers> {
        let mut answers = Answers::default();
        while Instant::now() < end {
            let agent = &self.agents[self.sent % self.agents.len()];
            let rating = 1 - self.sent / self.agents.len() % 2;
            self.sent += 1;
            let body =
                json!({ "api_key": self.platform.key, "passport_id": agent.id, "rating": rating });
            let request = event(
                "POST",
                Route::Attest.path(),
                &[],
                body.to_string().as_bytes(),
            );
            let reply = self.function.invoke(&request).await;
            match reply.status {
                201 => answers.rated += usize::from(Instant::now() <= end),
                503 => answers.unavailable += 1,
                _ if reply.code() == "platform_suspended" => break,
                _ => anyhow::bail!("{}", reply.text),
            }
        }
        Ok(answers)
    }
}

async fn callers<'a>(
    bed: &Bed,
    program: &Path,
    platform: &'a Platform,
    agents: &'a [Agent],
) -> Vec<Caller<'a>> {
    let mut callers = Vec::new();
    for agents in agents.chunks(PASSPORTS_FOR_EACH) {
        let function = Function::start(&mut bed.function(program), &bed.slow_url).await;
        callers.push(Caller {
            function,
            platform,
            agents,
            sent: 0,
        });
    }
    callers
}

async fn all_rate(callers: &mut [Caller<'_>], span: Duration) -> Result<Answers> {
    let end = Instant::now() + span;
    let mut total = Answers::default();
    for answers in try_join_all(callers.iter_mut().map(|caller| caller.rate_until(end))).await? {
        total.rated += answers.rated;
        total.unavailable += answers.unavailable;
    }
    Ok(total)
}

pub async fn run(report: &mut Report) -> Result<()> {
    compare(
        LATENCY,
        "Ratings a second from one platform",
        Target::AtLeast(20.0),
        report,
    )
    .await?;
    // At 5 ms, a small machine runs out of CPU for the emulator and the functions first. This shows the design's limit.
    compare(
        LATENCY * 10,
        "The same, with ten times the latency",
        Target::None,
        report,
    )
    .await
}

async fn compare(
    latency: Duration,
    title: &'static str,
    target: Target,
    report: &mut Report,
) -> Result<()> {
    let mut bed = Bed::in_format_1().await;
    bed.slow_url = slow_store::start(bed.app.world.cloud.clone(), latency).await;
    let name = |what: &str| format!("ratings at {} ms: {what}", latency.as_millis());
    let agents = bed.agents(CALLERS * PASSPORTS_FOR_EACH).await?;
    let platforms = [bed.platform("now").await, bed.platform("then").await];
    let mut sides = [
        callers(&bed, &release("platform-attest")?, &platforms[0], &agents).await,
        callers(&bed, &released("platform-attest")?, &platforms[1], &agents).await,
    ];
    let mut rates = [Vec::new(), Vec::new()];
    let mut unavailable = [0, 0];
    for _ in 0..ROUNDS {
        for (side, callers) in sides.iter_mut().enumerate() {
            let answers = all_rate(callers, ROUND).await?;
            rates[side].push(answers.rated as f64 / ROUND.as_secs_f64());
            unavailable[side] += answers.unavailable;
        }
    }
    report.medians(title, ["Now", "Release 0.1.0"], &rates);
    report.ratio(&name("rate / release 0.1.0"), &rates[0], &rates[1], target);
    report.figure(
        &name("503s of release 0.1.0"),
        unavailable[1] as f64,
        Target::None,
    );

    let moltid = release("moltid")?;
    let suspend = async |platform| {
        output(&mut bed.admin(
            &moltid,
            &format!("platform suspend {platform} --reason benchmark"),
        ))
        .await
    };
    suspend("then").await?;
    let suspend_under_load = async {
        tokio::time::sleep(ROUND / 3).await;
        suspend("now").await
    };
    let (answers, _) = tokio::try_join!(all_rate(&mut sides[0], ROUND * 10), suspend_under_load)?;
    ensure!(answers.rated > 0, "no rating raced the suspension");
    let unavailable = unavailable[0] + answers.unavailable;
    report.figure(&name("503s"), unavailable as f64, Target::AtMost(0.0));
    let mut wrong = 0;
    for agent in &agents {
        wrong += usize::from(agent.status().await["trust_score"] != 1.01);
    }
    // A score hides a count below zero, which a recount does not.
    let checked = output(&mut bed.admin(&moltid, "check")).await?;
    ensure!(checked.contains(" 0 differences"), "{checked}");
    report.figure(
        &name("wrong scores after a suspension under load"),
        wrong as f64,
        Target::AtMost(0.0),
    );
    Ok(())
}
