//! A registered platform: its status, its settings and its API keys.

use std::time::Duration;

use moltid_shared::address::Address;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::{PlatformId, PlatformName};
use moltid_shared::origin::Origin;
use moltid_shared::roles::{KeyName, Role};
use moltid_shared::secrets::{ApiKey, Hashed};
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::wire::directory::Listing;
use moltid_shared::wire::oauth::TokenAlgorithm;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::settings::KeyInfo;
use moltid_shared::wire::tiers::Tier;
use serde::{Deserialize, Deserializer, Serialize};

/// Including the key named `default`.
const MOST_KEYS: usize = 20;
/// The gate reads a platform's row, so it must stay small.
const MOST_KEYS_IN_GRACE: usize = 20;

/// For how long after it registers a platform is brand new.
const BRAND_NEW_FOR: Duration = Duration::from_secs(7 * 86_400);

/// Whether a platform had only just registered when it acted, as a ring's members have.
pub fn is_brand_new(registered_at: Timestamp, acted_at: Timestamp) -> bool {
    acted_at < registered_at + BRAND_NEW_FOR
}

/// The stored record of a site that asks the gate, rates and revokes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Platform {
    /// Absent once the operator has erased it.
    pub name: Option<PlatformName>,
    /// Where recovery codes are mailed. Absent once erased.
    pub address: Option<Address>,
    pub created_at: Timestamp,
    /// False while it waits for manual approval.
    pub approved: bool,
    pub suspended: bool,
    /// The hash of the API key named `default`.
    key: Hashed,
    /// The earlier `default` keys that are still in their grace period.
    old_keys: Vec<OldKey>,
    #[serde(default)]
    pub named_keys: Vec<NamedKey>,
    #[serde(default)]
    pub policy: Policy,
    #[serde(default)]
    pub tiers: Vec<Tier>,
    #[serde(default, deserialize_with = "valid_origins")]
    pub origins: Vec<Origin>,
    #[serde(default, deserialize_with = "if_valid")]
    pub listing: Option<Listing>,
    #[serde(default)]
    pub token_algorithm: TokenAlgorithm,
    /// Counts the changes that `configure` has made.
    #[serde(default)]
    pub settings_version: u64,
    /// Set by the first block, and never unset. Until then the gate skips reading the block row.
    #[serde(default)]
    pub has_blocks: bool,
    /// How often the operator has changed its status.
    #[serde(default)]
    pub rulings: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedKey {
    name: KeyName,
    role: Role,
    created_at: Timestamp,
    key: Hashed,
    old_keys: Vec<OldKey>,
}

/// An API key that a rotation replaced, and that works for a grace period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct OldKey {
    key: Hashed,
    until: Timestamp,
}

/// What one platform's request may read of another's row. It holds nothing that a later release could give a new
/// meaning, so it is readable whatever features the row needs.
#[derive(Debug, Deserialize)]
pub struct PlatformSummary {
    pub name: Option<PlatformName>,
    pub address: Option<Address>,
    pub created_at: Timestamp,
    approved: bool,
    pub suspended: bool,
    #[serde(default, deserialize_with = "if_valid")]
    pub listing: Option<Listing>,
    #[serde(default)]
    pub policy: PolicySummary,
}

#[derive(Debug, Default, Deserialize)]
pub struct PolicySummary {
    pub trusted_platforms: Option<Vec<PlatformId>>,
}

impl PlatformSummary {
    /// As [`Platform::counts`].
    pub fn counts(&self) -> bool {
        self.approved && !self.suspended
    }
}

/// Which of a platform's API keys a caller used.
#[derive(Clone, Debug, PartialEq)]
pub struct KeyInUse {
    pub name: KeyName,
    /// At most `Moderate` for a rotated-out key in its grace period.
    pub role: Role,
    pub in_grace: bool,
}

impl Platform {
    /// A platform that has one key and no settings.
    pub fn new(
        name: PlatformName,
        address: Address,
        key: &ApiKey,
        approved: bool,
        now: Timestamp,
    ) -> Self {
        Self {
            name: Some(name),
            address: Some(address),
            created_at: now,
            approved,
            suspended: false,
            key: key.hashed(),
            old_keys: Vec::new(),
            named_keys: Vec::new(),
            policy: Policy::default(),
            tiers: Vec::new(),
            origins: Vec::new(),
            listing: None,
            token_algorithm: TokenAlgorithm::default(),
            settings_version: 0,
            has_blocks: false,
            rulings: 0,
        }
    }

    /// Whether its ratings move scores and raise flags.
    pub fn counts(&self) -> bool {
        self.approved && !self.suspended
    }

    /// `suspended`, `active`, or `pending` while it waits for approval.
    pub fn status(&self) -> &'static str {
        match (self.suspended, self.approved) {
            (true, _) => "suspended",
            (false, true) => "active",
            (false, false) => "pending",
        }
    }

    /// Finds the key, and refuses it if the platform is suspended.
    pub fn identify(&self, key: &ApiKey, now: Timestamp) -> Result<KeyInUse, ApiError> {
        let hashed = key.hashed();
        let matches = |name: &KeyName, role: Role, newest: &Hashed, old_keys: &[OldKey]| {
            let in_grace = old_keys
                .iter()
                .any(|old| old.key == hashed && now < old.until);
            let role = if in_grace {
                role.min(Role::Moderate)
            } else {
                role
            };
            (in_grace || *newest == hashed).then(|| KeyInUse {
                name: name.clone(),
                role,
                in_grace,
            })
        };
        let default = matches(&KeyName::default(), Role::Admin, &self.key, &self.old_keys);
        let named = || {
            self.named_keys
                .iter()
                .find_map(|key| matches(&key.name, key.role, &key.key, &key.old_keys))
        };
        let found = default.or_else(named).ok_or(ErrorCode::InvalidApiKey)?;
        if self.suspended {
            return Err(ErrorCode::PlatformSuspended.into());
        }
        Ok(found)
    }

    pub fn keys(&self) -> Vec<KeyInfo> {
        let describe = |name, role, created_at| {
            KeyInfo::builder()
                .name(name)
                .role(role)
                .created_at(DateTime(created_at))
                .build()
        };
        let default = describe(KeyName::default(), Role::Admin, self.created_at);
        let info = |key: &NamedKey| describe(key.name.clone(), key.role, key.created_at);
        std::iter::once(default)
            .chain(self.named_keys.iter().map(info))
            .collect()
    }

    pub fn create_key(
        &mut self,
        name: &KeyName,
        role: Role,
        key: &ApiKey,
        now: Timestamp,
    ) -> Result<(), ApiError> {
        let keys = self.keys();
        if keys.iter().any(|key| key.name == *name) {
            return Err(ErrorCode::KeyExists.into());
        }
        if keys.len() >= MOST_KEYS {
            return Err(ApiError::field(
                "name",
                "would be one key too many: a platform has at most 20. Delete one first",
            ));
        }
        self.named_keys.push(NamedKey {
            name: name.clone(),
            role,
            created_at: now,
            key: key.hashed(),
            old_keys: Vec::new(),
        });
        Ok(())
    }

    pub fn delete_key(&mut self, name: &KeyName) -> Result<(), ApiError> {
        if *name == KeyName::default() {
            return Err(ApiError::field(
                "name",
                "must not be default, which can be rotated and never deleted",
            ));
        }
        let index = self
            .named_keys
            .iter()
            .position(|key| key.name == *name)
            .ok_or(ErrorCode::KeyNotFound)?;
        self.named_keys.remove(index);
        Ok(())
    }

    /// Makes `new` the key of that name. Keys that are already in a grace period keep their expiry.
    pub fn replace_key(
        &mut self,
        name: &KeyName,
        new: &ApiKey,
        grace: Duration,
        now: Timestamp,
    ) -> Result<(), ApiError> {
        let (newest, old_keys) = match self.named_keys.iter_mut().find(|key| key.name == *name) {
            Some(named) => (&mut named.key, &mut named.old_keys),
            None => (&mut self.key, &mut self.old_keys),
        };
        old_keys.push(OldKey {
            key: std::mem::replace(newest, new.hashed()),
            until: now + grace,
        });
        let mut waits = Vec::new();
        for old_keys in self.graces() {
            old_keys.retain(|old| now < old.until);
            waits.extend(old_keys.iter().map(|old| now.seconds_until(old.until)));
        }
        if waits.len() > MOST_KEYS_IN_GRACE {
            let wait = waits.into_iter().min().unwrap_or(1);
            return Err(ApiError::rate_limited(
                "20 keys are in their grace already; grace_seconds 0 still works",
                wait,
            ));
        }
        Ok(())
    }

    /// Ends the grace period of every key that a rotation has replaced.
    pub fn retire_old_keys(&mut self) {
        self.graces().for_each(Vec::clear);
    }

    /// Makes `new` the only key.
    pub fn retire_all_keys(&mut self, new: &ApiKey) {
        self.key = new.hashed();
        self.old_keys.clear();
        self.named_keys.clear();
    }

    fn graces(&mut self) -> impl Iterator<Item = &mut Vec<OldKey>> {
        let named = self.named_keys.iter_mut().map(|key| &mut key.old_keys);
        named.chain([&mut self.old_keys])
    }
}

/// Release 0.1.1 stored hosts that no URL can have, such as `forum.123`. One must not make its whole row unreadable.
fn valid_origins<'de, D: Deserializer<'de>>(stored: D) -> Result<Vec<Origin>, D::Error> {
    let origins = Vec::<String>::deserialize(stored)?;
    Ok(origins
        .iter()
        .filter_map(|text| text.parse().ok())
        .collect())
}

/// As `valid_origins`, for a listing's URL.
fn if_valid<'de, D: Deserializer<'de>>(stored: D) -> Result<Option<Listing>, D::Error> {
    Ok(Listing::deserialize(serde_json::Value::deserialize(stored)?).ok())
}

#[cfg(test)]
mod tests;
