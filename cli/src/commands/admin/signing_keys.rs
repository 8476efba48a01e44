//! `moltid admin keys`

use moltid_functions::service::operator::signing_keys::{self, KeyReport};

use super::reason::ReasonFlag;
use super::target::Target;
use crate::commands::prelude::*;
use crate::terminal::output::table;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Every key that was ever published
    List,
    /// Sign with a new key from now on. Tokens from the old one stay good
    Rotate(ReasonFlag),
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
                ]
            };
            Output::new(
                &keys,
                table(
                    ["kid", "status", "published", "retired"],
                    keys.iter().map(row),
                ),
            )
        }
        Command::Rotate(why) => {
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
