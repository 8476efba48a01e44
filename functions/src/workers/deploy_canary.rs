//! The first binary of a deploy to run. That it answers at all shows that the build was for the right processor.

use moltid_shared::api::workers::{DEPLOY_CANARY, WorkerSpec};
use serde::Serialize;

use super::worker::Worker;
use crate::dependencies::WithRsaKeys;
use crate::domain::key_ring::KeyRing;
use crate::error::Result;
use crate::service::operator::deploy_check::{self, Deploy};

pub struct DeployCanary;

/// Read by `functions/deploy_check.py`.
#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "snake_case")]
pub enum Verdict {
    Passed {
        /// Only a local table has none.
        #[serde(skip_serializing_if = "Option::is_none")]
        stream_arn: Option<String>,
    },
    Refused {
        cause: String,
    },
    /// A call to AWS failed, and may succeed later.
    Failed {
        cause: String,
    },
}

impl Worker for DeployCanary {
    const SPEC: &WorkerSpec = &DEPLOY_CANARY;
    type Dependencies = WithRsaKeys;
    type Event = Deploy;
    type Answer = Verdict;

    /// It never fails the invocation, since the caller takes that for a binary that cannot run.
    async fn handle(with: &WithRsaKeys, deploy: Deploy) -> Result<Verdict> {
        let verdict = check_and_prepare(with, &deploy).await;
        Ok(verdict.unwrap_or_else(|error| Verdict::Failed {
            cause: error.to_string(),
        }))
    }
}

async fn check_and_prepare(with: &WithRsaKeys, deploy: &Deploy) -> Result<Verdict> {
    if let Some(cause) = deploy_check::refusal(&with.service, deploy).await? {
        return Ok(Verdict::Refused { cause });
    }
    let stream_arn = deploy_check::stream_arn(&with.service, deploy).await?;
    // A new key ring would put the table in the latest format, which the functions that are live may not read.
    let ring = with.service.table.key_ring().await?;
    if deploy.table_in_use.is_none() || *ring != KeyRing::default() {
        with.rsa_keys.create_if_missing(&with.service).await?;
    }
    Ok(Verdict::Passed { stream_arn })
}
