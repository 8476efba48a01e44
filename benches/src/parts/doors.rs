//! The doors' binaries behind a Runtime API: start-up, and CPU for each warm call.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use moltid_tests::binaries::checkout;
use moltid_tests::lambda::Function;
use moltid_tests::{Route, Value};

use crate::parts::door_calls::{Shown, Visitor, admit};
use crate::process::{cpu_micros, door, here};
use crate::report::{Report, Target, median};
use crate::testbed::Testbed;
use crate::tls;

const START_ROUNDS: usize = 7;
const STARTS_IN_A_ROUND: usize = 9;
const CPU_ROUNDS: usize = 15;
const CALLS_IN_A_ROUND: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Program {
    Floor,
    BareRead,
    Door,
    DoorOverTls,
    Python,
}

#[derive(Clone, Copy)]
struct Contender {
    name: &'static str,
    program: Program,
    route: Route,
    shown: Shown,
}

const fn contender(name: &'static str, program: Program, route: Route, shown: Shown) -> Contender {
    Contender {
        name,
        program,
        route,
        shown,
    }
}

/// The floor is first.
#[rustfmt::skip]
const CONTENDERS: [Contender; 14] = [
    contender("Floor", Program::Floor, Route::Verify, Shown::SeenToken),
    contender("Floor with one read", Program::BareRead, Route::Verify, Shown::SeenToken),
    contender("verify, seen token", Program::Door, Route::Verify, Shown::SeenToken),
    contender("verify, new token", Program::Door, Route::Verify, Shown::NewToken),
    contender("verify, signature", Program::Door, Route::Verify, Shown::Signature),
    contender("forward auth, seen token", Program::Door, Route::ForwardAuth, Shown::SeenToken),
    contender("forward auth, new token", Program::Door, Route::ForwardAuth, Shown::NewToken),
    contender("forward auth, signature", Program::Door, Route::ForwardAuth, Shown::Signature),
    contender("introspect, seen token", Program::Door, Route::OAuthIntrospect, Shown::SeenToken),
    contender("introspect, new token", Program::Door, Route::OAuthIntrospect, Shown::NewToken),
    contender("lookup", Program::Door, Route::Lookup, Shown::Other),
    contender("token route", Program::Door, Route::OAuthToken, Shown::Other),
    contender("verify over TLS, seen token", Program::DoorOverTls, Route::Verify, Shown::SeenToken),
    contender("Python", Program::Python, Route::Verify, Shown::SeenToken),
];

impl Contender {
    /// A cold function has seen no token, so one row for each door is enough.
    fn is_started_cold(&self) -> bool {
        matches!(self.shown, Shown::SeenToken | Shown::Other)
    }

    fn start_target(&self) -> Target {
        match self.program {
            Program::Door => Target::AtMost(1.8),
            _ => Target::None,
        }
    }

    fn cpu_target(&self) -> Target {
        match self.shown {
            _ if self.program != Program::Door || self.route == Route::OAuthToken => Target::None,
            Shown::NewToken => Target::AtMost(3.5),
            Shown::Signature => Target::AtMost(4.0),
            _ => Target::AtMost(3.0),
        }
    }

    async fn call(&self, function: &mut Function, event: &Value) -> Result<()> {
        if !matches!(self.program, Program::Floor | Program::BareRead) {
            return admit(function, event).await;
        }
        ensure!(
            function.invoke(event).await.status == 200,
            "{} failed",
            self.name
        );
        Ok(())
    }
}

struct Ring {
    testbed: Testbed,
    visitor: Visitor,
    tls_url: String,
    root: PathBuf,
}

impl Ring {
    async fn start(&self, contender: &Contender) -> Result<Function> {
        let program = match contender.program {
            Program::Floor => door("examples/floor")?,
            Program::BareRead => door("examples/bare-read")?,
            Program::Python => checkout().join(".tools/test/bin/python"),
            _ => door(contender.route.binary())?,
        };
        let mut command = self.testbed.function(&program);
        if contender.program == Program::BareRead {
            command.env("PASSPORT_ID", &self.visitor.agent.id);
        }
        if contender.program == Program::Python {
            command.arg(here("baseline.py"));
        }
        if contender.program == Program::DoorOverTls {
            return Ok(
                Function::start(command.env("AWS_CA_BUNDLE", &self.root), &self.tls_url).await,
            );
        }
        Ok(Function::start(&mut command, &self.testbed.store_url).await)
    }

    fn event(&self, contender: &Contender) -> Result<Value> {
        self.visitor.event(contender.route, contender.shown)
    }

    async fn start_millis(&self, contender: &Contender) -> Result<f64> {
        let event = self.event(contender)?;
        let started = Instant::now();
        let mut function = self.start(contender).await?;
        contender.call(&mut function, &event).await?;
        let elapsed = started.elapsed();
        function.child.kill().await?;
        Ok(elapsed.as_secs_f64() * 1e3)
    }

    async fn call_micros(&self, contender: &Contender, function: &mut Function) -> Result<f64> {
        let events: Vec<_> = (0..CALLS_IN_A_ROUND)
            .map(|_| self.event(contender))
            .collect::<Result<_>>()?;
        let before = cpu_micros(function)?;
        for event in &events {
            contender.call(function, event).await?;
        }
        Ok((cpu_micros(function)? - before) / CALLS_IN_A_ROUND as f64)
    }
}

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let testbed = Testbed::new().await;
    let (tls_url, root) = tls::in_front_of(&testbed.store_url, folder).await?;
    let ring = Ring {
        visitor: Visitor::new(&testbed).await?,
        testbed,
        tls_url,
        root,
    };
    // These stay running, and their start leaves every file and Python's byte code cached.
    let mut warm = Vec::new();
    for contender in &CONTENDERS {
        let mut function = ring.start(contender).await?;
        contender
            .call(&mut function, &ring.event(contender)?)
            .await?;
        warm.push(function);
    }
    measure_starts(&ring, report).await?;

    let mut cpu = CONTENDERS.map(|_| Vec::new());
    for _ in 0..CPU_ROUNDS {
        for ((contender, function), rounds) in CONTENDERS.iter().zip(&mut warm).zip(&mut cpu) {
            rounds.push(ring.call_micros(contender, function).await?);
        }
    }
    report.medians(
        "Doors: CPU for each warm call, µs",
        CONTENDERS.map(|contender| contender.name),
        &cpu,
    );
    for (contender, rounds) in CONTENDERS.iter().zip(&cpu).skip(1) {
        report.ratio(
            &format!("warm CPU / floor: {}", contender.name),
            rounds,
            &cpu[0],
            contender.cpu_target(),
        );
    }
    Ok(())
}

async fn measure_starts(ring: &Ring, report: &mut Report) -> Result<()> {
    let contenders: Vec<_> = CONTENDERS
        .into_iter()
        .filter(Contender::is_started_cold)
        .collect();
    let mut starts = vec![Vec::new(); contenders.len()];
    for _ in 0..START_ROUNDS * STARTS_IN_A_ROUND {
        for (contender, samples) in contenders.iter().zip(&mut starts) {
            samples.push(ring.start_millis(contender).await?);
        }
    }
    let into_rounds = |samples: Vec<f64>| {
        samples
            .chunks(STARTS_IN_A_ROUND)
            .map(|round| median(round.to_vec()))
            .collect()
    };
    let starts: Vec<Vec<f64>> = starts.into_iter().map(into_rounds).collect();
    let name = |contender: &Contender| contender.name.trim_end_matches(", seen token");
    report.medians(
        "Doors: process start to first admission, ms",
        contenders.iter().map(name),
        &starts,
    );
    for (contender, rounds) in contenders.iter().zip(&starts).skip(1) {
        report.ratio(
            &format!("start / floor: {}", name(contender)),
            rounds,
            &starts[0],
            contender.start_target(),
        );
    }
    Ok(())
}
