//! A cache of verified signatures, so that a token's signature is checked once and not at every call.
//!
//! Only the signature is cached. Whether the key is retired, and the token expired or revoked, is checked every time.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use sha2::{Digest, Sha256};

/// About a quarter of a megabyte.
const MOST_KEPT: usize = 7_000;

/// Hashes of a key and a whole token. Only a good signature gets in, so a stranger cannot fill it with forgeries.
#[derive(Debug, Default)]
pub struct VerifiedTokens(Mutex<HashSet<[u8; 32]>>);

impl VerifiedTokens {
    /// Whether `key` signed `token`. `verify` is called on a cache miss.
    pub(crate) fn check(&self, key: &[u8], token: &str, verify: impl FnOnce() -> bool) -> bool {
        let hash = Sha256::new()
            .chain_update(key)
            .chain_update(token)
            .finalize()
            .into();
        if self.hashes().contains(&hash) {
            return true;
        }
        if !verify() {
            return false;
        }
        let mut hashes = self.hashes();
        if hashes.len() == MOST_KEPT {
            hashes.clear();
        }
        hashes.insert(hash);
        true
    }

    fn hashes(&self) -> MutexGuard<'_, HashSet<[u8; 32]>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_same_key_and_token_skip_the_check() {
        let verified = VerifiedTokens::default();
        let [key, other_key] = [[1; 32], [2; 32]];
        assert!(verified.check(&key, "token", || true));
        assert!(verified.check(&key, "token", || false));
        assert!(!verified.check(&other_key, "token", || false));
        assert!(!verified.check(&key, "forged", || false));
        assert!(!verified.check(&key, "forged", || false));
    }

    #[test]
    fn it_starts_again_when_it_is_full() {
        let verified = VerifiedTokens::default();
        let key = [1; 32];
        for number in 0..MOST_KEPT {
            verified.check(&key, &number.to_string(), || true);
        }
        assert_eq!(verified.hashes().len(), MOST_KEPT);
        verified.check(&key, "one more", || true);
        assert_eq!(verified.hashes().len(), 1);
    }
}
