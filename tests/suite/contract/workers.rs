//! A worker's declaration, its handler and the local server's schedule.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use moltid::serve::Scheduler;
use moltid_functions::error::{Error, Result};
use moltid_functions::service::Service;
use moltid_functions::workers::{self, LocalWorker, Worker};
use moltid_shared::api::workers::{Trigger, WORKERS, WorkerSpec};
use moltid_shared::time::DateTime;
use moltid_tests::*;

static RUNS: AtomicU32 = AtomicU32::new(0);

/// Fails the first time that it runs.
struct Hourly;

#[derive(serde::Deserialize)]
struct Tick {
    time: DateTime,
}

impl Worker for Hourly {
    const SPEC: &WorkerSpec = &WorkerSpec {
        binary: "worker-hourly",
        trigger: Trigger::Schedule { every: HOUR },
        rights: &[],
    };
    type Dependencies = Arc<Service>;
    type Event = Tick;
    type Answer = ();

    async fn handle(service: &Arc<Service>, tick: Tick) -> Result<()> {
        assert_eq!(tick.time.0.seconds(), service.now().seconds());
        match RUNS.fetch_add(1, Ordering::Relaxed) {
            0 => Err(Error::failed("a test", "the first run fails")),
            _ => Ok(()),
        }
    }
}

#[tokio::test]
async fn a_scheduled_worker_runs_when_it_is_due_and_again_after_a_failure() {
    const WORKERS: &[LocalWorker] = &[LocalWorker::of::<Hourly>()];
    let app = TestApp::new().await;
    let scheduler = Scheduler::new(WORKERS);
    let runs_after = async |wait| {
        app.advance(wait);
        let has_succeeded = scheduler.run_due(&app.operator).await.is_ok();
        (has_succeeded, RUNS.load(Ordering::Relaxed))
    };
    assert_eq!(runs_after(SECOND).await, (false, 1));
    assert_eq!(runs_after(SECOND).await, (true, 2));
    assert_eq!(runs_after(HOUR - SECOND).await, (true, 2));
    assert_eq!(runs_after(SECOND).await, (true, 3));
}

#[tokio::test]
async fn an_event_of_another_trigger_is_refused_and_not_quoted() {
    let app = TestApp::new().await;
    let event = json!({ "time": "secret" });
    let error = workers::run::<Hourly>(&app.operator.parts.service, event)
        .await
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "worker-hourly: the event is not its trigger's"
    );
}

#[tokio::test]
async fn the_local_server_has_every_declared_worker() {
    let declared = Vec::from_iter(WORKERS.iter().map(|spec| spec.binary));
    let local = Vec::from_iter(workers::ALL.iter().map(|worker| worker.spec.binary));
    assert_eq!(local, declared);
    assert_eq!(
        TestApp::new()
            .await
            .dev("run-workers", json!({}))
            .await
            .ok(),
        json!({})
    );
}
