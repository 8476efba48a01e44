//! A handler for each worker that `moltid_shared::api::workers` declares. No admission waits for one.
//!
//! The binary `deploy-canary` runs the type `DeployCanary` of this module.

mod activity;
pub mod batch;
mod deploy_canary;
mod events;
mod late_events;
mod proof_check;
mod webhooks;
mod worker;

pub use activity::WorkerActivity;
pub use deploy_canary::DeployCanary;
pub use events::WorkerEvents;
pub use late_events::WorkerLateEvents;
pub use proof_check::WorkerProofCheck;
pub use webhooks::WorkerWebhooks;
pub use worker::{LocalWorker, Worker, run};

/// Every worker, for the local server.
pub const ALL: &[LocalWorker] = &[
    LocalWorker::of::<DeployCanary>(),
    LocalWorker::of::<WorkerActivity>(),
    LocalWorker::of::<WorkerProofCheck>(),
    LocalWorker::of::<WorkerEvents>(),
    LocalWorker::of::<WorkerLateEvents>(),
    LocalWorker::of::<WorkerWebhooks>(),
];
