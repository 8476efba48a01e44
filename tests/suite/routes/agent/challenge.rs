use base64::Engine;
use base64::engine::general_purpose::{URL_SAFE, URL_SAFE_NO_PAD};
use moltid_tests::*;

#[tokio::test]
async fn a_challenge_says_what_to_do_and_makes_no_passport() {
    let app = TestApp::with(&[("POW_DIFFICULTY", "")]).await;
    let forum = app.platform("forum").await;
    let agent = app.unenrolled_agent();
    let challenge = agent.challenge().await.created();
    let id = challenge["challenge_id"].text();
    let nonce = challenge["nonce"].text();
    has!(challenge, { "difficulty": 20, "expires_in": 300, "algorithm": "sha256-leading-zero-bits", "sign": format!("moltid-solve:{id}:{nonce}") });
    assert_eq!(hex::decode(nonce).unwrap().len(), 16);
    has!(forum.call(Route::Lookup, json!({ "passport_id": agent.id })).await.ok(), { "denial_code": "passport_not_found" });
}

#[tokio::test]
async fn one_key_is_one_passport_however_it_is_spelled() {
    let agent = TestApp::new().await.unenrolled_agent();
    let raw = agent.key.verifying_key();
    for public_key in [
        hex::encode(raw),
        hex::encode_upper(raw),
        URL_SAFE.encode(raw),
        URL_SAFE_NO_PAD.encode(raw),
        format!(" {}\n", agent.public_key),
    ] {
        Agent {
            public_key,
            ..agent.clone()
        }
        .solve()
        .await;
    }
    Agent {
        id: "0".repeat(64),
        ..agent.clone()
    }
    .challenge()
    .await
    .fails(400, "passport_id_mismatch")
    .naming(&agent.id);
    Agent {
        public_key: "abc".into(),
        ..agent
    }
    .challenge()
    .await
    .invalid("public_key");
}
