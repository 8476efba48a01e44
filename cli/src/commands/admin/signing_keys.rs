//! `moltid admin keys`

use std::time::Duration;

use moltid_functions::service::operator::signing_keys::{self, KeyReport, RSA_NOTICE};
use moltid_shared::time::DateTime;
use moltid_shared::wire::oauth::TokenAlgorithm;

use super::reason::ReasonFlag;
use super::target::Target;
use crate::commands::prelude::*;
use crate::terminal::output::table;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Every key that was ever published
    List,
    /// Sign with a new key from now on. Tokens from the old one stay good
    Rotate {
        /// EdDSA, or RS256 for the key of the platforms that chose it. A new RSA key waits two hours before it signs
        #[arg(long, default_value_t)]
        algorithm: TokenAlgorithm,
        /// After a leak of the RSA key: do not wait. A gateway that has cached the old keys refuses new tokens meanwhile
        #[arg(long)]
        now: bool,
        #[command(flatten)]
        why: ReasonFlag,
    },
    /// Kill every token that a key signed, within a minute. It cannot be undone
    Retire {
        kid: String,
        #[command(flatten)]
        why: ReasonFlag,
    },
}

pub async fn run(command: Command, Target { service, aws, .. }: &Target) -> Result<Output> {
    match command {
        Command::List => {
            let keys = signing_keys::list(service).await?;
            let row = |key: &KeyReport| {
                let retired = key
                    .retired_at
                    .map(|at| at.0.to_string())
                    .unwrap_or_default();
                [
                    key.kid.clone(),
                    key.status.into(),
                    key.published_at.0.to_string(),
                    retired,
                    key.algorithm.to_string(),
                ]
            };
            Output::new(
                &keys,
                table(
                    ["kid", "status", "published", "retired", "algorithm"],
                    keys.iter().map(row),
                ),
            )
        }
        Command::Rotate {
            algorithm: TokenAlgorithm::Rs256,
            now,
            why,
        } => {
            let notice = if now { Duration::ZERO } else { RSA_NOTICE };
            let (kid, from) = signing_keys::rotate_rsa(service, aws, notice, &why.reason).await?;
            let line = format!(
                "{kid} is published, and signs from {from}. Earlier keys verify until you retire them."
            );
            Output::new(&json!({ "kid": kid, "signs_from": DateTime(from) }), [line])
        }
        Command::Rotate { now: true, .. } => {
            Err(Usage("--now is for the RSA key: add --algorithm RS256".into()).into())
        }
        Command::Rotate { why, .. } => {
            let rotation = signing_keys::rotate(service, aws, &why.reason).await;
            let kid =
                rotation.context("the rotation stopped, and no token is harmed; run it again")?;
            let line =
                format!("{kid} signs from now on. Earlier keys verify until you retire them.");
            Output::new(&json!({ "kid": kid }), [line])
        }
        Command::Retire { kid, why } => {
            signing_keys::retire(service, aws, &kid, &why.reason).await?;
            let line = format!("Within a minute, no token from {kid} is accepted.");
            Output::new(&json!({ "kid": kid, "status": "retired" }), [line])
        }
    }
}
