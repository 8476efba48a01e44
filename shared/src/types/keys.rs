//! Ed25519 public keys and signatures, in the three spellings that a request may use.

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use ed25519_dalek::{Signer, SigningKey, VerifyingKey};
use sha2::{Digest, Sha256};

use super::ids::PassportId;
use super::text::{Invalid, as_typed, invalid, sha256_hex};

/// A usable Ed25519 public key. Its text is standard, padded base64, however it was spelled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PublicKey(String, VerifyingKey);

plain_text!(PublicKey, {
    "type": "string",
    "description": "The raw 32-byte Ed25519 public key in base64, base64url or hex.",
    "examples": ["iojj3XQJ8ZX9UtstPLpdcspnCb8dlBIb83SIAbQPb1w="]
});

impl PublicKey {
    /// The public half of a private key.
    pub fn of(key: &SigningKey) -> Self {
        Self::new(key.verifying_key())
    }

    fn new(key: VerifyingKey) -> Self {
        Self(STANDARD.encode(key.as_bytes()), key)
    }

    /// The raw key, not its base64 text.
    pub fn as_bytes(&self) -> &[u8; 32] {
        self.1.as_bytes()
    }

    /// The hex SHA-256 of the key's text in standard, padded base64.
    pub fn passport_id(&self) -> PassportId {
        PassportId(sha256_hex(&self.0))
    }

    /// Whether `signature` is this key's signature of `text`, by Ed25519's strict check.
    pub fn signed(&self, text: &str, signature: &Signature) -> bool {
        self.1.verify_strict(text.as_bytes(), &signature.1).is_ok()
    }
}

impl PublicKey {
    /// The key as a JWK's `x`.
    pub fn jwk_x(&self) -> String {
        URL_SAFE_NO_PAD.encode(self.as_bytes())
    }

    /// The key's JWK thumbprint (RFC 7638).
    pub fn thumbprint(&self) -> String {
        let jwk = format!(r#"{{"crv":"Ed25519","kty":"OKP","x":"{}"}}"#, self.jwk_x());
        URL_SAFE_NO_PAD.encode(Sha256::digest(jwk))
    }

    pub(crate) fn signed_bytes(&self, text: &str, signature: &[u8]) -> bool {
        let signature = ed25519_dalek::Signature::from_slice(signature);
        signature.is_ok_and(|signature| self.1.verify_strict(text.as_bytes(), &signature).is_ok())
    }
}

impl FromStr for PublicKey {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let Some(bytes) = decode(text) else {
            return invalid(
                "must be the raw 32-byte Ed25519 public key in base64, base64url or hex, not PEM or DER",
            );
        };
        match VerifyingKey::from_bytes(&bytes) {
            Err(_) => invalid("is not a point on the Ed25519 curve"),
            Ok(key) if key.is_weak() => invalid("is a small-order key, for which anyone can sign"),
            Ok(key) => Ok(Self::new(key)),
        }
    }
}

/// An Ed25519 signature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature(String, ed25519_dalek::Signature);

plain_text!(Signature, {
    "type": "string",
    "description": "The 64-byte Ed25519 signature in base64, base64url or hex.",
    "examples": ["AQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQ=="]
});

impl Signature {
    /// Signs the UTF-8 bytes of `text`.
    pub fn of(text: &str, key: &SigningKey) -> Self {
        Self::new(key.sign(text.as_bytes()))
    }

    fn new(signature: ed25519_dalek::Signature) -> Self {
        Self(STANDARD.encode(signature.to_bytes()), signature)
    }
}

impl FromStr for Signature {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match decode(text) {
            Some(bytes) => Ok(Self::new(ed25519_dalek::Signature::from_bytes(&bytes))),
            None => invalid("must be a 64-byte Ed25519 signature in base64, base64url or hex"),
        }
    }
}

/// Exactly `N` bytes from hex, base64 or base64url. The length tells hex from the other two.
pub fn decode<const N: usize>(text: &str) -> Option<[u8; N]> {
    // The `base64` and `xxd` commands wrap a signature over two lines.
    let text: String = as_typed(text).split_ascii_whitespace().collect();
    let bytes = if text.len() == 2 * N {
        hex::decode(text).ok()
    } else {
        URL_SAFE_NO_PAD
            .decode(
                text.trim_end_matches('=')
                    .replace('+', "-")
                    .replace('/', "_"),
            )
            .ok()
    };
    bytes?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::signing_key;

    #[test]
    fn one_key_is_one_passport_however_it_is_spelled() {
        for seed in 0..20 {
            let key = PublicKey::of(&signing_key(seed));
            let raw = key.as_bytes();
            for text in [
                STANDARD.encode(raw),
                URL_SAFE_NO_PAD.encode(raw),
                format!(" {}\n", hex::encode_upper(raw)),
            ] {
                assert_eq!(text.parse::<PublicKey>().unwrap(), key);
            }
        }
        let key: PublicKey = "iojj3XQJ8ZX9UtstPLpdcspnCb8dlBIb83SIAbQPb1w="
            .parse()
            .unwrap();
        assert_eq!(
            key.passport_id().as_str(),
            "22a94de7fafab8d3c51d73701c23f3846fd8ff954c5976d7117ca1f642e9f624"
        );
    }

    #[test]
    fn small_order_and_malformed_keys_are_refused() {
        let cause = |text: &str| text.parse::<PublicKey>().unwrap_err().to_string();
        for first in ["00", "01"] {
            assert!(cause(&format!("{first:0<64}")).contains("small-order"));
        }
        assert!(cause(&format!("{:0<64}", "02")).contains("not a point"));
        assert!(cause("AAAA").contains("32-byte"));
    }

    #[test]
    fn a_signature_holds_for_its_key_and_text_only() {
        let text = Signature::of("hello", &signing_key(1)).to_string();
        let wrapped: Signature = format!("{}\n{}", &text[..76], &text[76..]).parse().unwrap();
        let holds = |seed, text| PublicKey::of(&signing_key(seed)).signed(text, &wrapped);
        assert_eq!(
            [holds(1, "hello"), holds(1, "hullo"), holds(2, "hello")],
            [true, false, false]
        );
    }
}
