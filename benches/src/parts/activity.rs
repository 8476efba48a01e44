//! How many log lines one activity worker counts in a second on the slow table, and what that adds to a gate call's price.

use std::time::Instant;

use anyhow::{Result, ensure};
use moltid_shared::time::Timestamp;
use moltid_tests::activity::{batch, passport, visit};
use moltid_tests::lambda::Function;
use moltid_tests::{SECOND, TestApp, Value, cost};

use super::bill;
use crate::process::release;
use crate::report::{Report, Target, median};
use crate::testbed::Testbed;

const ROUNDS: usize = 5;
const BATCHES_IN_A_ROUND: usize = 40;

struct Traffic {
    name: &'static str,
    lines_in_a_batch: usize,
    calls_a_visitor: usize,
    targets: [Target; 2],
}

const TRAFFIC: [Traffic; 3] = [
    Traffic {
        name: "100 lines a batch, 10 calls a visitor",
        lines_in_a_batch: 100,
        calls_a_visitor: 10,
        targets: [Target::AtLeast(2_500.0), Target::AtMost(2.4)],
    },
    Traffic {
        name: "1 line a batch, 10 calls a visitor",
        lines_in_a_batch: 1,
        calls_a_visitor: 10,
        targets: [Target::None; 2],
    },
    Traffic {
        name: "100 lines a batch, 1 call a visitor",
        lines_in_a_batch: 100,
        calls_a_visitor: 1,
        targets: [Target::None; 2],
    },
];

impl Traffic {
    /// Every visitor is new, and makes its calls one after another.
    fn batches(&self, platform: &str, count: usize, start: Timestamp) -> Vec<Vec<Value>> {
        let line = |n: usize| {
            let visitor = passport(n / self.calls_a_visitor);
            visit(
                platform,
                &visitor,
                "allowed",
                start + SECOND / 100 * n as u32,
            )
        };
        let lines = Vec::from_iter((0..count * self.lines_in_a_batch).map(line));
        lines
            .chunks(self.lines_in_a_batch)
            .map(<[_]>::to_vec)
            .collect()
    }

    async fn lines_a_second(&self) -> Result<Vec<f64>> {
        let testbed = Testbed::new().await;
        let mut command = testbed.function(&release("worker-activity")?);
        let mut worker = Function::start(&mut command, &testbed.slow_url).await;
        let mut rates = Vec::new();
        for round in 0..ROUNDS {
            let platform = testbed.platform(&format!("forum-{round}")).await;
            let batches = self.batches(
                &platform.id,
                BATCHES_IN_A_ROUND,
                testbed.app.service().now(),
            );
            let events = Vec::from_iter(batches.iter().map(|lines| batch(lines)));
            let started = Instant::now();
            for event in &events {
                let answer = worker.answer(event).await;
                ensure!(
                    answer["lines"] == self.lines_in_a_batch && answer["skipped_lines"] == 0,
                    "{answer}"
                );
            }
            rates.push(
                (events.len() * self.lines_in_a_batch) as f64 / started.elapsed().as_secs_f64(),
            );
        }
        Ok(rates)
    }

    /// Read and write units for each line.
    async fn units(&self) -> Result<[f64; 2]> {
        const BATCHES: usize = 10;
        let app = TestApp::new().await;
        for lines in self.batches("forum", BATCHES, app.service().now()) {
            app.deliver(&lines).await?;
        }
        let [_, reads, writes] = cost::of_calls(&app, app.proxy.take_calls()).await;
        Ok([reads, writes].map(|units| units as f64 / (BATCHES * self.lines_in_a_batch) as f64))
    }
}

pub async fn run(report: &mut Report) -> Result<()> {
    let gate_call = bill::gate_call("on").await?;
    for traffic in TRAFFIC {
        let [speed, price] = traffic.targets;
        let rates = traffic.lines_a_second().await?;
        report.rounds(
            &format!("lines a second, at {}", traffic.name),
            &rates,
            speed,
        );
        let [reads, writes] = traffic.units().await?;
        let worker = bill::LAMBDA_CALLS / traffic.lines_in_a_batch as f64
            + bill::LAMBDA_SECONDS / median(rates);
        let dollars = gate_call + worker + reads * bill::READ_UNITS + writes * bill::WRITE_UNITS;
        report.figure(
            &format!("dollars for a million gate calls, at {}", traffic.name),
            dollars,
            price,
        );
    }
    Ok(())
}
