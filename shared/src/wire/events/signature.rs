//! The `v1` signatures of Standard Webhooks: HMAC-SHA256 of `id.timestamp.body`.

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use super::feed::FeedEvent;
use crate::types::text::{Invalid, as_typed, invalid, same_secret, unquote};
use crate::types::time::Timestamp;

const PREFIX: &str = "whsec_";
/// How far a delivery's time may be from the receiver's, as in other Standard Webhooks libraries.
const TOLERANCE_SECONDS: u64 = 300;

/// `whsec_` and a key in base64.
#[derive(Clone, PartialEq, Eq)]
pub struct WebhookSecret(String, Vec<u8>);

secret_text!(WebhookSecret, { "type": "string", "examples": ["whsec_<32 bytes in base64>"] });

/// The values of a delivery's three headers.
#[derive(Clone, Copy, Debug)]
pub struct DeliveryHeaders<'a> {
    /// `webhook-id`
    pub id: &'a str,
    /// `webhook-timestamp`
    pub timestamp: &'a str,
    /// `webhook-signature`
    pub signature: &'a str,
}

/// Why a delivery must not be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadDelivery {
    /// It is forged, its body was changed on the way, or the secret is another webhook's.
    #[error("webhook-signature is not this secret's signature of the body as it was sent")]
    Signature,
    /// It may be a replay.
    #[error("webhook-timestamp is not within 5 minutes of now")]
    Timestamp,
    /// The body is signed, and is not an event.
    #[error("the body is not an event")]
    Body,
}

impl WebhookSecret {
    /// The secret that `seed` gives for `label`. Neither can be worked out from it.
    #[doc(hidden)]
    pub fn derive(seed: &str, label: &str) -> Self {
        let key = hmac(seed.as_bytes(), &[label.as_bytes()]);
        Self(format!("{PREFIX}{}", STANDARD.encode(&key)), key)
    }

    /// One entry of `webhook-signature`.
    pub fn sign(&self, id: &str, seconds: u64, body: &[u8]) -> String {
        let head = format!("{id}.{seconds}.");
        let signature = hmac(&self.1, &[head.as_bytes(), body]);
        format!("v1,{}", STANDARD.encode(signature))
    }

    /// Checks a delivery, and gives its event. `body` is the bytes as they came.
    pub fn verify(
        &self,
        headers: DeliveryHeaders<'_>,
        body: &[u8],
        now: Timestamp,
    ) -> Result<FeedEvent, BadDelivery> {
        let seconds: u64 = headers.timestamp.parse().or(Err(BadDelivery::Timestamp))?;
        if seconds.abs_diff(now.seconds()) > TOLERANCE_SECONDS {
            return Err(BadDelivery::Timestamp);
        }
        let expected = self.sign(headers.id, seconds, body);
        let mut signatures = headers.signature.split_ascii_whitespace();
        if !signatures.any(|given| same_secret(given, &expected)) {
            return Err(BadDelivery::Signature);
        }
        serde_json::from_slice(body).or(Err(BadDelivery::Body))
    }
}

fn hmac(key: &[u8], parts: &[&[u8]]) -> Vec<u8> {
    #[expect(
        clippy::expect_used,
        reason = "only other MACs have a fixed key length"
    )]
    let mut mac = Hmac::<Sha256>::new_from_slice(key).expect("HMAC takes a key of any length");
    for part in parts {
        mac.update(part);
    }
    mac.finalize().into_bytes().to_vec()
}

impl FromStr for WebhookSecret {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(unquote(text));
        let key = text
            .strip_prefix(PREFIX)
            .and_then(|encoded| STANDARD.decode(encoded).ok());
        match key {
            Some(key) if (24..=64).contains(&key.len()) => Ok(Self(text.into_owned(), key)),
            _ => invalid("must be whsec_ and 24 to 64 bytes in base64"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::samples::NOW;

    const BODY: &[u8] =
        br#"{"id":"evt_1","type":"webhook.test","timestamp":"2027-01-15T08:00:00.250Z","data":{}}"#;

    #[test]
    fn a_delivery_needs_one_good_signature_its_own_body_and_a_recent_time() {
        let secret = WebhookSecret::derive("seed", "forum");
        let other = WebhookSecret::derive("seed", "shop");
        let signatures = [&other, &secret].map(|by| by.sign("evt_1", NOW.seconds(), BODY));
        let check = |signature: &str, body: &[u8], age: u64| {
            let headers = DeliveryHeaders {
                id: "evt_1",
                timestamp: "1800000000",
                signature,
            };
            let event = secret.verify(headers, body, NOW + Duration::from_secs(age));
            event.map(|event| event.timestamp.0.millis())
        };
        let both = signatures.join(" ");
        assert_eq!(check(&both, BODY, 300), Ok(1_800_000_000_250));
        assert_eq!(check(&both, BODY, 301), Err(BadDelivery::Timestamp));
        assert_eq!(check(&both, b"{}", 0), Err(BadDelivery::Signature));
        assert_eq!(check(&signatures[0], BODY, 0), Err(BadDelivery::Signature));
        assert_eq!(check("", BODY, 0), Err(BadDelivery::Signature));
    }

    #[test]
    fn a_secret_parses_as_it_is_pasted_and_prints_as_redacted() {
        let secret = WebhookSecret::derive("seed", "forum");
        assert_eq!(
            format!(" {}\n", secret.as_str()).parse(),
            Ok(secret.clone())
        );
        assert_eq!(format!("{secret:?}"), "WebhookSecret(redacted)");
        assert!("whsec_".parse::<WebhookSecret>().is_err());
    }
}
