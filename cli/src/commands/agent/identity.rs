//! Finds the agent's key: in a file, or in `MOLTID_PRIVATE_KEY`.

use std::path::PathBuf;

use anyhow::bail;
use moltid_client::Identity;
use moltid_shared::keys;
use moltid_shared::text::{Invalid, sha256_hex, unquote};

use super::key_file::{KeyFile, is_ordinary_file};
use crate::commands::options::CommonOptions;
use crate::commands::prelude::*;
use crate::terminal::arguments::{is_secret, variable};

const KEY_VARIABLE: &str = "MOLTID_PRIVATE_KEY";

/// The agent's key, and where it came from.
pub struct LoadedIdentity {
    pub identity: Identity,
    /// `None` for a key from the environment.
    pub path: Option<PathBuf>,
    pub created: bool,
}

/// Where the key is, or would be.
pub enum Source {
    Variable(String),
    File(PathBuf),
}

pub fn source(common: &CommonOptions) -> Result<Source> {
    if common.identity.as_deref().is_some_and(is_secret) {
        let advice = format!(
            "--identity and MOLTID_IDENTITY name a file, but this looks like a key. Put a key in {KEY_VARIABLE}, or \
             give a new file an extension"
        );
        return Err(Usage(advice).into());
    }
    if let Some(text) = variable(KEY_VARIABLE).filter(|_| !has_identity_flag()) {
        if common.identity.is_some() {
            return Err(Usage(format!(
                "{KEY_VARIABLE} and MOLTID_IDENTITY are both set; unset one"
            ))
            .into());
        }
        return Ok(Source::Variable(text));
    }
    let no_home = || {
        Usage(format!(
            "there is no home folder; name a file with --identity, or set {KEY_VARIABLE}"
        ))
    };
    Ok(Source::File(
        common
            .identity
            .clone()
            .or_else(Identity::default_path)
            .ok_or_else(no_home)?,
    ))
}

/// Only `init` and `token` may create: any other command with a mistyped path would quietly act as a stranger.
pub async fn open(
    common: &CommonOptions,
    client: &Client,
    may_create: bool,
) -> Result<LoadedIdentity> {
    let mut loaded = match source(common)? {
        Source::Variable(text) => {
            let identity = from_variable(&text)
                .map_err(|cause| Usage(format!("{KEY_VARIABLE} is not an Ed25519 key: {cause}")))?;
            LoadedIdentity {
                identity,
                path: None,
                created: false,
            }
        }
        Source::File(path) => match KeyFile::new(&path).finish_if_accepted(client).await {
            Some(identity) => LoadedIdentity {
                identity,
                path: Some(path),
                created: false,
            },
            None => open_file(common, path, may_create)?,
        },
    };
    if let Some(id) = &common.passport_id {
        if loaded.identity.has_changed_key() && loaded.identity.passport_id() != *id {
            let own = loaded.identity.passport_id();
            return Err(Usage(format!(
                "the identity is {own}'s, but --passport-id or MOLTID_PASSPORT_ID names another"
            ))
            .into());
        }
        loaded.identity = loaded.identity.with_passport_id(id.clone());
    }
    Ok(loaded)
}

fn open_file(common: &CommonOptions, path: PathBuf, may_create: bool) -> Result<LoadedIdentity> {
    if path.try_exists().unwrap_or(true) {
        return Ok(LoadedIdentity {
            identity: Identity::load(&path)?,
            path: Some(path),
            created: false,
        });
    }
    let missing = format!("there is no identity at {}", path.display());
    if let Some(pending) = KeyFile::new(&path).pending() {
        bail!(
            "{missing} yet: run `moltid agent recover {}` again to finish its recovery",
            pending.passport_id()
        );
    }
    if common.no_create || common.passport_id.is_some() {
        bail!(
            "{missing}, and --no-create or --passport-id forbids a new one; mount it, or set {KEY_VARIABLE}"
        );
    }
    if !may_create {
        bail!("{missing}; `moltid agent token` makes one");
    }
    let (identity, created) = Identity::load_or_create(&path)?;
    if created {
        note(format!(
            "Made a new identity in {}, since there was no file. It is a new passport, with none of an earlier one's \
             score. Back it up, and name a guardian that can replace a lost or leaked key: `moltid agent guardian --help`.",
            path.display()
        ));
    }
    Ok(LoadedIdentity {
        identity,
        path: Some(path),
        created,
    })
}

/// A bare seed must be in hex. In base64 it would look just like the public key, and anyone could then be this agent.
fn from_variable(text: &str) -> Result<Identity, Invalid> {
    let digits = unquote(text).trim_start_matches("0x");
    match keys::decode(digits).filter(|_| digits.len() == 64) {
        Some(seed) => Ok(Identity::from_seed(&seed)),
        None => text.parse(),
    }
}

/// A flag outranks a variable.
fn has_identity_flag() -> bool {
    std::env::args_os()
        .any(|word| word == "--identity" || word.to_string_lossy().starts_with("--identity="))
}

impl LoadedIdentity {
    /// Whether the file can be read again, to see if it has changed.
    pub fn is_in_a_file(&self) -> bool {
        self.path.as_deref().is_some_and(is_ordinary_file)
    }

    /// Beside the identity file, and one for each deployment. A variable, a device or a pipe has no "beside".
    pub fn cache_file(&self, client: &Client) -> Option<PathBuf> {
        let path = self.path.as_deref().filter(|path| is_ordinary_file(path))?;
        Some(path.with_added_extension(format!("{:.8}.token", sha256_hex(client.url()))))
    }
}
