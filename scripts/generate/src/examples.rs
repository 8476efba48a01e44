//! The routes' example requests and answers, with their long values filled in.

use anyhow::{Context, Result, bail};
use ed25519_dalek::SigningKey;
use moltid_shared::api::Route;
use moltid_shared::keys::{PublicKey, Signature};
use moltid_shared::wire::oauth::IssuerMetadata;
use serde_json::{Value, json};

const CHALLENGE: &str = "5f0c1b7e9a3d4c62b8e17f20a94d6c31";
const NONCE: &str = "00112233445566778899aabbccddeeff";

pub struct Examples {
    pub request: Value,
    pub answer: Value,
}

pub fn of(route: Route) -> Result<Examples> {
    let [request, answer] = route.examples().map(|json| {
        let example =
            serde_json::from_str(json).with_context(|| format!("the example of {route:?}"))?;
        fill_in(example)
    });
    Ok(Examples {
        request: request?,
        answer: answer?,
    })
}

fn fill_in(example: Value) -> Result<Value> {
    match example {
        Value::String(word) if word.starts_with('$') => long_value(&word),
        Value::Array(items) => items.into_iter().map(fill_in).collect(),
        Value::Object(fields) => fields
            .into_iter()
            .map(|(name, value)| Ok((name, fill_in(value)?)))
            .collect(),
        plain => Ok(plain),
    }
}

pub fn long_value(word: &str) -> Result<Value> {
    let key = SigningKey::from_bytes(&[1; 32]);
    let text_to_sign = format!("moltid-solve:{CHALLENGE}:{NONCE}");
    Ok(match word {
        "$api_key" => json!(format!("pk_live_myplatform_{}", "x".repeat(48))),
        "$challenge" => json!(CHALLENGE),
        "$id" => json!(PublicKey::of(&key).passport_id()),
        "$issuer_metadata" => json!(IssuerMetadata::new(
            "https://id.example.com",
            &"myplatform".parse()?
        )),
        "$settings" => json!({
            "platform_id": "myplatform",
            "name": "MyPlatform",
            "status": "active",
            "email_hint": "g***@example.com",
            "issuer": "https://id.example.com/oauth/myplatform",
            "policy": { "min_trust": 2 },
            "tiers": [],
            "origins": ["https://forum.example"],
            "listing": false,
            "token_algorithm": "EdDSA",
            "settings_version": 1,
            "all_paused": false,
            "role": "gate",
        }),
        "$owner" => json!({ "id": "domain:example.com", "name": "example.com", "age_days": 3 }),
        "$nonce" => json!(NONCE),
        "$points" => {
            json!({ "base": 1, "challenges": 0.01, "heartbeats": 0, "attestations": 5, "linked_accounts": 0 })
        }
        "$public_key" => json!(PublicKey::of(&key)),
        "$sign" => json!(text_to_sign),
        "$signature" => json!(Signature::of(&text_to_sign, &key)),
        "$time" => json!("2027-01-15T08:00:00Z"),
        "$token" => json!("<header>.<claims>.<signature>"),
        _ => bail!("{word} has no value in scripts/generate/src/examples.rs"),
    })
}
