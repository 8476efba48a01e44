//! Opens or creates the recovery key's file for `guardian key`.
//!
//! Owners are told to move it offline, so a missing file may be a key that exists. A new one in its place would leave
//! the offline key unable to recover this passport, so the command always says when it makes one.

use std::path::{Path, PathBuf};

use anyhow::bail;
use moltid_client::{Identity, private_file};

use crate::commands::prelude::*;
use crate::terminal::arguments;
use crate::terminal::input::{confirm, is_interactive};

#[derive(clap::Args)]
pub struct RecoveryKeyFile {
    /// The key in it is used, since one can guard many passports. If it is missing, a new key is made; a terminal asks first
    #[arg(value_parser = arguments::path())]
    pub file: PathBuf,
    /// Make a new key without asking, and fail if the file is there
    #[arg(long)]
    new: bool,
    /// Never make a key: fail if the file is missing
    #[arg(long, conflicts_with = "new")]
    existing: bool,
}

impl RecoveryKeyFile {
    /// The key, and whether this call made it.
    pub fn open(&self) -> Result<(Identity, bool)> {
        let path = self.file.display();
        let is_there = self.file.symlink_metadata().is_ok();
        if is_there && self.new {
            bail!("{path} is there already; leave out --new to use its key");
        }
        if is_there {
            return Ok((Identity::load(&self.file)?, false));
        }
        if self.existing || !(self.new || owner_wants_new_key(&self.file)?) {
            bail!(
                "there is no key at {path}, and nothing was changed; bring the file back, or make a key with --new"
            );
        }
        let key = Identity::generate()?;
        // As PEM, so that no command takes it for an identity file that it may replace.
        private_file::create(&self.file, &key.to_pem()).with_context(|| path.to_string())?;
        note(format!(
            "There was no file at {path}, so a new recovery key was made there. A key that you moved offline earlier \
             is another key: do not overwrite it with this one."
        ));
        Ok((key, true))
    }
}

/// With no terminal there is nobody to ask, and a script gets a new key.
fn owner_wants_new_key(path: &Path) -> Result<bool> {
    if !is_interactive() {
        return Ok(true);
    }
    note(format!(
        "There is no file at {}. If you have moved a recovery key offline, bring it back to use it for this passport.",
        path.display()
    ));
    Ok(confirm("Make a new recovery key?")?)
}
