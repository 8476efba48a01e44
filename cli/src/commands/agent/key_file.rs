//! Changes the key in an identity file, so that no failure leaves the agent without one that works.
//!
//! The new key is written to `<file>.next` before it is sent. Once the service has it, the old file is copied to
//! `<file>.<key>.old` and replaced. Any later command that finds a `.next` asks the service, and finishes the change.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::bail;
use moltid_client::{Error, Identity, TokenSource, private_file};
use moltid_shared::text::trim;
use serde_json::{Map, Value};

use crate::commands::prelude::*;

/// A field of the `.next` file alone.
const FOR_RECOVERY: &str = "for_recovery";

#[derive(PartialEq, Eq)]
pub enum Purpose {
    Rotation,
    Recovery,
}

pub struct KeyFile {
    pub path: PathBuf,
    next: PathBuf,
}

impl KeyFile {
    pub fn new(path: &Path) -> Self {
        Self {
            path: path.into(),
            next: path.with_added_extension("next"),
        }
    }

    /// The new key of a change that has not finished.
    pub fn pending(&self) -> Option<Identity> {
        self.next
            .is_file()
            .then(|| Identity::load(&self.next).ok())?
    }

    /// Refuses a file that is not our own identity file for this passport: it may be someone's SSH key.
    fn check_can_replace(&self, passport: &PassportId) -> Result<()> {
        if self.path.symlink_metadata().is_err() {
            return Ok(());
        }
        let text = if is_ordinary_file(&self.path) {
            private_file::read(&self.path).unwrap_or_default()
        } else {
            String::new()
        };
        if !has_only_our_fields(&text)
            || !text
                .parse::<Identity>()
                .is_ok_and(|identity| identity.passport_id() == *passport)
        {
            return Err(Usage(format!(
                "{} is not this passport's identity file, so it is left as it is. Name a new file for the key with --save-to",
                self.path.display()
            ))
            .into());
        }
        Ok(())
    }

    /// Puts a new key for `passport` on disk. One from an earlier try is used again, since it may yet be accepted.
    pub fn begin(&self, passport: &PassportId, purpose: Purpose) -> Result<Identity> {
        self.check_can_replace(passport)?;
        let unwritable = |path: &Path| {
            format!(
                "nothing was changed, since {} cannot be written; name a file with --save-to",
                path.display()
            )
        };
        let new = Identity::generate()?.with_passport_id(passport.clone());
        let mut fields: Value = serde_json::from_str(&new.to_json())?;
        fields[FOR_RECOVERY] = (purpose == Purpose::Recovery).into();
        match private_file::create(&self.next, &fields.to_string()) {
            // A file in the place of a folder gives the same error.
            Err(error) if error.kind() == ErrorKind::AlreadyExists && self.next.exists() => {
                return self.resume(passport);
            }
            created => created.with_context(|| unwritable(&self.next))?,
        }
        // A link to a read-only disk, or a file that is mounted alone, shows only when it is replaced.
        if let Ok(text) = private_file::read(&self.path)
            && let Err(error) = private_file::replace(&self.path, &text)
        {
            self.remove_next();
            return Err(error).with_context(|| unwritable(&self.path));
        }
        Ok(new)
    }

    fn resume(&self, passport: &PassportId) -> Result<Identity> {
        let earlier = Identity::load(&self.next)?;
        if earlier.passport_id() != *passport || !earlier.has_changed_key() {
            bail!(
                "{} is not a new key of this passport; move it away",
                self.next.display()
            );
        }
        Ok(earlier)
    }

    /// A key that a rotation left here may have leaked with the rest, so a recovery must not use it.
    pub async fn clear_for_recovery(&self, client: &Client) -> Result<()> {
        let text = private_file::read(&self.next).unwrap_or_default();
        if serde_json::from_str::<Value>(&text).is_ok_and(|file| file[FOR_RECOVERY] != true) {
            self.finish_if_accepted(client).await;
            self.set_aside()?;
        }
        Ok(())
    }

    /// Stops using the pending key. It is kept, like every key.
    pub fn set_aside(&self) -> Result<()> {
        if let Some(pending) = self.pending() {
            self.keep(&pending)?;
            self.remove_next();
        }
        Ok(())
    }

    fn backup_of(&self, key: &Identity) -> PathBuf {
        self.path
            .with_added_extension(format!("{:.8}.old", key.public_key().passport_id()))
    }

    fn keep(&self, old: &Identity) -> std::io::Result<PathBuf> {
        let backup = self.backup_of(old);
        match private_file::create(&backup, &old.to_json()) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
            _ => Ok(backup),
        }
    }

    fn remove_next(&self) {
        let _ = std::fs::remove_file(&self.next);
    }

    /// Makes `new` the file's key. The old one is kept, since another service may still know the passport by it.
    pub fn finish(&self, new: &Identity) -> Result<()> {
        // Another command has finished this change and made the next, while this one waited for its answer.
        let is_pending = self
            .pending()
            .is_some_and(|pending| pending.public_key() == new.public_key());
        if !is_pending && self.backup_of(new).exists() {
            return Ok(());
        }
        let stuck = || {
            format!(
                "the new key works and is in {}, but could not be moved to {}",
                self.next.display(),
                self.path.display()
            )
        };
        self.check_can_replace(&new.passport_id())
            .with_context(stuck)?;
        if let Some(old) = Identity::load(&self.path)
            .ok()
            .filter(|old| old.public_key() != new.public_key())
        {
            let backup = self.keep(&old).with_context(stuck)?;
            note(format!("The old key is kept in {}.", backup.display()));
        }
        private_file::replace(&self.path, &new.to_json()).with_context(stuck)?;
        self.remove_next();
        Ok(())
    }

    /// The new key, if a change was cut short after the service had accepted it.
    pub async fn finish_if_accepted(&self, client: &Client) -> Option<Identity> {
        let new = self.pending()?;
        if !client.has_become_working_key(&new).await.ok()? {
            return None;
        }
        match self.finish(&new) {
            Ok(()) => note(format!(
                "The service has accepted the new key, which is now in {}.",
                self.path.display()
            )),
            Err(error) => note(format!("warning: {error:#}")),
        }
        if let Err(error) = solve_once(client, &new).await {
            note(format!(
                "warning: the new key may not work until you run `moltid agent token`: {error}"
            ));
        }
        Some(new)
    }
}

/// A key that the bot or the operator has set can sign nothing until it has solved a challenge.
pub async fn solve_once(client: &Client, key: &Identity) -> Result<(), Error> {
    let tokens = TokenSource::new(client.clone(), key.clone()).with_invitation(None);
    tokens.token().await.map(drop)
}

fn has_only_our_fields(text: &str) -> bool {
    let Ok(mut fields) = serde_json::from_str::<Map<String, Value>>(trim(text)) else {
        return false;
    };
    fields.remove("key_changed");
    fields.remove(FOR_RECOVERY);
    fields.len() == 3
        && ["private_key", "public_key", "passport_id"]
            .iter()
            .all(|name| fields.contains_key(*name))
}

/// `/dev/stdin` and `/dev/fd/3` pass for files when they lead to one.
pub fn is_ordinary_file(path: &Path) -> bool {
    let is_descriptor =
        path.starts_with("/proc") || (path.starts_with("/dev") && !path.starts_with("/dev/shm"));
    path.is_file() && !is_descriptor
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_answer_does_not_undo_a_later_change() {
        let folder = tempfile::tempdir().unwrap();
        let file = KeyFile::new(&folder.path().join("identity.json"));
        let first = Identity::generate().unwrap();
        private_file::create(&file.path, &first.to_json()).unwrap();
        let [second, third] = [(); 2].map(|()| {
            let new = file.begin(&first.passport_id(), Purpose::Rotation).unwrap();
            file.finish(&new).unwrap();
            new
        });
        file.finish(&second).unwrap();
        assert_eq!(
            Identity::load(&file.path).unwrap().public_key(),
            third.public_key()
        );
    }
}
