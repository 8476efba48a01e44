//! The data folder: `table.sqlite`, `signing-secret`, the RSA keys, `delivery-secret`, the `queue` of webhook deliveries,
//! a `clock` note, and a `lock` that one server holds.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail, ensure};
use moltid_client::private_file;
use moltid_functions::domain::key_ring::KeyRing;
use moltid_functions::random;
use moltid_functions::sync::lock;
use moltid_shared::time::Timestamp;
use moltid_shared::token::TokenKey;

use crate::terminal::output::note;

#[derive(Debug)]
pub struct DataFolder {
    path: PathBuf,
    /// The system drops the lock when the process ends, however it ends.
    _lock: File,
    making_secret: Mutex<()>,
}

impl DataFolder {
    pub fn lock(path: &Path) -> Result<Self> {
        let unusable = || format!("the data folder {} cannot be used", path.display());
        private_file::create_folder(path).with_context(unusable)?;
        let lock = File::create(path.join("lock")).with_context(unusable)?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => {
                bail!(
                    "another `moltid serve` is using {}. Stop it, or pick another folder with --data",
                    path.display()
                )
            }
            locked => locked.with_context(unusable)?,
        }
        Ok(Self {
            path: path.into(),
            _lock: lock,
            making_secret: Mutex::default(),
        })
    }

    /// The secret is made after the table, so a table that is empty beside a secret has lost its rows.
    pub fn table(&self) -> Result<dynoxide::Database> {
        let path = self.path.join("table.sqlite");
        let name = path
            .to_str()
            .context("the data folder's path must be valid Unicode")?;
        let size = path.metadata().ok().map(|file| file.len());
        let was_used = self.secret_path().exists();
        let emptied = || {
            anyhow!(
                "{name} is empty, though this folder has been used. Restore it, with table.sqlite-wal if the copy has \
                 one, or delete it to start with no data"
            )
        };
        if was_used && size == Some(0) {
            return Err(emptied());
        }
        if was_used && size.is_none() {
            note(format!(
                "{name} is not there, so the server starts with no data."
            ));
        }
        let unreadable = || format!("{name} cannot be opened, and was left as it is");
        let database = dynoxide::Database::new(name).with_context(unreadable)?;
        if was_used && size.is_some() {
            let tables = database
                .list_tables(Default::default())
                .with_context(unreadable)?;
            if tables.table_names.is_empty() {
                return Err(emptied());
            }
        }
        Ok(database)
    }

    /// Refuses a secret that is damaged, which would otherwise be published as a new, weak key.
    pub fn check_signing_secret(&self, ring: &KeyRing) -> Result<()> {
        let secret = self.signing_secret()?;
        let secret = secret.trim();
        if ring.keys.contains_key(TokenKey::from_secret(secret).kid()) {
            return Ok(());
        }
        let path = self.secret_path();
        let shortest = if ring.keys.is_empty() { 32 } else { 64 };
        if secret.len() < shortest || secret.contains(char::is_control) {
            bail!(
                "{} is cut short or damaged. Restore it, or delete it to sign with a new key",
                path.display()
            );
        }
        if !ring.keys.is_empty() {
            note(format!(
                "{} is new to this table, and signs from now on. Earlier tokens stay good.",
                path.display()
            ));
        }
        Ok(())
    }

    /// Makes one at the first start.
    pub fn signing_secret(&self) -> Result<String> {
        read_or_make_secret(&self.secret_path())
    }

    /// Makes one when it is first needed.
    pub fn delivery_secret(&self) -> Result<String> {
        let _one_at_a_time = lock(&self.making_secret);
        read_or_make_secret(&self.path.join("delivery-secret"))
    }

    pub fn queue_path(&self) -> PathBuf {
        self.path.join("queue")
    }

    pub fn save_signing_secret(&self, secret: &str) -> Result<()> {
        private_file::replace(&self.secret_path(), secret)
            .with_context(|| self.secret_path().display().to_string())
    }

    pub fn rsa_key(&self, kid: &str) -> Result<Option<String>> {
        let path = self.rsa_key_path(kid)?;
        match private_file::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            found => found.map(Some).with_context(|| path.display().to_string()),
        }
    }

    pub fn save_rsa_key(&self, kid: &str, key: &str) -> Result<()> {
        let path = self.rsa_key_path(kid)?;
        private_file::replace(&path, key).with_context(|| path.display().to_string())
    }

    fn rsa_key_path(&self, kid: &str) -> Result<PathBuf> {
        ensure!(
            kid.bytes().all(|byte| byte.is_ascii_hexdigit()),
            "an RSA key's id must be hex"
        );
        Ok(self.path.join(format!("rsa-key-{kid}")))
    }

    /// How far `/dev/clock` has ever taken this folder. It only serves a warning, so a failure is ignored.
    pub fn latest_time(&self) -> Timestamp {
        let text = private_file::read(&self.path.join("clock")).unwrap_or_default();
        Timestamp::from_millis(text.parse().unwrap_or(0))
    }

    pub fn record_time(&self, now: Timestamp) {
        let _ = std::fs::write(
            self.path.join("clock"),
            now.max(self.latest_time()).millis().to_string(),
        );
    }

    fn secret_path(&self) -> PathBuf {
        self.path.join("signing-secret")
    }
}

fn read_or_make_secret(path: &Path) -> Result<String> {
    let secret = match private_file::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let secret = random::hex::<32>()?;
            private_file::replace(path, &secret).map(|()| secret)
        }
        found => found,
    };
    secret.with_context(|| path.display().to_string())
}
