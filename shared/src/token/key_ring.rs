//! The public halves of the signing keys.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::signing_key::TokenKey;
use crate::types::keys::PublicKey;
use crate::types::time::Timestamp;
use crate::wire::site::{Jwk, JwkSet};

/// The latest table format that this release can read. A new table starts at it.
pub const FORMAT: u32 = 3;

/// Every key that was ever published, by `kid`. A retired key stays, so that it cannot be published again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeyRing {
    /// The table's format. It is kept here because every reader of tokens fetches this row anyway.
    pub format: u32,
    /// The key that signers should hold. One that holds another reads the secret again.
    pub current: Option<String>,
    /// The keys by `kid`, retired ones included.
    pub keys: BTreeMap<String, PublishedKey>,
}

/// A signing key's public half, and its history.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PublishedKey {
    /// Verifies the tokens that the key signed.
    pub public_key: PublicKey,
    /// When it was added to the key ring.
    pub published_at: Timestamp,
    /// Absent while the key is live. Once it is set, the key's tokens are invalid.
    pub retired_at: Option<Timestamp>,
}

impl Default for KeyRing {
    fn default() -> Self {
        Self {
            format: FORMAT,
            current: None,
            keys: BTreeMap::new(),
        }
    }
}

impl KeyRing {
    /// Whether the key was new.
    pub fn publish(&mut self, key: &TokenKey, now: Timestamp) -> bool {
        let new = !self.keys.contains_key(&key.kid);
        if new {
            let published = PublishedKey {
                public_key: key.public.clone(),
                published_at: now,
                retired_at: None,
            };
            self.keys.insert(key.kid.clone(), published);
        }
        new
    }

    /// The key with this id, or `None` if it is unknown or retired.
    pub fn live_key(&self, kid: &str) -> Option<&PublicKey> {
        self.keys
            .get(kid)
            .filter(|key| key.retired_at.is_none())
            .map(|key| &key.public_key)
    }

    /// The keys that are not retired, as `/.well-known/jwks.json` lists them.
    pub fn jwks(&self) -> JwkSet {
        let jwk = |kid: &String| Some(Jwk::ed25519(kid.clone(), self.live_key(kid)?));
        JwkSet {
            keys: self.keys.keys().filter_map(jwk).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::NOW;

    #[test]
    fn a_retired_key_is_unlisted_and_cannot_come_back() {
        let old = TokenKey::from_secret("old");
        let new = TokenKey::from_secret("new");
        let mut ring = KeyRing::default();
        assert!(ring.publish(&old, NOW) && ring.publish(&new, NOW));
        ring.keys.get_mut(old.kid()).unwrap().retired_at = Some(NOW);
        assert!(!ring.publish(&old, NOW));
        let listed: Vec<_> = ring
            .jwks()
            .keys
            .into_iter()
            .map(|jwk| (jwk.kid, jwk.x.parse().unwrap()))
            .collect();
        assert_eq!(listed, [(new.kid, new.public)]);
    }
}
