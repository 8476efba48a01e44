//! The key set, the guide and the OpenAPI file.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use moltid_tests::*;

#[tokio::test]
async fn the_key_set_verifies_a_token_and_holds_no_secret() {
    let (app, _, agent) = TestApp::trio().await;
    let decode = |text: &str| URL_SAFE_NO_PAD.decode(text).unwrap();
    let keys = app.get("/.well-known/jwks.json").await.body;
    let (message, signature) = agent.token.rsplit_once('.').unwrap();
    let header: Value =
        serde_json::from_slice(&decode(message.split('.').next().unwrap())).unwrap();
    let x = keys["keys"][0]["x"].text();
    assert_eq!(
        keys,
        json!({ "keys": [{ "kty": "OKP", "crv": "Ed25519", "alg": "EdDSA", "use": "sig", "kid": header["kid"], "x": x }] })
    );
    let key = ed25519_dalek::VerifyingKey::try_from(&decode(&x)[..]).unwrap();
    key.verify_strict(
        message.as_bytes(),
        &decode(signature)[..].try_into().unwrap(),
    )
    .unwrap();
}

#[tokio::test]
async fn the_guide_and_the_openapi_file_give_this_deployments_url() {
    let app = TestApp::new().await;
    let public = TestApp::with(&[("PUBLIC_URL", "https://id.example.com/")]).await;
    for (app, url) in [
        (&app, app.url.as_str()),
        (&public, "https://id.example.com"),
    ] {
        assert_eq!(
            app.get("/openapi.json").await.body["servers"][0]["url"],
            url
        );
        let guide = app.get("/skill.md").await;
        assert!(
            guide.text.contains(url)
                && !guide.text.contains(":8787")
                && guide.header("content-type").starts_with("text/markdown")
        );
    }
    let guide = app
        .send("GET", "/skill.md", &[("host", "x\";import os#")], "")
        .await;
    assert_eq!(
        (
            guide.status,
            guide.text.contains("http://localhost"),
            guide.text.contains("import os#")
        ),
        (200, true, false)
    );
    assert_eq!(
        app.get("/health").await.body,
        json!({ "data": { "status": "ok" } })
    );
}

#[tokio::test]
async fn public_documents_take_head_and_can_be_read_from_any_page() {
    for host in [Host::LocalServer, Host::Lambda] {
        let app = TestApp::on(host).await;
        let caching = [
            (
                "/.well-known/jwks.json",
                format!(
                    "public, max-age={}",
                    moltid_functions::service::operator::signing_keys::JWKS_MAX_AGE.as_secs()
                ),
            ),
            ("/openapi.json", "public, max-age=300".into()),
            ("/skill.md", "public, max-age=300".into()),
            ("/health", "no-store".into()),
        ];
        for (path, caching) in caching {
            let head = app.send("HEAD", path, &[], "").await;
            assert_eq!(
                (
                    head.status,
                    head.text.as_str(),
                    head.header("cache-control")
                ),
                (200, "", caching.as_str())
            );
            let preflight = app
                .send(
                    "OPTIONS",
                    path,
                    &[("access-control-request-method", "GET")],
                    "",
                )
                .await;
            for reply in [head, preflight] {
                assert_eq!(
                    (reply.status, reply.header("access-control-allow-origin")),
                    (200, "*")
                );
            }
            assert_eq!(
                app.send("POST", path, &[], "")
                    .await
                    .fails(405, "method_not_allowed")
                    .header("allow"),
                "GET, HEAD"
            );
        }
        let private = app
            .send(
                "OPTIONS",
                Route::Verify.path(),
                &[("access-control-request-method", "POST")],
                "",
            )
            .await;
        assert!(
            !private
                .fails(405, "method_not_allowed")
                .headers
                .contains_key("access-control-allow-origin")
        );
    }
}
