//! The first binary of a deploy to run. That it answers at all shows that the build was for the right processor.

use std::sync::Arc;

use moltid_shared::api::workers::{DEPLOY_CANARY, WorkerSpec};
use serde::Serialize;

use super::worker::Worker;
use crate::error::Result;
use crate::service::Service;
use crate::service::operator::deploy_check::{self, Deploy};

pub struct DeployCanary;

/// Read by `functions/deploy_check.py`.
#[derive(Serialize)]
#[serde(tag = "verdict", content = "cause", rename_all = "snake_case")]
pub enum Verdict {
    Passed,
    Refused(String),
    /// A call to AWS failed, and may succeed later.
    Failed(String),
}

impl Worker for DeployCanary {
    const SPEC: &WorkerSpec = &DEPLOY_CANARY;
    type Dependencies = Arc<Service>;
    type Event = Deploy;
    type Answer = Verdict;

    /// It never fails the invocation, since the caller takes that for a binary that cannot run.
    async fn handle(service: &Arc<Service>, deploy: Deploy) -> Result<Verdict> {
        Ok(match deploy_check::refusal(service, &deploy).await {
            Ok(None) => Verdict::Passed,
            Ok(Some(cause)) => Verdict::Refused(cause),
            Err(failure) => Verdict::Failed(failure.to_string()),
        })
    }
}
