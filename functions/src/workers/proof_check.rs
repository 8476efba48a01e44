//! Checks that owners' DNS records are still there.

use moltid_shared::api::workers::{PROOF_CHECK, WorkerSpec};
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::worker::Worker;
use crate::dependencies::WithMailer;
use crate::error::Result;
use crate::service::owners::proof_checks;

#[derive(Debug)]
pub struct WorkerProofCheck;

impl Worker for WorkerProofCheck {
    const SPEC: &WorkerSpec = &PROOF_CHECK;
    type Dependencies = WithMailer;
    type Event = IgnoredAny;
    type Answer = Value;

    async fn handle(dependencies: &WithMailer, _: IgnoredAny) -> Result<Value> {
        let checked = proof_checks::check_due(&dependencies.service, &dependencies.mailer).await?;
        Ok(json!({ "checked": checked }))
    }
}
