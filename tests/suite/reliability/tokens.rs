//! Forged tokens and unsafe keys.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as B64;
use ed25519_dalek::{Signer, SigningKey};
use moltid_shared::token::Claims;
use moltid_tests::*;
use sha2::{Digest, Sha256};

/// The order of Ed25519's group, in little-endian bytes.
const ORDER: &str = "edd3f55c1a631258d69cf7a2def9de1400000000000000000000000000000010";

fn plus_order(signature: &[u8]) -> Vec<u8> {
    let mut bytes = signature.to_vec();
    let mut carry = 0;
    for (byte, add) in bytes[32..].iter_mut().zip(hex::decode(ORDER).unwrap()) {
        let sum = u16::from(*byte) + u16::from(add) + carry;
        (*byte, carry) = (sum as u8, sum >> 8);
    }
    bytes
}

fn hmac(key: &[u8], message: &str) -> Vec<u8> {
    let padded = |pad: u8| {
        (0..64)
            .map(|at| key.get(at).unwrap_or(&0) ^ pad)
            .collect::<Vec<_>>()
    };
    let inner = Sha256::new()
        .chain_update(padded(0x36))
        .chain_update(message)
        .finalize();
    Sha256::new()
        .chain_update(padded(0x5c))
        .chain_update(inner)
        .finalize()
        .to_vec()
}

fn forge(header: Value, claims: &str, sign: impl Fn(&str) -> Vec<u8>) -> String {
    let message = format!("{}.{claims}", B64.encode(header.to_string()));
    format!("{message}.{}", B64.encode(sign(&message)))
}

fn foreign(message: &str) -> Vec<u8> {
    SigningKey::from_bytes(&[9; 32])
        .sign(message.as_bytes())
        .to_vec()
}

#[tokio::test]
async fn no_forgery_is_accepted_by_a_cold_or_a_warm_gate() {
    let (app, forum, agent) = TestApp::trio().await;
    let [header, claims, signature] = agent.token.split('.').collect::<Vec<_>>()[..] else {
        panic!()
    };
    let jwk = app.get(Route::Jwks.path()).await.body["keys"][0].take();
    let kid = &jwk["kid"];
    let public = B64.decode(jwk["x"].text()).unwrap();
    let (parsed, raw): (Claims, _) = (
        serde_json::from_slice(&B64.decode(claims).unwrap()).unwrap(),
        B64.decode(signature).unwrap(),
    );
    let ours = app.signing_key().await;
    assert_eq!(
        forum.verdict(ours.sign(&parsed).unwrap().as_str()).await,
        "allowed"
    );
    let own_jwk = json!({ "kty": "OKP", "crv": "Ed25519", "x": B64.encode(SigningKey::from_bytes(&[9; 32]).verifying_key()) });
    let forgeries = [
        forge(json!({ "alg": "none", "kid": kid }), claims, |_| Vec::new()),
        forge(json!({ "alg": "EdDSA", "kid": kid }), claims, |_| {
            Vec::new()
        }),
        forge(json!({ "alg": "HS256", "kid": kid }), claims, |message| {
            hmac(&public, message)
        }),
        forge(json!({ "alg": "EdDSA", "kid": kid }), claims, foreign),
        forge(
            json!({ "alg": "EdDSA", "kid": kid, "jwk": own_jwk }),
            claims,
            foreign,
        ),
        forge(json!({ "alg": "EdDSA", "kid": "unknown" }), claims, foreign),
        forge(
            json!({ "alg": "EdDSA", "kid": "k".repeat(40_000) }),
            claims,
            foreign,
        ),
        forge(json!({ "alg": "EdDSA" }), claims, foreign),
        ours.sign(&Claims {
            iss: "another".into(),
            ..parsed.clone()
        })
        .unwrap()
        .as_str()
        .into(),
        format!(
            "{header}.{}.{signature}",
            B64.encode(
                json!(Claims {
                    exp: parsed.exp + 1,
                    ..parsed
                })
                .to_string()
            )
        ),
        format!("{header}.{claims}.{}", B64.encode(plus_order(&raw))),
    ];
    for forgery in forgeries {
        for platform in [forum.on(&app.another().await), forum.clone()] {
            assert_eq!(
                platform.verdict(&forgery).await,
                "token_invalid",
                "{forgery:.200}"
            );
        }
        forum.revoke(&forgery).await.fails(400, "token_invalid");
    }
}

#[tokio::test]
async fn a_revoked_token_stays_dead_however_it_is_respelled() {
    let (_, forum, agent) = TestApp::trio().await;
    let token = &agent.token;
    forum.revoke(&format!("Bearer {token}\n")).await.ok();
    let (most, last) = token.split_at(token.len() - 1);
    let spare_bits_set = format!("{most}{}", char::from(last.as_bytes()[0] + 1));
    for spelling in [
        token.clone(),
        format!(" bearer {token}"),
        format!("{token}=="),
        format!("{token}."),
        token.replace('.', "=."),
        spare_bits_set,
    ] {
        assert!(forum.verdict(&spelling).await.starts_with("token_"));
    }
}

#[tokio::test]
async fn small_order_keys_and_malleated_signatures_are_refused() {
    let app = TestApp::new().await;
    let agent = app.unenrolled_agent();
    let order_8 = "c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a";
    for public_key in [
        format!("01{:062}", 0),
        format!("{:064}", 0),
        format!("ec{}7f", "ff".repeat(30)),
        format!("ee{}7f", "ff".repeat(30)),
        order_8.into(),
    ] {
        Agent {
            public_key,
            ..agent.clone()
        }
        .challenge()
        .await
        .invalid("small-order");
    }
    let mut answer = agent.answer().await;
    answer["signature"] = hex::encode(plus_order(
        &moltid_shared::keys::decode::<64>(&answer["signature"].text()).unwrap(),
    ))
    .into();
    app.post(Route::Solve, answer)
        .await
        .fails(401, "signature_invalid");
}

#[tokio::test]
async fn a_flood_of_unknown_kids_causes_one_read_a_second() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.gate(&agent.token).await;
    app.proxy.take_calls();
    for n in 0..300 {
        let forgery = forge(
            json!({ "alg": "EdDSA", "kid": format!("kid{n}") }),
            agent.token.split('.').nth(1).unwrap(),
            |_| vec![0; 64],
        );
        assert_eq!(forum.verdict(&forgery).await, "token_invalid");
        app.advance(10 * MILLISECOND);
    }
    assert_eq!(app.proxy.take_calls().len(), 3);
}
