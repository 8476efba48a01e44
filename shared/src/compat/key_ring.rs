//! The key ring as it was released, with Ed25519 keys alone.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::token::{
    Claims, FORMAT, PublishedKey, TokenKey, Unverified, VerifiedTokens, VerifyingKey,
};
use crate::types::keys::PublicKey;
use crate::types::time::Timestamp;
use crate::wire::site::{Jwk, JwkSet};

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
        let new = !self.keys.contains_key(key.kid());
        if new {
            let published = PublishedKey {
                public_key: key.public().clone(),
                published_at: now,
                retired_at: None,
            };
            self.keys.insert(key.kid().to_owned(), published);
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

#[doc(hidden)]
impl Unverified<'_> {
    /// The claims, if a key of `ring` that is not retired signed them for `issuer`. They may have expired.
    pub fn verify(self, ring: &KeyRing, issuer: &str) -> Option<Claims> {
        let key = VerifyingKey::Ed25519(ring.live_key(&self.kid)?);
        self.verify_with(key, issuer, &VerifiedTokens::default())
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
        assert_eq!(listed, [(new.kid().to_owned(), new.public().clone())]);
    }
}
