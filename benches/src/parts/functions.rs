//! Each function's peak resident memory over TLS, after its live event, 200 repeats of it, and a large one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Result, ensure};
use moltid::serve::PretendDns;
use moltid_functions::clock::Clock;
use moltid_shared::api::workers::{ACTIVITY, WORKERS};
use moltid_tests::activity::{batch, passport, visit};
use moltid_tests::binaries::{checkout, committed, isolated};
use moltid_tests::lambda::Function;
use moltid_tests::{Route, Value};

use crate::process::{door, output, peak_mib, release};
use crate::report::{Group, Report, Target};
use crate::server::{PLATFORM, Server};
use crate::tls;

const REPEATS: usize = 200;
/// About 1 MB, each from a new visitor.
const LINES_IN_A_LARGE_BATCH: usize = 4_000;

struct Stage {
    tls_url: String,
    tls_root: PathBuf,
    live_events: PathBuf,
    /// Those of `sam local`, which keep DNS lookups and webhooks on this machine.
    variables: BTreeMap<String, String>,
}

impl Stage {
    async fn new(server: &Server, folder: &Path) -> Result<Self> {
        let (tls_url, tls_root) = tls::in_front_of(&server.served.aws_url, folder).await?;
        let live_events = folder.join("live");
        let mut make_events = isolated(&release("moltid")?);
        make_events
            .args(["events", "--url", &server.served.url, "--to"])
            .arg(&live_events);
        output(make_events.current_dir(checkout())).await?;
        let mut settings: Value = serde_json::from_str(&committed("sam-local.json"))?;
        // The file names a DNS server that never answers, so each lookup would wait for its time-out.
        let dns = PretendDns::start().await?;
        settings["Parameters"]["MOLTID_DNS_SERVER"] = dns.address.to_string().into();
        Ok(Self {
            tls_url,
            tls_root,
            live_events,
            variables: serde_json::from_value(settings["Parameters"].take())?,
        })
    }

    async fn start(&self, program: &Path) -> Function {
        let mut command = isolated(program);
        command.envs(&self.variables).stdout(Stdio::null());
        Function::start(command.env("AWS_CA_BUNDLE", &self.tls_root), &self.tls_url).await
    }

    fn live_event(&self, binary: &str) -> Result<Value> {
        let file = self.live_events.join(format!("{binary}.json"));
        Ok(serde_json::from_slice(&std::fs::read(file)?)?)
    }

    async fn route_mib(&self, program: &Path, binary: &str, status: u16) -> Result<f64> {
        let mut function = self.start(program).await;
        let mut event = self.live_event(binary)?;
        let first = function.invoke(&event).await;
        ensure!(
            first.status == status,
            "{binary} refused its event: {}",
            first.text
        );
        for _ in 0..REPEATS {
            function.invoke(&event).await;
        }
        event["body"] = format!("{{\"a\":[{}0]}}", "0,".repeat(32_000)).into();
        function.invoke(&event).await;
        peak_mib(&function)
    }

    async fn worker_mib(&self, binary: &str) -> Result<f64> {
        let mut worker = self.start(&release(binary)?).await;
        let mut events = vec![self.live_event(binary)?; 1 + REPEATS];
        if binary == ACTIVITY.binary {
            let now = Clock::default().now();
            let line = |number| visit(PLATFORM, &passport(number), "allowed", now);
            let lines = Vec::from_iter((0..LINES_IN_A_LARGE_BATCH).map(line));
            events.push(batch(&lines));
        }
        for event in &events {
            let answer = worker.answer(event).await;
            ensure!(answer["errorType"].is_null(), "{binary} failed: {answer}");
        }
        peak_mib(&worker)
    }
}

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let server = Server::new(folder).await?;
    let stage = Stage::new(&server, folder).await?;

    let mut routes = Vec::new();
    for route in Route::ALL {
        let binary = route.binary();
        let program = if route.spec().is_door() {
            door(binary)?
        } else {
            release(binary)?
        };
        let mib = stage.route_mib(&program, binary, route.status()).await?;
        routes.push((binary.to_owned(), mib));
    }
    let catch_all = "site-not-found";
    let mib = stage
        .route_mib(&release(catch_all)?, catch_all, 404)
        .await?;
    routes.push((catch_all.to_owned(), mib));
    let title = "Peak resident memory of the largest routes' functions, MiB";
    record_largest(title, "route's function", routes, 12.0, report);

    let mut workers = Vec::new();
    for worker in WORKERS {
        let mib = stage.worker_mib(worker.binary).await?;
        workers.push((worker.binary.to_owned(), mib));
    }
    let title = "Peak resident memory of the workers, MiB";
    record_largest(title, "worker", workers, 24.0, report);
    Ok(())
}

fn record_largest(
    title: &'static str,
    kind: &str,
    mut figures: Vec<(String, f64)>,
    most_mib: f64,
    report: &mut Report,
) {
    figures.sort_by(|(_, one), (_, other)| other.total_cmp(one));
    figures.truncate(WORKERS.len());
    let name = format!("memory: the largest {kind}, MiB");
    report.figure(&name, figures[0].1, Target::AtMost(most_mib));
    report.groups.push(Group { title, figures });
}
