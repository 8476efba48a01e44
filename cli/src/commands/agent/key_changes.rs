//! `moltid agent rotate-key` and `recover`

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::bail;
use moltid_client::{Error, ErrorCode, Identity};

use super::identity::{self, LoadedIdentity, Source};
use super::key_file::{KeyFile, Purpose, solve_once};
use crate::commands::options::CommonOptions;
use crate::commands::prelude::*;
use crate::terminal::arguments::{self, is_secret};

/// How long `recover` waits for the owner.
const LONGEST_WAIT: Duration = Duration::from_secs(3_600);

#[derive(clap::Args)]
pub struct SaveTo {
    /// Put the new key in this identity file. Needed when the present key is not in a writable one of our own
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    save_to: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct RecoveryKey {
    /// The file of the recovery key that is the guardian now
    #[arg(long, global = true, value_name = "FILE", value_parser = arguments::path())]
    recovery_key: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Recover {
    passport_id: PassportId,
    #[command(flatten)]
    guardian: RecoveryKey,
    #[command(flatten)]
    save_to: SaveTo,
    /// Print the line for the owner to send, and stop. The next command finishes the recovery
    #[arg(long)]
    no_wait: bool,
}

impl SaveTo {
    fn file(&self, present: Option<&Path>) -> Result<KeyFile> {
        let no_file = || {
            Usage(
                "the key is in MOLTID_PRIVATE_KEY, so name a file for the new one with --save-to"
                    .into(),
            )
        };
        Ok(KeyFile::new(not_a_key(
            self.save_to.as_deref().or(present).ok_or_else(no_file)?,
        )?))
    }
}

impl RecoveryKey {
    pub fn load(&self) -> Result<Option<Identity>> {
        self.recovery_key
            .as_deref()
            .map(|path| Ok(Identity::load(not_a_key(path)?)?))
            .transpose()
    }
}

pub fn not_a_key(path: &Path) -> Result<&Path, Usage> {
    if is_secret(path) {
        return Err(Usage(
            "a file's name was wanted, but this looks like a key".into(),
        ));
    }
    Ok(path)
}

pub async fn rotate(client: &Client, loaded: &LoadedIdentity, save_to: &SaveTo) -> Result<Output> {
    let file = save_to.file(loaded.path.as_deref())?;
    let new = file.begin(&loaded.identity.passport_id(), Purpose::Rotation)?;
    send_new_key(client, &file, &loaded.identity, &new).await?;
    finish(&file, &new)
}

/// Sends a statement. If it is refused because `signer` is a new key that has yet to solve, solves and sends it again.
pub async fn send_statement<T>(
    client: &Client,
    signer: &Identity,
    send: impl AsyncFn() -> Result<T, Error>,
) -> Result<T, Error> {
    let outcome = send().await;
    let is_refused = |error: &Error| error.code() == Some(ErrorCode::StatementInvalid);
    // A solve by a first key or a recovery key would enrol it.
    if !outcome.as_ref().is_err_and(is_refused) || !signer.has_changed_key() {
        return outcome;
    }
    match solve_once(client, signer).await {
        Ok(()) => send().await,
        Err(error) if error.is_temporary() => Err(error),
        Err(_) => outcome,
    }
}

async fn send_new_key(
    client: &Client,
    file: &KeyFile,
    signer: &Identity,
    new: &Identity,
) -> Result<()> {
    let send = async || client.rotate_agent_key(signer, new).await;
    match send_statement(client, signer, send).await {
        Ok(_) => Ok(()),
        Err(error) if error.code() == Some(ErrorCode::KeyInUse) => {
            file.set_aside()?;
            Err(error).context("the new key was refused and is set aside; run the command again")
        }
        Err(error) if error.is_temporary() => Err(error).context(format!(
            "the new key is in {}.next, so nothing is lost; run the same command again",
            file.path.display()
        )),
        Err(error) => Err(error.into()),
    }
}

fn finish(file: &KeyFile, new: &Identity) -> Result<Output> {
    file.finish(new)?;
    let path = file.path.to_string_lossy();
    let line = format!(
        "The passport {} has a new key, in {path}. Its old key and every earlier token are dead.",
        new.passport_id()
    );
    Output::new(
        &json!({ "passport_id": new.passport_id(), "public_key": new.public_key(), "path": path }),
        [line],
    )
}

pub async fn recover(client: &Client, common: &CommonOptions, args: Recover) -> Result<Output> {
    let present = match identity::source(common)? {
        Source::File(path) => Some(path),
        Source::Variable(_) => None,
    };
    let recovery_key = args.guardian.load()?;
    let file = args.save_to.file(present.as_deref())?;
    let id = &args.passport_id;
    // A mistyped id must not leave a key behind.
    client
        .call_at::<operations::AgentJwks>(id.as_str(), None, &Default::default())
        .await?;
    file.clear_for_recovery(client).await?;
    let new = file.begin(id, Purpose::Recovery)?;
    if let Some(recovery_key) = recovery_key {
        send_new_key(client, &file, &recovery_key, &new).await?;
        return finish(&file, &new);
    }
    if client.has_become_working_key(&new).await.unwrap_or(false) {
        return solve_and_finish(client, &file, &new).await;
    }
    let message = format!("/recover {id:.16} {}", new.public_key());
    note(
        "From the guardian's Telegram account, type or paste this line to the bot. With a recovery key, use --recovery-key. With no guardian, give the passport id and this key to the operator.",
    );
    if args.no_wait {
        return Output::new(
            &json!({ "passport_id": id, "public_key": new.public_key(), "message": message }),
            [&message],
        );
    }
    note(&message);
    wait_for_owner(client, &new).await?;
    solve_and_finish(client, &file, &new).await
}

/// In this order, a failed solve leaves the recovery pending, so the next command tries it again.
async fn solve_and_finish(client: &Client, file: &KeyFile, new: &Identity) -> Result<Output> {
    solve_once(client, new)
        .await
        .context("the new key is set, but has yet to solve a challenge; run the command again")?;
    finish(file, new)
}

async fn wait_for_owner(client: &Client, new: &Identity) -> Result<()> {
    let give_up = tokio::time::Instant::now() + LONGEST_WAIT;
    while tokio::time::Instant::now() < give_up {
        match client.has_become_working_key(new).await {
            Ok(true) => return Ok(()),
            Err(error) if !error.is_temporary() => return Err(error.into()),
            _ => tokio::time::sleep(Duration::from_secs(2)).await,
        }
    }
    bail!(
        "the line has not been sent within an hour. It is still good: run the command again to go on waiting"
    )
}
