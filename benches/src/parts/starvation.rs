//! Whether an agent that solves without pause, from 16 callers, can hold off a flag, a ban or its guardian.
//!
//! Each of those gets a passport of its own, since a ban or a change of key stops the solving.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use futures_util::future::join_all;
use moltid_functions::service::operator::passports;
use moltid_tests::{Agent, Platform, Route, SECOND, json};

use crate::report::{Group, Report, Target, median};
use crate::testbed::Testbed;

const SOLVERS: usize = 16;
const ACTS: usize = 200;
/// By then the solvers have met each other, and are no longer in step.
const HEAD_START: Duration = Duration::from_millis(150);

#[derive(Clone, Copy)]
enum Act {
    Flag,
    Ban,
    Recovery,
}

impl Act {
    async fn lands(self, forum: &Platform, agent: &Agent, guardian: &Agent) -> Result<bool> {
        Ok(match self {
            Self::Flag => {
                forum
                    .call(
                        Route::Attest,
                        json!({ "passport_id": agent.id, "rating": -1 }),
                    )
                    .await
                    .status
                    == 201
            }
            Self::Ban => {
                let banned = passports::set_active(
                    agent.app.service(),
                    &agent.id.parse()?,
                    false,
                    &"benchmark".parse()?,
                )
                .await;
                banned.is_ok()
            }
            Self::Recovery => guardian.rotate_to(&agent.with_new_key()).await.status == 200,
        })
    }
}

async fn solve_for_ever(agent: &Agent) {
    loop {
        let challenge = agent.challenge().await;
        if challenge.status == 201 {
            agent
                .app
                .post(Route::Solve, agent.answer_to(&challenge.created(), 0))
                .await;
        }
    }
}

pub async fn run(report: &mut Report) -> Result<()> {
    let testbed = Testbed::new().await;
    // With a deployed function's time limits.
    let slow = testbed.app.another_at(&testbed.slow_url, SECOND).await;
    let forum = testbed.platform("forum").await.on(&slow);
    let mut figures = Vec::new();
    for (name, act) in [
        ("a flag", Act::Flag),
        ("a ban", Act::Ban),
        ("a guardian's recovery", Act::Recovery),
    ] {
        let mut millis = Vec::new();
        let mut in_time = 0;
        let mut solves = 0;
        for _ in 0..ACTS {
            let agent = testbed.app.agent().await;
            let guardian = agent.recovery_key().await.on(&slow);
            let agent = agent.on(&slow);
            let timed_act = async {
                tokio::time::sleep(HEAD_START).await;
                let started = Instant::now();
                act.lands(&forum, &agent, &guardian)
                    .await
                    .map(|has_landed| (has_landed, started.elapsed()))
            };
            let (has_landed, elapsed) = tokio::select! {
                timed = timed_act => timed?,
                _ = join_all((0..SOLVERS).map(|_| solve_for_ever(&agent))) => continue,
            };
            in_time += usize::from(has_landed && elapsed <= SECOND);
            millis.push(elapsed.as_secs_f64() * 1e3);
            solves += passports::report(testbed.app.service(), &agent.id.parse()?)
                .await?
                .challenge_count
                - 1;
        }
        ensure!(solves as usize > ACTS, "the agents were not solving");
        report.figure(
            &format!("of {ACTS}, landed within a second: {name}"),
            in_time as f64,
            Target::AtLeast(ACTS as f64),
        );
        figures.push((
            format!("{name}, slowest"),
            millis.iter().copied().fold(0.0, f64::max),
        ));
        figures.push((format!("{name}, median"), median(millis)));
        report.figure(
            &format!("solves that came before {name}, on average"),
            solves as f64 / ACTS as f64,
            Target::None,
        );
    }
    report.groups.push(Group {
        title: "Against a busy agent, ms",
        figures,
    });
    Ok(())
}
