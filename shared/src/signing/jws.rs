//! A compact JWS that an agent signs: an OAuth assertion, a statement or a proof.
//!
//! Each fault completes a sentence that starts with the field's name.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ed25519_dalek::{Signer, SigningKey};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::types::ids::PassportId;
use crate::types::keys::PublicKey;
use crate::types::secrets::Hashed;
use crate::types::text::{Invalid, invalid};
use crate::types::time::{MINUTE, Timestamp};

const LONGEST: usize = 4_096;
const LONGEST_JTI: usize = 256;
/// How far the signer's clock may be from ours.
const SKEW: Duration = MINUTE;

/// One that has the right shape. Its claims may say which rows to read, and nothing more, until it is checked.
pub struct Jws {
    pub claims: Value,
    pub subject: PassportId,
    /// The hash of its `jti`.
    pub id: Hashed,
    expires_at: Timestamp,
    compact: Compact,
}

impl Jws {
    pub fn parse(text: &str) -> Result<Self, Invalid> {
        if text.len() > LONGEST {
            return invalid("must be at most 4,096 characters");
        }
        let parts = Compact::parse(text).and_then(|compact| {
            let header = compact.header().filter(Value::is_object)?;
            let claims = compact.claims().filter(Value::is_object)?;
            Some((header, claims, compact))
        });
        let Some((header, claims, compact)) = parts else {
            return invalid(
                "must be a compact JWS: three parts in base64url, the first two JSON objects",
            );
        };
        if header["alg"] != "EdDSA" && header["alg"] != "Ed25519" {
            return invalid("must have alg EdDSA or Ed25519");
        }
        if !header["crit"].is_null() {
            return invalid("must have no crit header");
        }
        let Some(subject) = claims["sub"].as_str().and_then(|id| id.parse().ok()) else {
            return invalid("must have the passport id as its sub");
        };
        let Some(jti) = claims["jti"]
            .as_str()
            .filter(|jti| (1..=LONGEST_JTI).contains(&jti.len()))
        else {
            return invalid("must have a jti of 1 to 256 characters");
        };
        let Some(expires_at) = time(&claims["exp"]) else {
            return invalid("must have an exp, in seconds since 1970");
        };
        Ok(Self {
            id: Hashed::of(jti),
            subject,
            expires_at,
            compact,
            claims,
        })
    }

    /// Checks `aud` against the URLs that it may be, of which the first is named in a fault, and then the times.
    pub fn check(
        &self,
        audiences: &[String],
        longest_life: Duration,
        now: Timestamp,
    ) -> Result<(), Invalid> {
        let audience = match self.claims["aud"].as_array().map(Vec::as_slice) {
            Some([only]) => only,
            _ => &self.claims["aud"],
        };
        if !audiences.iter().any(|url| audience == url) {
            return invalid(format!(
                "must have {} as its only aud",
                audiences.first().map_or("", String::as_str)
            ));
        }
        if now >= self.usable_until() {
            return invalid(format!("has expired; this service's clock says {now}"));
        }
        if self.expires_at > now + longest_life + SKEW {
            return invalid(format!(
                "must have an exp at most {} seconds ahead",
                longest_life.as_secs()
            ));
        }
        if time(&self.claims["nbf"]).is_some_and(|not_before| not_before > now + SKEW) {
            return invalid("is not good yet, by its nbf");
        }
        Ok(())
    }

    /// Until when its `jti` must be remembered.
    pub fn usable_until(&self) -> Timestamp {
        self.expires_at + SKEW
    }

    pub fn is_signed_by(&self, key: &PublicKey) -> bool {
        self.compact.is_signed_by(key)
    }
}

/// The three parts of any compact JWS, a token included. Nothing in it is checked.
pub(crate) struct Compact {
    header: Vec<u8>,
    claims: Vec<u8>,
    /// The text that is signed.
    pub message: String,
    pub signature: Vec<u8>,
}

impl Compact {
    pub fn parse(text: &str) -> Option<Self> {
        let (message, signature) = text.rsplit_once('.')?;
        let (header, claims) = message.split_once('.')?;
        Some(Self {
            header: URL_SAFE_NO_PAD.decode(header).ok()?,
            claims: URL_SAFE_NO_PAD.decode(claims).ok()?,
            message: message.to_owned(),
            // A signature that is no base64 is only a wrong one.
            signature: URL_SAFE_NO_PAD.decode(signature).unwrap_or_default(),
        })
    }

    pub fn header<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_slice(&self.header).ok()
    }

    pub fn claims<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_slice(&self.claims).ok()
    }

    pub fn is_signed_by(&self, key: &PublicKey) -> bool {
        key.signed_bytes(&self.message, &self.signature)
    }
}

fn time(seconds: &Value) -> Option<Timestamp> {
    Some(Timestamp::from_seconds(seconds.as_f64()? as u64))
}

pub fn sign(claims: &Value, key: &SigningKey) -> String {
    sign_json(r#"{"alg":"EdDSA"}"#, &claims.to_string(), key)
}

/// The compact form of a header and claims that are already JSON text.
pub(crate) fn sign_json(header: &str, claims: &str, key: &SigningKey) -> String {
    let message = message(header, claims);
    with_signature(&message, &key.sign(message.as_bytes()).to_bytes())
}

/// The text that is signed.
pub(crate) fn message(header: &str, claims: &str) -> String {
    format!(
        "{}.{}",
        URL_SAFE_NO_PAD.encode(header),
        URL_SAFE_NO_PAD.encode(claims)
    )
}

pub(crate) fn with_signature(message: &str, signature: &[u8]) -> String {
    format!("{message}.{}", URL_SAFE_NO_PAD.encode(signature))
}

impl std::fmt::Debug for Jws {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Jws({})", self.subject)
    }
}

#[cfg(test)]
mod tests;
