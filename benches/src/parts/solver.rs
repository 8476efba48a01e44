//! The solver's tries a second, against this CPU's best SHA-256 block rate and against the obvious loop.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::num::NonZero;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use moltid_client::solver::{Kernel, Solver};
use moltid_shared::work::zero_bits;
use tokio::process::Command;

use crate::process::{here, output};
use crate::report::{Group, Report, Target, median};

const NONCE: &str = "00112233445566778899aabbccddeeff";
const TURN: Duration = Duration::from_millis(400);

fn rate(solver: Solver, threads: usize) -> Result<f64> {
    let (sender, reports) = mpsc::channel();
    let solver = solver.with_threads(NonZero::new(threads).context("no threads")?);
    solver
        .with_progress(Arc::new(move |progress| {
            sender.send(progress).unwrap_or_default()
        }))
        .solve(NONCE, 128, TURN);
    let last = reports.try_iter().last().context("no report")?;
    Ok(last.tries as f64 / last.elapsed.as_secs_f64() / 1e6)
}

/// `sha2` on the nonce and a counter, with no allocation.
fn plain_loop() -> f64 {
    let started = Instant::now();
    let mut text = String::new();
    for n in 0..4_000_000_u32 {
        text.clear();
        let _ = std::fmt::Write::write_fmt(&mut text, format_args!("{n}"));
        black_box(zero_bits(NONCE, &text));
    }
    4.0 / started.elapsed().as_secs_f64()
}

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let limit = folder.join("limit");
    output(
        Command::new("cc")
            .args(["-O3", "-march=native", "-o"])
            .arg(&limit)
            .arg(here("limit.c")),
    )
    .await?;
    let mut samples = BTreeMap::<String, Vec<f64>>::new();
    for _ in 0..7 {
        let mut record = |name: String, rate| samples.entry(name).or_default().push(rate);
        record("solver".into(), rate(Solver::default(), 1)?);
        record("solver on 2 threads".into(), rate(Solver::default(), 2)?);
        record("plain sha2 loop".into(), plain_loop());
        for kernel in Kernel::available() {
            record(
                format!("kernel {}", kernel.name()),
                rate(Solver::default().with_kernel(kernel), 1)?,
            );
        }
        for (name, rate) in output(&mut Command::new(&limit))
            .await?
            .lines()
            .filter_map(|line| line.split_once('='))
        {
            record(format!("limit: {name}"), rate.parse()?);
        }
        let speed = output(
            Command::new("openssl")
                .args("speed -mr -seconds 1 -bytes 16384 -evp sha256".split(' ')),
        )
        .await?;
        record(
            "limit: openssl, one long message".into(),
            speed
                .trim()
                .rsplit(':')
                .next()
                .unwrap_or_default()
                .parse::<f64>()?
                / 64e6,
        );
        // What two busy threads can get from this machine at all: two cores may share one's vector units.
        let mut first = Command::new(&limit);
        let mut second = Command::new(&limit);
        let best = |text: String| {
            text.lines()
                .filter_map(|line| line.split_once('=')?.1.parse().ok())
                .fold(0.0, f64::max)
        };
        let (first, second) = tokio::try_join!(output(&mut first), output(&mut second))?;
        record(
            "two processes of the limit".into(),
            best(first) + best(second),
        );
    }
    let rates: BTreeMap<_, _> = samples
        .into_iter()
        .map(|(name, samples)| (name, median(samples)))
        .collect();
    let limit = rates
        .iter()
        .filter(|(name, _)| name.starts_with("limit"))
        .map(|(_, rate)| *rate)
        .fold(0.0, f64::max);
    report.figure(
        "solver / the CPU's best block rate",
        rates["solver"] / limit,
        Target::AtLeast(0.9),
    );
    report.figure(
        "solver / plain sha2 loop",
        rates["solver"] / rates["plain sha2 loop"],
        Target::AtLeast(2.0),
    );
    report.figure(
        "solver: 2 threads / 1",
        rates["solver on 2 threads"] / rates["solver"],
        Target::AtLeast(1.8),
    );
    report.groups.push(Group {
        title: "SHA-256: million blocks a second",
        figures: rates.into_iter().collect(),
    });
    Ok(())
}
