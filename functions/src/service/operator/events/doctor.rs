//! `doctor`'s checks that the workers run, as far as the table and the delivery secret show it.

use std::time::{Duration, Instant};

use moltid_shared::time::{HOUR, MINUTE, Timestamp};

use crate::aws::Aws;
use crate::aws::secret::Secret;
use crate::domain::owners::proof::ProofHistory;
use crate::service::events::backlog::{OldestFirst, due_at};
use crate::service::events::outbox;
use crate::service::operator::doctor::Check;
use crate::service::operator::doctor::Finding::{self, Bad, Good};
use crate::service::prelude::*;
use crate::table::event_keys;

const BETWEEN_LOOKS: Duration = Duration::from_millis(250);
/// Three runs of `worker-late-events`.
const EVENT_IS_OVERDUE: Duration = MINUTE.saturating_mul(15);
/// Four runs of `worker-proof-check`.
const PROOF_IS_OVERDUE: Duration = HOUR;

/// The stream has `patience` to take a probe.
pub async fn check_event_workers(service: &Service, aws: &Aws, patience: Duration) -> Vec<Check> {
    let fix_stream = "check that worker-events' trigger is enabled and on this table's stream, and read its log; \
                      meanwhile, moltid admin events replay";
    let fix_outbox =
        "moltid admin events replay, which says why a row fails; then read worker-late-events' log";
    let fix_held = "check that worker-late-events' schedule is enabled, and read its log";
    let fix_secret = "restore the stack's DeliverySecret; with a new value, every account must rotate its webhook's secret";
    let outbox = overdue_events(service, event_keys::OUTBOX);
    let held = overdue_events(service, event_keys::HELD);
    vec![
        Check::new(
            "event stream",
            probe_stream(service, patience).await,
            fix_stream,
        ),
        Check::new("outbox", outbox.await, fix_outbox),
        Check::new("held events", held.await, fix_held),
        Check::new(
            "delivery secret",
            delivery_secret(service, aws).await,
            fix_secret,
        ),
    ]
}

pub async fn check_proof_worker(service: &Service) -> Check {
    let fix = "check that worker-proof-check's schedule is enabled, and read its log";
    Check::new("proof checks", overdue_proofs(service).await, fix)
}

async fn probe_stream(service: &Service, patience: Duration) -> Result<Finding> {
    let (key, write) = outbox::probe(service)?;
    service.table.write_once(write).await?;
    let started = Instant::now();
    while started.elapsed() < patience {
        tokio::time::sleep(BETWEEN_LOOKS).await;
        if service.table.read(&key).await?.row.is_none() {
            let seconds = started.elapsed().as_secs_f64();
            return Ok(Good(format!(
                "worker-events took a probe in {seconds:.1} s"
            )));
        }
    }
    service.table.write_once(key.remove()).await?;
    Ok(Bad(format!(
        "worker-events did not take a probe in {} s, so events are late",
        patience.as_secs()
    )))
}

async fn overdue_events(service: &Service, kind: &str) -> Result<Finding> {
    let oldest = OldestFirst::new(service, kind).next().await?;
    let due = oldest.as_ref().map(due_at);
    Ok(overdue("event", due, EVENT_IS_OVERDUE, service.now()))
}

async fn overdue_proofs(service: &Service) -> Result<Finding> {
    let proofs = service
        .table
        .listed::<ProofHistory>(row_keys::PROOF_LIST, "");
    let first = proofs.in_pages_of(1).next().await?;
    let due = first.map(|(_, history)| history.next_check());
    Ok(overdue("check", due, PROOF_IS_OVERDUE, service.now()))
}

fn overdue(what: &str, first_due: Option<Timestamp>, grace: Duration, now: Timestamp) -> Finding {
    match first_due.filter(|due| *due + grace < now) {
        Some(due) => Bad(format!("the oldest {what} has been due since {due}")),
        None => Good(format!("no {what} is overdue")),
    }
}

async fn delivery_secret(service: &Service, aws: &Aws) -> Result<Finding> {
    let secret = Secret::new(aws, &service.settings.delivery_secret_id);
    Ok(match secret.read().await? {
        Some(_) => Good("it is there".into()),
        None => Bad("it is missing or blank, so no webhook can be set or sent".into()),
    })
}
