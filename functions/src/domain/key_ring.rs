//! The public halves of the keys that sign tokens.

use std::collections::BTreeMap;

use moltid_shared::keys::PublicKey;
use moltid_shared::time::Timestamp;
use moltid_shared::token::{FORMAT, PublishedKey, RsaPublicKey, TokenKey, VerifyingKey};
use moltid_shared::wire::oauth::RsaJwkSet;
use moltid_shared::wire::site::{Jwk, JwkSet};
use serde::{Deserialize, Serialize};

/// Every key that was ever published, by `kid`. A retired key stays, so that it cannot be published again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeyRing {
    /// The table's format. It is kept here because every reader of tokens fetches this row anyway.
    pub format: u32,
    /// The Ed25519 key that signers should hold. One that holds another reads the secret again.
    pub current: Option<String>,
    /// The Ed25519 keys.
    pub keys: BTreeMap<String, PublishedKey>,
    #[serde(default)]
    pub rsa_keys: BTreeMap<String, PublishedRsaKey>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PublishedRsaKey {
    pub public_key: RsaPublicKey,
    /// The secret that holds its private half. A table can outlive that, as when it is restored into a new stack.
    #[serde(default)]
    pub secret_id: String,
    pub published_at: Timestamp,
    /// When it takes over from the key before it.
    pub signs_from: Timestamp,
    pub retired_at: Option<Timestamp>,
}

impl Default for KeyRing {
    fn default() -> Self {
        Self {
            format: FORMAT,
            current: None,
            keys: BTreeMap::new(),
            rsa_keys: BTreeMap::new(),
        }
    }
}

impl KeyRing {
    /// Whether the key was new.
    pub fn publish(&mut self, key: &TokenKey, now: Timestamp) -> bool {
        let is_new = !self.keys.contains_key(key.kid());
        if is_new {
            let published = PublishedKey {
                public_key: key.public().clone(),
                published_at: now,
                retired_at: None,
            };
            self.keys.insert(key.kid().to_owned(), published);
        }
        is_new
    }

    pub fn publish_rsa(
        &mut self,
        key: &RsaPublicKey,
        secret_id: &str,
        signs_from: Timestamp,
        now: Timestamp,
    ) {
        self.rsa_keys.entry(key.kid()).or_insert(PublishedRsaKey {
            public_key: key.clone(),
            secret_id: secret_id.to_owned(),
            published_at: now,
            signs_from,
            retired_at: None,
        });
    }

    /// Whether a key of either kind has this id, even a retired one.
    pub fn has(&self, kid: &str) -> bool {
        self.keys.contains_key(kid) || self.rsa_keys.contains_key(kid)
    }

    /// The Ed25519 key with this id, unless it is retired.
    pub fn live_key(&self, kid: &str) -> Option<&PublicKey> {
        let key = self.keys.get(kid)?;
        key.retired_at.is_none().then_some(&key.public_key)
    }

    /// The key of either kind with this id, unless it is retired.
    pub fn verifying_key(&self, kid: &str) -> Option<VerifyingKey<'_>> {
        match self.rsa_keys.get(kid) {
            Some(key) => key
                .retired_at
                .is_none()
                .then_some(VerifyingKey::Rsa(&key.public_key)),
            None => self.live_key(kid).map(VerifyingKey::Ed25519),
        }
    }

    /// The id of the RSA key that took over last.
    pub fn current_rsa_kid(&self, now: Timestamp) -> Option<&str> {
        self.live_rsa_keys()
            .filter(|(_, key)| key.signs_from <= now)
            .max_by_key(|(_, key)| key.signs_from)
            .map(|(kid, _)| kid.as_str())
    }

    /// Whether the RSA key that signs now is in this secret.
    pub fn can_sign_rsa_with(&self, secret_id: &str, now: Timestamp) -> bool {
        let current = self
            .current_rsa_kid(now)
            .and_then(|kid| self.rsa_keys.get(kid));
        current.is_some_and(|key| key.secret_id == secret_id)
    }

    pub fn jwks(&self) -> JwkSet {
        let jwk = |kid: &String| Some(Jwk::ed25519(kid.clone(), self.live_key(kid)?));
        JwkSet {
            keys: self.keys.keys().filter_map(jwk).collect(),
        }
    }

    pub fn rsa_jwks(&self) -> RsaJwkSet {
        let keys = self.live_rsa_keys().map(|(_, key)| key.public_key.jwk());
        RsaJwkSet::builder().keys(keys.collect()).build()
    }

    fn live_rsa_keys(&self) -> impl Iterator<Item = (&String, &PublishedRsaKey)> {
        self.rsa_keys
            .iter()
            .filter(|(_, key)| key.retired_at.is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::NOW;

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
