//! Each door's start-up and warm CPU, against an empty function that makes the same SDK calls.

pub mod calls;
mod cases;
mod contenders;

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use ed25519_dalek::{Signer, SigningKey};

use self::cases::{CASES, VERIFY};
use self::contenders::{Bench, Contender, Program};
use crate::report::{Report, Target, median};

const RUNS: usize = 5;
/// In a turn, each contender starts once, or takes `CALLS_IN_A_TURN` calls.
const TURNS_IN_A_RUN: usize = 15;
const CALLS_IN_A_TURN: usize = 50;
const NEAR_THE_LIMIT: Target = Target::AtMost(1.2);

/// A figure for each run, of a door and of its limit.
type Runs = [Vec<f64>; 2];

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let bench = Bench::new(folder).await?;
    let mut pairs = Vec::new();
    for case in CASES {
        let program = Program::Door;
        pairs.push([Contender { case, program }, bench.limit_of(case).await?]);
    }
    // The first of these leaves every file and Python's byte code cached for the starts.
    measure_python(&bench, report).await?;
    measure_cpu(&bench, &pairs, report).await?;
    pairs.retain(|[door, _]| door.case.is_started_cold());
    measure_starts(&bench, &pairs, report).await
}

async fn measure_cpu(bench: &Bench, pairs: &[[Contender; 2]], report: &mut Report) -> Result<()> {
    let mut micros = vec![Runs::default(); pairs.len()];
    let mut checks = Vec::new();
    for _ in 0..RUNS {
        for (pair, [of_door, of_limit]) in pairs.iter().zip(&mut micros) {
            let [door, limit] = cpu_in_one_run(bench, pair).await?;
            of_door.push(door);
            of_limit.push(limit);
        }
        checks.push(signature_check_micros()?);
    }
    report.rounds("one Ed25519 check, µs", &checks, Target::None);
    record_medians("Doors: CPU for each warm call, µs", pairs, &micros, report);
    for ([door, _], [of_door, of_limit]) in pairs.iter().zip(&mut micros) {
        let mut name = format!("warm CPU / limit: {}", door.case.name());
        if door.case.checks_a_signature() {
            name += ", less one Ed25519 check";
            for (micros, check) in of_door.iter_mut().zip(&checks) {
                *micros -= check;
            }
        }
        report.ratio(&name, of_door, of_limit, NEAR_THE_LIMIT);
    }
    Ok(())
}

/// Each run has new processes, since a process's layout in memory moves its speed.
async fn cpu_in_one_run(bench: &Bench, [door, limit]: &[Contender; 2]) -> Result<[f64; 2]> {
    let mut sides = [
        (door, bench.warm(door).await?, Vec::new()),
        (limit, bench.warm(limit).await?, Vec::new()),
    ];
    for _ in 0..TURNS_IN_A_RUN {
        for (contender, function, turns) in &mut sides {
            let micros = bench.call_micros(contender, function, CALLS_IN_A_TURN);
            turns.push(micros.await?);
        }
    }
    Ok(sides.map(|(_, _, turns)| median(turns)))
}

async fn measure_starts(
    bench: &Bench,
    pairs: &[[Contender; 2]],
    report: &mut Report,
) -> Result<()> {
    let mut millis = vec![Runs::default(); pairs.len()];
    for _ in 0..RUNS {
        for ([door, limit], [of_door, of_limit]) in pairs.iter().zip(&mut millis) {
            let mut door_turns = Vec::new();
            let mut limit_turns = Vec::new();
            for _ in 0..TURNS_IN_A_RUN {
                door_turns.push(bench.start_millis(door).await?);
                limit_turns.push(bench.start_millis(limit).await?);
            }
            of_door.push(median(door_turns));
            of_limit.push(median(limit_turns));
        }
    }
    let title = "Doors: process start to first admission, ms";
    record_medians(title, pairs, &millis, report);
    for ([door, _], [of_door, of_limit]) in pairs.iter().zip(&millis) {
        let name = format!("start / limit: {}", door.case.name());
        report.ratio(&name, of_door, of_limit, NEAR_THE_LIMIT);
    }
    Ok(())
}

async fn measure_python(bench: &Bench, report: &mut Report) -> Result<()> {
    let python = Contender {
        case: VERIFY,
        program: Program::Python,
    };
    let mut millis = Vec::new();
    let mut micros = Vec::new();
    for _ in 0..RUNS {
        let mut function = bench.warm(&python).await?;
        let calls = TURNS_IN_A_RUN * CALLS_IN_A_TURN;
        micros.push(bench.call_micros(&python, &mut function, calls).await?);
        millis.push(bench.start_millis(&python).await?);
    }
    report.rounds("verify in Python: start, ms", &millis, Target::None);
    report.rounds("verify in Python: warm CPU, µs", &micros, Target::None);
    Ok(())
}

/// In a tight loop, which is the least that a check can cost.
fn signature_check_micros() -> Result<f64> {
    const CHECKS: u32 = 2_000;
    let key = SigningKey::from_bytes(&[1; 32]);
    let message = [2; 400];
    let signature = key.sign(&message);
    let public_key = key.verifying_key();
    let started = Instant::now();
    for _ in 0..CHECKS {
        black_box(&public_key).verify_strict(&message, &signature)?;
    }
    Ok((started.elapsed() / CHECKS).as_secs_f64() * 1e6)
}

/// Each door, followed by its limit.
fn record_medians(
    title: &'static str,
    pairs: &[[Contender; 2]],
    figures: &[Runs],
    report: &mut Report,
) {
    let names = pairs
        .iter()
        .flat_map(|[door, _]| [door.case.name(), "its limit".into()]);
    report.medians(title, names, figures.as_flattened());
}
