//! `moltid platform keys` and `rotate-key`

use std::path::{Path, PathBuf};

use anyhow::bail;
use moltid_client::ErrorCode;
use moltid_client::wire::platform::{KeyRotation, NewKey};
use moltid_client::wire::settings::{CreateKeyRequest, DeleteKeyRequest};
use moltid_shared::roles::{KeyName, Role};

use super::key_file::{IF_KEY_LOST, check_key_has_destination, save_or_print};
use super::settings::{self, key_table};
use crate::commands::prelude::*;
use crate::terminal::arguments;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Every key's name and role
    List,
    /// Make a key. It is shown once
    Create {
        name: KeyName,
        /// gate (the doors only), moderate (also rate, revoke and block) or admin
        #[arg(long)]
        role: Role,
        /// Save the key in this new file instead of printing it
        #[arg(long, value_name = "FILE", value_parser = arguments::path())]
        save_to: Option<PathBuf>,
    },
    /// Delete a key. It stops working within 5 seconds
    Delete { name: KeyName },
}

pub async fn run(client: &Client, key: &ApiKey, command: Command) -> Result<Output> {
    match command {
        Command::List => {
            let refusal = || {
                moltid_client::Error::from(
                    ErrorCode::KeyNotAllowed.saying("Only an admin key can list the keys."),
                )
            };
            let keys = settings::read(client, key)
                .await?
                .keys
                .ok_or_else(refusal)?;
            Output::new(&keys, key_table(&keys))
        }
        Command::Create {
            name,
            role,
            save_to,
        } => {
            let file = save_to.as_deref();
            if let Some(path) = file.filter(|path| path.metadata().is_ok_and(|file| file.len() > 0))
            {
                bail!(
                    "{} holds something already; name another --save-to",
                    path.display()
                );
            }
            check_key_has_destination(file)?;
            let request = CreateKeyRequest::builder().name(name).role(role).build();
            let created = client
                .call_with_key::<operations::CreateKey>(key, &request)
                .await;
            let new_key = created.map(|created| NewKey {
                platform_id: key.platform().clone(),
                api_key: created.api_key,
            });
            save_or_print(
                new_key,
                file,
                "a key may have been made and lost; if `moltid platform keys list` shows it, delete it",
            )
        }
        Command::Delete { name } => {
            let line = format!("The key {name} is deleted.");
            let request = DeleteKeyRequest::builder().name(name).build();
            Output::new(
                &client
                    .call_with_key::<operations::DeleteKey>(key, &request)
                    .await?,
                [line],
            )
        }
    }
}

pub async fn rotate(
    client: &Client,
    key: &ApiKey,
    rotation: &KeyRotation,
    file: Option<&Path>,
) -> Result<Output> {
    check_key_has_destination(file)?;
    let rotated = client
        .call_with_key::<operations::RotateKey>(key, rotation)
        .await;
    let rotated = match rotated {
        Err(error) if error.code() == Some(ErrorCode::InvalidApiKey) => {
            return Err(error)
                .context("only the newest key can rotate, not one in its grace period");
        }
        outcome => outcome,
    };
    if let Some(rotated) = rotated
        .as_ref()
        .ok()
        .filter(|rotated| rotated.keys.len() > 1)
    {
        let names: Vec<_> = rotated.keys.iter().map(|key| key.name.as_str()).collect();
        note(format!(
            "Only the key that called was replaced. This platform's keys are: {}.",
            names.join(", ")
        ));
    }
    save_or_print(rotated.map(|rotated| rotated.key), file, IF_KEY_LOST)
}
