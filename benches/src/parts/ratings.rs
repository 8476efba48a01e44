//! One platform's ratings a second on the slow table, from 64 instances of the function.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use futures_util::future::try_join_all;
use moltid_tests::lambda::{Function, event};
use moltid_tests::{Agent, Platform, Route, json};

use crate::process::{output, release};
use crate::report::{Report, Target};
use crate::slow_store::{self, LATENCY};
use crate::testbed::Testbed;

const CALLERS: usize = 64;
const PASSPORTS_FOR_EACH: usize = 16;
pub const AGENTS: usize = CALLERS * PASSPORTS_FOR_EACH;
const ROUNDS: usize = 5;
const ROUND: Duration = Duration::from_secs(3);

/// It rates its own passports in turn, and changes the rating at each pass.
pub struct Caller<'a> {
    function: Function,
    platform: &'a Platform,
    agents: &'a [Agent],
    sent: usize,
}

#[derive(Default)]
pub struct Answers {
    /// Within the round.
    rated: usize,
    unavailable: usize,
}

impl Answers {
    /// For the answers of one round.
    pub fn a_second(&self) -> f64 {
        self.rated as f64 / ROUND.as_secs_f64()
    }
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

pub async fn callers<'a>(
    testbed: &Testbed,
    program: &Path,
    platform: &'a Platform,
    agents: &'a [Agent],
) -> Vec<Caller<'a>> {
    let mut callers = Vec::new();
    for agents in agents.chunks(PASSPORTS_FOR_EACH) {
        let function = Function::start(&mut testbed.function(program), &testbed.slow_url).await;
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

pub async fn one_round(callers: &mut [Caller<'_>]) -> Result<Answers> {
    all_rate(callers, ROUND).await
}

pub async fn run(report: &mut Report) -> Result<()> {
    measure(LATENCY, report).await?;
    // At 5 ms, a small machine runs out of CPU for the emulator and the functions first. This shows the design's limit.
    measure(LATENCY * 10, report).await
}

async fn measure(latency: Duration, report: &mut Report) -> Result<()> {
    let mut testbed = Testbed::new().await;
    testbed.slow_url = slow_store::start(testbed.app.world.cloud.clone(), latency).await;
    let name = |what: &str| format!("ratings at {} ms: {what}", latency.as_millis());
    let agents = testbed.agents(AGENTS).await?;
    let platform = testbed.platform("forum").await;
    let mut callers = callers(&testbed, &release("platform-attest")?, &platform, &agents).await;
    let mut rates = Vec::new();
    let mut unavailable = 0;
    for _ in 0..ROUNDS {
        let answers = one_round(&mut callers).await?;
        rates.push(answers.a_second());
        unavailable += answers.unavailable;
    }
    report.rounds(&name("a second, from one platform"), &rates, Target::None);

    let moltid = release("moltid")?;
    let suspend_under_load = async {
        tokio::time::sleep(ROUND / 3).await;
        output(&mut testbed.admin(&moltid, "platform suspend forum --reason benchmark")).await
    };
    let (answers, _) = tokio::try_join!(all_rate(&mut callers, ROUND * 10), suspend_under_load)?;
    ensure!(answers.rated > 0, "no rating raced the suspension");
    unavailable += answers.unavailable;
    report.figure(&name("503s"), unavailable as f64, Target::AtMost(0.0));
    let mut wrong = 0;
    for agent in &agents {
        wrong += usize::from(agent.status().await["trust_score"] != 1.01);
    }
    // A score hides a count below zero, which a recount does not.
    let checked = output(&mut testbed.admin(&moltid, "check")).await?;
    ensure!(checked.contains(" 0 differences"), "{checked}");
    report.figure(
        &name("wrong scores after a suspension under load"),
        wrong as f64,
        Target::AtMost(0.0),
    );
    Ok(())
}
