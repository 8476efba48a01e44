//! The rules that every change of a working key shares: a key belongs to one passport for ever, and a thief who keeps
//! writing the passport's row cannot starve the writes of its guardian or the operator.

use moltid_shared::keys::PublicKey;

use crate::domain::markers::{KeyOwner, RetiredKey};
use crate::service::prelude::*;

const KEY_VERSION: &str = "key_version";

/// What the table knows of a key, as far as one passport is concerned.
pub(crate) struct KeyHistory {
    /// The passport whose id is the key's hash.
    own_passport: Versioned<Passport>,
    owner: Versioned<KeyOwner>,
    /// Whether the passport has had the key, claimed or not, and it has been locked or replaced.
    is_retired_here: bool,
}

impl KeyHistory {
    pub async fn read(
        service: &Service,
        (id, passport): (&PassportId, &Passport),
        key: &PublicKey,
    ) -> Result<Self> {
        let passport_key = row_keys::passport(&key.passport_id());
        let owner_key = row_keys::key_owner(key);
        let retired_key = row_keys::retired_key(id, key);
        let wanted = (passport_key, owner_key, retired_key);
        let (own_passport, owner, retired) = service.table.read(wanted).await?;
        let is_locked = passport.is_locked() && passport.public_key == key.as_str();
        Ok(Self {
            own_passport,
            owner,
            is_retired_here: is_locked || retired.row.is_some(),
        })
    }

    /// `key_in_use` if the key has or had a passport.
    pub fn check_free(self) -> Result<Self> {
        if self.own_passport.row.is_some() || self.owner.row.is_some() || self.is_retired_here {
            return Err(ErrorCode::KeyInUse.into());
        }
        Ok(self)
    }

    /// Whether a passport has had `key`, and no longer has it. Such a key may have leaked.
    pub async fn has_been_retired(self, service: &Service, key: &PublicKey) -> Result<bool> {
        let holder = match self.owner.row {
            Some(owner) => {
                service
                    .table
                    .read(&row_keys::passport(&owner.passport))
                    .await?
                    .row
            }
            None => self.own_passport.row,
        };
        Ok(self.is_retired_here || holder.is_some_and(|holder| !holder.has_working_key(key)))
    }

    /// The writes that make it `passport`'s for good, if it is still free.
    pub fn claim(&self, passport: &PassportId) -> Result<[Write; 2]> {
        Ok([
            self.own_passport.unchanged(),
            self.owner.save(&KeyOwner {
                passport: passport.clone(),
            })?,
        ])
    }
}

/// For a change of key: the write that stops the `old` key being reused, if it is unclaimed or locked.
pub(crate) fn retire_unclaimed(id: &PassportId, old: &Passport) -> Result<Option<Write>> {
    let Some(key) = old.key_state.and(old.public_key.parse().ok()) else {
        return Ok(None);
    };
    Ok(Some(row_keys::retired_key(id, &key).put(&RetiredKey {})?))
}

/// Saves a guardian's change, unless the key or the guardian has changed since the read.
pub(crate) fn save_as_guardian(versioned: &Versioned<Passport>, new: &Passport) -> Result<Write> {
    let read_version = versioned.row.as_ref().map_or(0, |old| old.key_version);
    // A first solve may have cleared `key_state` since.
    let always: &[&str] = if epoch_step(versioned, new) > 0 {
        &["key_state"]
    } else {
        &[]
    };
    let write = versioned.save_if((KEY_VERSION, read_version), new, always)?;
    Ok(raising_epoch(write, versioned, new))
}

/// Saves the operator's change of key, even if the row has changed since the read.
pub(crate) fn save_as_operator(versioned: &Versioned<Passport>, new: &Passport) -> Result<Write> {
    let write = versioned.overwrite(
        new,
        &["public_key", "key_state", "key_changed_at", "guardian"],
    )?;
    Ok(raising_epoch(
        write.incrementing(KEY_VERSION, 1),
        versioned,
        new,
    ))
}

/// Increments the epoch atomically: a thief may have raised it and solved since the read, and those tokens must go too.
pub(crate) fn raising_epoch(
    write: Write,
    versioned: &Versioned<Passport>,
    new: &Passport,
) -> Write {
    match epoch_step(versioned, new) {
        0 => write,
        step => write.incrementing("epoch", step),
    }
}

fn epoch_step(versioned: &Versioned<Passport>, new: &Passport) -> u64 {
    new.epoch
        .saturating_sub(versioned.row.as_ref().map_or(0, |old| old.epoch))
}
