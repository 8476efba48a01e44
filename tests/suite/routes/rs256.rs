//! Access tokens that are signed with RS256: their keys, every door, and rotation.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use moltid_functions::aws::Aws;
use moltid_functions::aws::secret::Secret;
use moltid_functions::service::operator::signing_keys::{self, RSA_NOTICE};
use moltid_shared::token::RsaKey;
use moltid_tests::doors::{SITE, jws, jwt_part};
use moltid_tests::proxy::Fault;
use moltid_tests::template::GRANTS;
use moltid_tests::*;
use ring::signature::{RSA_PKCS1_SHA256, RsaKeyPair};
use sha2::{Digest, Sha256};

use crate::audit_reason;

async fn with_rs256() -> (TestApp, Platform, Agent) {
    let (app, forum, agent) = TestApp::with_site().await;
    let keys = &app.operator.parts.signer.rsa;
    keys.create_if_missing(app.service()).await.unwrap();
    forum.configure(json!({ "token_algorithm": "RS256" })).await;
    (app, forum, agent)
}

async fn access_token(forum: &Platform, agent: &Agent) -> String {
    let answer = forum
        .redeem(&agent.assertion(forum, json!({})), json!({}))
        .await;
    answer.body["access_token"].text()
}

fn kid(token: &str) -> String {
    jwt_part(token, 0)["kid"].text()
}

fn aws(app: &TestApp) -> Aws {
    Aws::emulated(&app.proxy.url, "local", MINUTE).unwrap()
}

async fn listed(app: &TestApp) -> Vec<String> {
    let set = app.get(Route::RsaJwks.path()).await.body;
    set["keys"]
        .as_array()
        .unwrap()
        .iter()
        .map(|key| key["kid"].text())
        .collect()
}

/// `allowed` or the code, from `verify`, forward auth and introspection.
async fn at_each_door(forum: &Platform, token: &str) -> [String; 3] {
    let code = |answer: &Value| {
        answer["denial_code"]
            .as_str()
            .unwrap_or("allowed")
            .to_owned()
    };
    [
        forum.verdict(token).await,
        code(&forum.forward_token(token).await.body["data"]),
        code(&forum.introspect(token).await.body),
    ]
}

#[tokio::test]
async fn the_setting_picks_the_algorithm_and_a_key_set_of_that_kind_alone() {
    let (app, forum, agent) = with_rs256().await;
    has!(forum.call(Route::Me, json!({})).await.ok(), { "token_algorithm": "RS256", "settings_version": 2 });
    let document = app
        .get("/oauth/forum/.well-known/openid-configuration")
        .await
        .body;
    has!(document, { "jwks_uri": "https://id.example.com/.well-known/rsa-jwks.json", "id_token_signing_alg_values_supported": ["RS256"] });
    let token = access_token(&forum, &agent).await;
    has!(jwt_part(&token, 0), { "alg": "RS256", "typ": "at+jwt" });
    has!(jwt_part(&token, 1), { "iss": forum.issuer(), "aud": "forum", "sub": agent.id });
    assert_eq!(listed(&app).await, [kid(&token)]);
    let key = &app.get(Route::RsaJwks.path()).await.body["keys"][0];
    has!(key, { "kty": "RSA", "alg": "RS256", "use": "sig", "e": "AQAB" });
    assert_eq!(
        URL_SAFE_NO_PAD.decode(key["n"].text()).unwrap().len() * 8,
        2_048
    );
    let others = app.get(Route::Jwks.path()).await.body;
    assert_eq!(others["keys"].as_array().unwrap().len(), 1);
    has!(others["keys"][0], { "kty": "OKP" });

    let shop = app.platform("shop").await;
    has!(shop.call(Route::Me, json!({})).await.ok(), { "token_algorithm": "EdDSA" });
    has!(jwt_part(&access_token(&shop, &agent).await, 0), { "alg": "EdDSA" });
    has!(forum.configure(json!({ "policy": {} })).await, { "token_algorithm": "RS256" });
    has!(forum.configure(json!({ "token_algorithm": " eddsa " })).await, { "token_algorithm": "EdDSA" });
    has!(jwt_part(&access_token(&forum, &agent).await, 0), { "alg": "EdDSA" });
    assert_eq!(forum.verdict(&token).await, "allowed");
    for other in ["HS256", "none", "unknown", ""] {
        let refused = forum
            .call(Route::Configure, json!({ "token_algorithm": other }))
            .await;
        refused
            .fails(400, "invalid_request")
            .naming("token_algorithm must be EdDSA or RS256");
    }
}

#[tokio::test]
async fn every_door_takes_the_token_until_it_is_revoked_and_no_other_platform_does() {
    let (app, forum, agent) = with_rs256().await;
    let longest = format!("{SITE}/{}", "x".repeat(511 - SITE.len()));
    let answer = forum
        .redeem(
            &agent.assertion(&forum, json!({})),
            json!({ "resource": longest }),
        )
        .await;
    let token = answer.body["access_token"].text();
    assert_eq!(at_each_door(&forum, &token).await, ["allowed"; 3]);
    let shop = app.platform("shop").await;
    assert_eq!(at_each_door(&shop, &token).await, ["wrong_audience"; 3]);
    shop.revoke(&token).await.fails(403, "wrong_audience");
    forum.revoke(&token).await.ok();
    assert_eq!(at_each_door(&forum, &token).await, ["token_revoked"; 3]);
}

#[tokio::test]
async fn a_key_verifies_under_its_own_algorithm_alone() {
    let (app, forum, agent) = with_rs256().await;
    let good = access_token(&forum, &agent).await;
    let rsa_kid = kid(&good);
    let ed_kid = kid(&agent.token);
    let claims = jwt_part(&good, 1);
    let rsa_secret = Secret::new(&aws(&app), "moltid-rsa-keys")
        .read_version(&rsa_kid)
        .await
        .unwrap()
        .unwrap();
    let rsa_key = RsaKeyPair::from_pkcs8(&hex::decode(&rsa_secret).unwrap()).unwrap();
    let ed_secret = Secret::new(&aws(&app), "moltid-signing-seed")
        .read()
        .await
        .unwrap()
        .unwrap();
    let seed = format!("moltid-signing-key:{ed_secret}");
    let ed_key = ed25519_dalek::SigningKey::from_bytes(&Sha256::digest(seed).into());

    let message = |header: &Value, claims: &Value| {
        [header, claims]
            .map(|part| URL_SAFE_NO_PAD.encode(part.to_string()))
            .join(".")
    };
    let by_rsa = |header: Value, claims: &Value| {
        let message = message(&header, claims);
        let mut signature = [0; 256];
        let generator = ring::rand::SystemRandom::new();
        rsa_key
            .sign(
                &RSA_PKCS1_SHA256,
                &generator,
                message.as_bytes(),
                &mut signature,
            )
            .unwrap();
        format!("{message}.{}", URL_SAFE_NO_PAD.encode(signature))
    };
    let by_hmac = |header: Value| {
        let message = message(&header, &claims);
        let key = ring::hmac::Key::new(ring::hmac::HMAC_SHA256, rsa_key.public().as_ref());
        format!(
            "{message}.{}",
            URL_SAFE_NO_PAD.encode(ring::hmac::sign(&key, message.as_bytes()))
        )
    };
    let header = |alg: &str, kid: &str| json!({ "alg": alg, "kid": kid, "typ": "at+jwt" });

    // The service's own keys make each forgery, so only the header is wrong.
    assert_eq!(
        forum
            .verdict(&by_rsa(header("RS256", &rsa_kid), &claims))
            .await,
        "allowed"
    );
    assert_eq!(
        forum
            .verdict(&jws(&ed_key, header("EdDSA", &ed_kid), &claims))
            .await,
        "allowed"
    );
    let passport_header = json!({ "alg": "RS256", "kid": rsa_kid, "typ": "JWT" });
    for forged in [
        by_rsa(header("EdDSA", &rsa_kid), &claims),
        by_rsa(header("EdDSA", &ed_kid), &claims),
        by_rsa(header("RS256", &ed_kid), &claims),
        by_rsa(header("PS256", &rsa_kid), &claims),
        by_rsa(passport_header, &jwt_part(&agent.token, 1)),
        jws(&ed_key, header("RS256", &ed_kid), &claims),
        jws(&ed_key, header("RS256", &rsa_kid), &claims),
        jws(&ed_key, header("EdDSA", &rsa_kid), &claims),
        by_hmac(header("HS256", &rsa_kid)),
        by_hmac(header("RS256", &rsa_kid)),
        format!("{}.", message(&header("none", &rsa_kid), &claims)),
        format!("{}.", message(&header("RS256", &rsa_kid), &claims)),
    ] {
        let header = jwt_part(&forged, 0);
        assert_eq!(
            at_each_door(&forum, &forged).await,
            ["token_invalid"; 3],
            "{header}"
        );
        assert_eq!(
            forum.revoke(&forged).await.code(),
            "token_invalid",
            "{header}"
        );
    }
    let assertion = by_rsa(
        header("RS256", &rsa_kid),
        &jwt_part(&agent.assertion(&forum, json!({})), 1),
    );
    forum
        .redeem(&assertion, json!({}))
        .await
        .fails(401, "invalid_client");
    assert_eq!(
        format!("{:?}", RsaKey::from_secret(&rsa_secret).unwrap()),
        format!("RsaKey({rsa_kid})")
    );
}

#[tokio::test]
async fn a_new_key_is_listed_for_longer_than_the_gateway_caches_before_it_signs() {
    let (app, forum, agent) = with_rs256().await;
    let (service, reason) = (app.service(), audit_reason());
    let old = kid(&access_token(&forum, &agent).await);
    let (new, _) = signing_keys::rotate_rsa(service, &aws(&app), RSA_NOTICE, &reason)
        .await
        .unwrap();
    assert!(listed(&app).await.contains(&new));
    let statuses = async || {
        let keys = signing_keys::list(service).await.unwrap();
        [&old, &new].map(|kid| keys.iter().find(|key| key.kid == *kid).unwrap().status)
    };

    app.advance(2 * HOUR);
    let last_of_old = access_token(&forum, &agent).await;
    assert_eq!(
        (kid(&last_of_old), statuses().await),
        (old.clone(), ["signing", "waiting"])
    );
    let too_soon = signing_keys::retire(service, &aws(&app), &old, &reason).await;
    assert!(too_soon.unwrap_err().to_string().contains("signs now"));

    app.advance(5 * MINUTE);
    let first_of_new = access_token(&forum, &agent).await;
    assert_eq!(
        (kid(&first_of_new), statuses().await),
        (new.clone(), ["verifying", "signing"])
    );
    assert_eq!(at_each_door(&forum, &last_of_old).await, ["allowed"; 3]);

    signing_keys::retire(service, &aws(&app), &old, &reason)
        .await
        .unwrap();
    app.advance(MINUTE);
    assert_eq!(
        at_each_door(&forum, &last_of_old).await,
        ["token_invalid"; 3]
    );
    assert_eq!(at_each_door(&forum, &first_of_new).await, ["allowed"; 3]);
    assert_eq!(listed(&app).await, [new]);
}

#[tokio::test]
async fn no_assertion_is_spent_while_the_key_cannot_be_had() {
    let (app, forum, agent) = TestApp::with_site().await;
    forum.configure(json!({ "token_algorithm": "RS256" })).await;
    let assertion = agent.assertion(&forum, json!({}));
    assert_eq!(forum.redeem(&assertion, json!({})).await.status, 503);
    for _ in 0..2 {
        let keys = &app.operator.parts.signer.rsa;
        keys.create_if_missing(app.service()).await.unwrap();
    }
    assert_eq!(listed(&app).await.len(), 1);
    app.proxy.fail("GetSecretValue", Fault::FailBefore);
    assert_eq!(forum.redeem(&assertion, json!({})).await.status, 503);
    app.proxy.clear_faults();
    assert_eq!(forum.redeem(&assertion, json!({})).await.status, 200);
}

#[test]
fn only_the_token_route_may_read_an_rsa_key() {
    let readers = GRANTS
        .iter()
        .filter(|(_, grants)| grants.contains("secretsmanager:GetSecretValue RsaSecret"));
    assert_eq!(
        Vec::from_iter(readers.map(|(binary, _)| binary)),
        ["oauth-token"]
    );
}
