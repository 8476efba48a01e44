//! Starts and times the programs that are compared: a door, its limit, and the gate in Python.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use moltid_tests::binaries::checkout;
use moltid_tests::lambda::Function;
use moltid_tests::proxy::Call;
use moltid_tests::{Value, json};

use super::calls::{Setup, Visitor, admit};
use super::cases::Case;
use crate::process::{cpu_micros, door, here};
use crate::testbed::Testbed;
use crate::tls;

pub enum Program {
    Door,
    /// The calls that it repeats, as `functions/doors/limit.rs` takes them.
    Limit {
        first: Value,
        later: Value,
    },
    Python,
}

pub struct Contender {
    pub case: Case,
    pub program: Program,
}

impl Contender {
    async fn call(&self, function: &mut Function, event: &Value) -> Result<()> {
        if !matches!(self.program, Program::Limit { .. }) {
            return admit(function, event).await;
        }
        let answer = function.answer(event).await;
        ensure!(answer["statusCode"] == 200, "the limit failed: {answer}");
        Ok(())
    }
}

pub struct Bench {
    testbed: Testbed,
    /// In the order of `Setup::ALL`.
    visitors: Vec<Visitor>,
    tls_url: String,
    tls_root: PathBuf,
}

impl Bench {
    pub async fn new(folder: &Path) -> Result<Self> {
        let testbed = Testbed::new().await;
        let (tls_url, tls_root) = tls::in_front_of(&testbed.store_url, folder).await?;
        let mut visitors = Vec::new();
        for setup in Setup::ALL {
            visitors.push(Visitor::new(&testbed, setup).await?);
        }
        Ok(Self {
            testbed,
            visitors,
            tls_url,
            tls_root,
        })
    }

    fn event(&self, case: Case) -> Result<Value> {
        self.visitors[case.setup as usize].event(case.door, case.shown)
    }

    /// Runs the door behind a proxy, to learn which calls it makes.
    pub async fn limit_of(&self, case: Case) -> Result<Contender> {
        let app = &self.testbed.app;
        let mut command = self.testbed.function(&door(case.door.binary())?);
        app.proxy.take_calls();
        let mut function = Function::start(&mut command, &app.proxy.url).await;
        let mut record = async || -> Result<Value> {
            admit(&mut function, &self.event(case)?).await?;
            let calls = app.proxy.take_calls();
            let has_written = calls.iter().any(|call| call.operation == "UpdateItem");
            ensure!(
                has_written == case.writes(),
                "{}: other calls than expected",
                case.name()
            );
            // The limit must find what the door found, which is no row for the assertion that it has now used.
            for call in calls.iter().filter(|call| call.operation == "UpdateItem") {
                app.table.delete(&call.request["Key"]).await;
            }
            Ok(for_the_limit(calls))
        };
        let program = Program::Limit {
            first: record().await?,
            later: record().await?,
        };
        Ok(Contender { case, program })
    }

    async fn start(&self, Contender { case, program }: &Contender) -> Result<Function> {
        let mut command = self.testbed.function(&match program {
            Program::Door => door(case.door.binary())?,
            Program::Limit { .. } => door("examples/limit")?,
            Program::Python => checkout().join(".tools/test/bin/python"),
        });
        match program {
            Program::Door => &mut command,
            Program::Limit { first, later } => command
                .env("FIRST_CALLS", first.to_string())
                .env("LATER_CALLS", later.to_string()),
            Program::Python => command.arg(here("baseline.py")),
        };
        if case.over_tls {
            command.env("AWS_CA_BUNDLE", &self.tls_root);
            return Ok(Function::start(&mut command, &self.tls_url).await);
        }
        Ok(Function::start(&mut command, &self.testbed.store_url).await)
    }

    /// A new process that has answered one call.
    pub async fn warm(&self, contender: &Contender) -> Result<Function> {
        let mut function = self.start(contender).await?;
        let event = self.event(contender.case)?;
        contender.call(&mut function, &event).await?;
        Ok(function)
    }

    pub async fn start_millis(&self, contender: &Contender) -> Result<f64> {
        let event = self.event(contender.case)?;
        let started = Instant::now();
        let mut function = self.start(contender).await?;
        contender.call(&mut function, &event).await?;
        let elapsed = started.elapsed();
        function.child.kill().await?;
        Ok(elapsed.as_secs_f64() * 1e3)
    }

    /// The CPU for each of `count` calls.
    pub async fn call_micros(
        &self,
        contender: &Contender,
        function: &mut Function,
        count: usize,
    ) -> Result<f64> {
        let events: Vec<_> = (0..count)
            .map(|_| self.event(contender.case))
            .collect::<Result<_>>()?;
        let before = cpu_micros(function)?;
        for event in &events {
            contender.call(function, event).await?;
        }
        Ok((cpu_micros(function)? - before) / count as f64)
    }
}

fn for_the_limit(calls: Vec<Call>) -> Value {
    let mut secret_id = Value::Null;
    let mut table = Vec::new();
    for call in calls {
        if call.operation == "GetSecretValue" {
            secret_id = call.request["SecretId"].clone();
        } else {
            table.push(json!({ call.operation: call.request }));
        }
    }
    json!({ "secret_id": secret_id, "table": table })
}
