//! The vectors in `tests/vectors`, which the Python and JavaScript packages pass too.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ed25519_dalek::SigningKey;
use moltid_client::{ApiKey, Identity, PassportId, PlatformId, Token};
use moltid_shared::secrets::Otp;
use moltid_shared::signing::http_signature;
use moltid_shared::signing::jws::Jws;
use moltid_shared::text::{as_typed, unquote};
use moltid_shared::time::Timestamp;
use moltid_shared::wire::events::{BadDelivery, DeliveryHeaders, FeedEvent, WebhookSecret};
use moltid_shared::work;
use moltid_tests::binaries::committed;
use moltid_tests::*;

fn cases(file: &str, list: &str) -> Vec<Value> {
    let vectors: Value =
        serde_json::from_str(&committed(&format!("tests/vectors/{file}.json"))).unwrap();
    let cases = vectors[list].as_array().unwrap().clone();
    assert!(!cases.is_empty());
    cases
}

fn bytes<const N: usize>(hex: &Value) -> [u8; N] {
    hex::decode(hex.text()).unwrap().try_into().unwrap()
}

fn identity(case: &Value) -> Identity {
    Identity::from_seed(&bytes(&case["private_key"]))
}

#[test]
fn ids() {
    for case in cases("ids", "keys") {
        let key = identity(&case).public_key();
        has!(case, { "public_key": key, "passport_id": key.passport_id(), "jwk_x": key.jwk_x(), "thumbprint": key.thumbprint() });
    }
}

#[test]
fn work() {
    for case in cases("work", "solutions") {
        let zero_bits = work::zero_bits(&case["nonce"].text(), &case["solution"].text());
        has!(case, { "zero_bits": zero_bits, "valid": u64::from(zero_bits) >= case["difficulty"].as_u64().unwrap() });
    }
    for case in cases("work", "solve_messages") {
        let message = work::text_to_sign(
            &case["challenge_id"].text().parse().unwrap(),
            &case["nonce"].text(),
        );
        has!(case, { "signature": identity(&case).sign(&message), "message": message });
    }
}

#[test]
fn signatures() {
    for case in cases("signatures", "requests") {
        // As `TokenSource::sign_request` does, which draws its own nonce.
        let url = reqwest::Url::parse(&case["url"].text()).unwrap();
        let headers = http_signature::sign_request(
            &SigningKey::from_bytes(&bytes(&case["private_key"])),
            &case["jwks_url"].text(),
            (&case["method"].text(), url.as_str()),
            bytes(&case["nonce"]),
            Timestamp::from_seconds(case["created"].as_u64().unwrap()),
        );
        assert_eq!(
            Value::from_iter(headers.unwrap()),
            case["headers"],
            "{}",
            case["name"]
        );
    }
}

#[test]
fn statements() {
    for case in cases("statements", "statements") {
        let jws = identity(&case).sign_jws(&case["claims"]);
        assert_eq!(jws.as_str(), case["jws"], "{}", case["name"]);
        assert!(
            Jws::parse(jws.as_str())
                .unwrap()
                .is_signed_by(&case["public_key"].text().parse().unwrap())
        );
    }
}

#[test]
fn identity_files() {
    let folder = tempfile::tempdir().unwrap();
    let load = |case: &Value| {
        let contents = match case["text"].as_str() {
            Some(text) => text.into(),
            None => STANDARD.decode(case["base64"].text()).unwrap(),
        };
        let path = folder.path().join("identity");
        std::fs::write(&path, contents).unwrap();
        Identity::load(&path).map_err(|error| error.to_string())
    };
    for case in cases("identity_files", "accepted") {
        let identity = load(&case).unwrap();
        has!(case, {
            "private_key": identity.private_key(),
            "public_key": identity.public_key(),
            "passport_id": identity.passport_id(),
            "key_changed": identity.has_changed_key(),
        });
    }
    for case in cases("identity_files", "refused") {
        let error = load(&case).unwrap_err();
        assert!(
            !error.contains("01010101") && !error.contains("AQEBAQEB"),
            "{error}"
        );
    }
}

#[test]
fn pasted_text() {
    let check = |list: &str, clean: fn(&str) -> Option<String>| {
        for case in cases("pasted_text", list) {
            let cleaned = clean(&case["text"].text());
            assert_eq!(json!(cleaned), case["cleaned"], "{list}: {}", case["name"]);
        }
    };
    check("unquoted", |text| Some(unquote(text).into()));
    check("normalized", |text| Some(as_typed(text).into()));
    check("passport_ids", |text| {
        Some(text.parse::<PassportId>().ok()?.as_str().into())
    });
    check("platform_ids", |text| {
        Some(text.parse::<PlatformId>().ok()?.as_str().into())
    });
    check("api_keys", |text| {
        Some(text.parse::<ApiKey>().ok()?.as_str().into())
    });
    check("tokens", |text| Some(Token::from(text).as_str().into()));
    check("mailed_codes", |text| {
        Some(text.parse::<Otp>().ok()?.as_str().into())
    });
}

fn verify_delivery(case: &Value) -> Result<FeedEvent, BadDelivery> {
    let secret: WebhookSecret = case["secret"].text().parse().unwrap();
    let headers = DeliveryHeaders {
        id: &case["headers"]["webhook-id"].text(),
        timestamp: &case["headers"]["webhook-timestamp"].text(),
        signature: &case["headers"]["webhook-signature"].text(),
    };
    let now = Timestamp::from_seconds(case["now"].as_u64().unwrap());
    secret.verify(headers, case["body"].text().as_bytes(), now)
}

#[test]
fn webhooks() {
    for case in cases("webhooks", "accepted") {
        let event = verify_delivery(&case).unwrap();
        has!(case, { "type": event.kind, "milliseconds": event.timestamp.0.millis() });
    }
    for case in cases("webhooks", "refused") {
        let reason = format!("{:?}", verify_delivery(&case).unwrap_err());
        has!(case, { "reason": reason.to_lowercase() });
    }
    for case in cases("webhooks", "bad_secrets") {
        let parsed = case["secret"].text().parse::<WebhookSecret>();
        assert!(parsed.is_err(), "{}", case["name"]);
    }
}
