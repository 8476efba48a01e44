use serde_json::json;

use super::*;
use crate::samples::{NOW, just_before, passport_id, signing_key};

const AUDIENCE: &str = "https://id.example/token";

/// Good claims, with `changes` on top.
fn claims(changes: Value) -> Value {
    let mut claims =
        json!({ "sub": passport_id(1), "aud": AUDIENCE, "exp": NOW.seconds() + 300, "jti": "one" });
    for (name, value) in changes.as_object().unwrap() {
        claims[name] = value.clone();
    }
    claims
}

/// The first fault, or nothing.
fn fault(text: &str, now: Timestamp) -> String {
    let checked =
        Jws::parse(text).and_then(|jws| jws.check(&[AUDIENCE.to_owned()], MINUTE * 5, now));
    checked
        .err()
        .map(|fault| fault.to_string())
        .unwrap_or_default()
}

fn signed(changes: Value) -> String {
    sign(&claims(changes), &signing_key(1))
}

#[test]
fn it_is_signed_by_its_own_key_only() {
    let jws = Jws::parse(&signed(json!({}))).unwrap();
    assert_eq!(
        [1, 2].map(|seed| jws.is_signed_by(&PublicKey::of(&signing_key(seed)))),
        [true, false]
    );
    assert_eq!(jws.id, Hashed::of("one"));
    assert_eq!(format!("{jws:?}"), format!("Jws({})", passport_id(1)));
}

#[test]
fn each_claim_is_taken_up_to_its_limit() {
    let now = NOW.seconds();
    for (changes, expected) in [
        (
            json!({ "jti": "a".repeat(256), "aud": [AUDIENCE], "exp": now + 360, "nbf": now + 60 }),
            "",
        ),
        (
            json!({ "sub": "someone" }),
            "must have the passport id as its sub",
        ),
        (
            json!({ "jti": "" }),
            "must have a jti of 1 to 256 characters",
        ),
        (
            json!({ "jti": "a".repeat(257) }),
            "must have a jti of 1 to 256 characters",
        ),
        (
            json!({ "aud": "https://other.example" }),
            "must have https://id.example/token as its only aud",
        ),
        (
            json!({ "aud": [AUDIENCE, "other"] }),
            "must have https://id.example/token as its only aud",
        ),
        (
            json!({ "exp": "soon" }),
            "must have an exp, in seconds since 1970",
        ),
        (
            json!({ "exp": now + 361 }),
            "must have an exp at most 300 seconds ahead",
        ),
        (json!({ "nbf": now + 61 }), "is not good yet, by its nbf"),
    ] {
        assert_eq!(fault(&signed(changes), NOW), expected);
    }
}

#[test]
fn it_is_good_for_a_minute_past_its_exp() {
    let end = NOW + MINUTE * 6;
    assert_eq!(fault(&signed(json!({})), just_before(end)), "");
    assert!(fault(&signed(json!({})), end).starts_with("has expired"));
}

#[test]
fn the_header_names_ed25519_and_no_extension() {
    for (header, expected) in [
        (r#"{"alg":"Ed25519"}"#, ""),
        (r#"{"alg":"none"}"#, "must have alg EdDSA or Ed25519"),
        (
            r#"{"alg":"EdDSA","crit":["b64"]}"#,
            "must have no crit header",
        ),
    ] {
        let text = sign_json(header, &claims(json!({})).to_string(), &signing_key(1));
        assert_eq!(fault(&text, NOW), expected);
    }
}

#[test]
fn its_length_is_checked_before_its_shape() {
    assert!(fault(&"a".repeat(4_096), NOW).starts_with("must be a compact JWS"));
    assert_eq!(
        fault(&"a".repeat(4_097), NOW),
        "must be at most 4,096 characters"
    );
}
