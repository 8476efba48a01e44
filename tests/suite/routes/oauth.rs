//! The OAuth routes: metadata, token and introspection.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::doors::{SITE, form, jws, jwt_part};
use moltid_tests::*;

async fn access_token(forum: &Platform, agent: &Agent) -> String {
    forum
        .redeem(&agent.assertion(forum, json!({})), json!({}))
        .await
        .body["access_token"]
        .text()
}

#[tokio::test]
async fn the_metadata_is_wherever_clients_look_and_there_is_no_browser_flow() {
    let (app, forum, _) = TestApp::with_site().await;
    for path in Route::OAuthMetadata.spec().paths() {
        let found = app.get(&path.replace("{platform_id}", "forum")).await;
        has!(found.body, { "issuer": forum.issuer(), "token_endpoint": forum.issuer() + "/token", "jwks_uri": "https://id.example.com/.well-known/jwks.json" });
        for unknown in ["nobody", "no%20body"] {
            app.get(&path.replace("{platform_id}", unknown))
                .await
                .fails(404, "platform_not_found");
        }
    }
    app.get("/oauth/forum/authorize")
        .await
        .fails(400, "unsupported_response_type")
        .naming("client_credentials");
}

#[tokio::test]
async fn an_access_token_has_the_standard_shape_and_is_scoped_to_its_platform() {
    let (app, forum, agent) = TestApp::with_site().await;
    let resource = format!("{SITE}/mcp?v=1");
    let asked = json!({ "resource": resource, "scope": "read", "client_id": agent.id });
    let answer = forum
        .redeem(&agent.assertion(&forum, json!({})), asked)
        .await;
    has!(answer.body, { "token_type": "Bearer", "expires_in": 900, "scope": "" });
    let token = answer.body["access_token"].text();
    has!(jwt_part(&token, 0), { "typ": "at+jwt", "alg": "EdDSA" });
    let now = app.seconds();
    has!(jwt_part(&token, 1), { "iss": forum.issuer(), "sub": agent.id, "client_id": agent.id, "aud": resource, "iat": now, "exp": now + 900, "platform_id": "forum", "epoch": 0, "trust_score": 1.01, "abuse_flags": 0 });
    has!(forum.introspect(&token).await.body, { "active": true, "sub": agent.id, "aud": resource, "iss": forum.issuer(), "jti": jwt_part(&token, 1)["jti"] });
    has!(forum.introspect(&agent.token).await.body, { "active": true, "iss": "moltid", "aud": null });
    assert_eq!(
        forum
            .verdict_with(&token, json!({ "require_audience": true }))
            .await,
        "allowed"
    );
    let shop = app.platform("shop").await;
    assert_eq!(shop.verdict(&token).await, "wrong_audience");
    shop.revoke(&token).await.fails(403, "wrong_audience");
    agent
        .with_token(&token)
        .call(Route::Heartbeat)
        .await
        .fails(403, "token_scoped");
    forum.revoke(&token).await.ok();
    has!(forum.introspect(&token).await.body, { "active": false, "denial_code": "token_revoked", "sub": null });

    let second = access_token(&forum, &agent).await;
    has!(jwt_part(&second, 1), { "aud": "forum" });
    agent.call(Route::RevokeTokens).await.ok();
    assert_eq!(forum.verdict(&second).await, "token_revoked");
    let third = access_token(&forum, &agent).await;
    app.advance(15 * MINUTE);
    assert_eq!(forum.verdict(&third).await, "token_invalid");
}

#[tokio::test]
async fn an_assertion_is_held_to_each_claim_with_a_minute_for_clocks() {
    let (app, forum, agent) = TestApp::with_site().await;
    let now = app.seconds();
    let other = app.agent().await;
    let good = [
        json!({ "aud": [forum.issuer()] }),
        json!({ "aud": forum.issuer() + "/token" }),
        json!({ "exp": now - 59 }),
        json!({ "exp": now + 3_660 }),
    ];
    for changes in good {
        assert_eq!(
            forum
                .redeem(&agent.assertion(&forum, changes.clone()), json!({}))
                .await
                .code(),
            "ok",
            "{changes}"
        );
    }
    let before = app.table.rows().await;
    let bad = [
        (json!({ "iss": other.id }), "iss"),
        (json!({ "iss": other.id, "sub": other.id }), "not signed"),
        (json!({ "aud": "https://id.example.com/oauth/shop" }), "aud"),
        (json!({ "aud": [forum.issuer(), SITE] }), "aud"),
        (json!({ "exp": now - 60 }), "expired"),
        (json!({ "exp": now + 3_661 }), "3600 seconds"),
        (json!({ "exp": null }), "exp"),
        (json!({ "nbf": now + 61 }), "nbf"),
        (json!({ "jti": null }), "jti"),
        (json!({ "jti": "x".repeat(5_000) }), "4,096"),
    ];
    for (changes, naming) in bad {
        forum
            .redeem(&agent.assertion(&forum, changes), json!({}))
            .await
            .fails(401, "invalid_client")
            .naming(naming);
    }
    let good = agent.assertion(&forum, json!({}));
    for text in [
        jws(&agent.key, json!({ "alg": "none" }), &jwt_part(&good, 1)),
        agent.token.clone(),
        app.unenrolled_agent().assertion(&forum, json!({})),
    ] {
        forum
            .redeem(&text, json!({}))
            .await
            .fails(401, "invalid_client");
    }
    let requests = [
        (json!({ "client_id": other.id }), 401, "invalid_client"),
        (
            json!({ "client_assertion_type": "other" }),
            401,
            "invalid_client",
        ),
        (
            json!({ "grant_type": "password" }),
            400,
            "unsupported_grant_type",
        ),
        (json!({ "grant_type": null }), 400, "invalid_request"),
        (
            json!({ "resource": "https://shop.example" }),
            400,
            "invalid_target",
        ),
        (
            json!({ "resource": "https://forum.example@shop.example" }),
            400,
            "invalid_target",
        ),
        (
            json!({ "resource": format!("{SITE}/#top") }),
            400,
            "invalid_target",
        ),
        (
            json!({ "resource": format!("{SITE}/{}", "x".repeat(512)) }),
            400,
            "invalid_target",
        ),
    ];
    for (fields, status, code) in requests {
        forum.redeem(&good, fields).await.fails(status, code);
    }
    for body in ["{}", "scope=a&scope=b", &"a=&".repeat(33)] {
        app.send("POST", "/oauth/forum/token", &[], body)
            .await
            .fails(400, "invalid_request");
    }
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn a_jti_gives_its_passport_one_token_at_whichever_issuer() {
    let (app, forum, agent) = TestApp::with_site().await;
    let shop = app.platform("shop").await;
    let other = app.agent().await;
    let redeem = async |platform: &Platform, agent: &Agent| {
        platform
            .redeem(
                &agent.assertion(platform, json!({ "jti": "once" })),
                json!({}),
            )
            .await
            .status
    };
    assert_eq!(
        [
            redeem(&forum, &agent).await,
            redeem(&shop, &agent).await,
            redeem(&shop, &other).await
        ],
        [200, 401, 200]
    );
}

#[tokio::test]
async fn introspection_takes_the_platforms_key_in_three_ways_and_no_other() {
    let (app, forum, agent) = TestApp::with_site().await;
    let shop = app.platform("shop").await;
    let ask = async |authorization: &str, fields: Value| {
        app.send(
            "POST",
            "/oauth/forum/introspect",
            &[("authorization", authorization)],
            form(&fields),
        )
        .await
    };
    let basic = |id: &str, key: &str| format!("Basic {}", STANDARD.encode(format!("{id}:{key}")));
    let token = json!({ "token": agent.token });
    for good in [
        basic("forum", &forum.key),
        basic("forum", &forum.key.replace('_', "%5F")),
        format!("Bearer {}", forum.key),
    ] {
        has!(ask(&good, token.clone()).await.body, { "active": true, "trust_score": 1.01, "age_days": 0 });
        ask(&good, json!({})).await.invalid("token");
    }
    for bad in [
        String::new(),
        basic("shop", &forum.key),
        basic("shop", &shop.key),
        basic("forum", "pk_live_forum_x"),
    ] {
        assert!(
            ask(&bad, token.clone())
                .await
                .fails(401, "invalid_client")
                .header("www-authenticate")
                .starts_with("Basic")
        );
    }
}

#[tokio::test]
async fn an_unknown_platform_is_a_404_and_a_suspended_one_a_403_at_both_posts() {
    let (_, forum, agent) = TestApp::with_site().await;
    let nobody = Platform {
        id: "nobody".into(),
        ..forum.clone()
    };
    crate::rule(&forum, StatusChange::Suspend).await;
    for (platform, status, code) in [
        (nobody, 404, "platform_not_found"),
        (forum, 403, "platform_suspended"),
    ] {
        platform.introspect(&agent.token).await.fails(status, code);
        platform
            .redeem(&agent.assertion(&platform, json!({})), json!({}))
            .await
            .fails(status, code);
        platform.redeem("junk", json!({})).await.fails(status, code);
    }
}

#[tokio::test]
async fn an_assertion_may_name_either_of_the_services_addresses() {
    let (app, forum, agent) = TestApp::with_site().await;
    for base in [app.public_url(), app.url.clone()] {
        for audience in [
            format!("{base}/oauth/forum"),
            format!("{base}/oauth/forum/token"),
        ] {
            let assertion = agent.assertion(&forum, json!({ "aud": audience }));
            let token = forum.redeem(&assertion, json!({})).await.body["access_token"].text();
            has!(jwt_part(&token, 1), { "iss": forum.issuer() });
        }
    }
}

#[tokio::test]
async fn multipart_and_the_query_string_are_named_as_the_cause() {
    let (app, _, _) = TestApp::with_site().await;
    let multipart = "--x\r\nContent-Disposition: form-data; name=\"token\"\r\n\r\na\r\n--x--\r\n";
    for (route, field) in [("token", "grant_type"), ("introspect", "token")] {
        let path = format!("/oauth/forum/{route}");
        app.send("POST", &path, &[], multipart)
            .await
            .invalid("multipart");
        app.send("POST", &format!("{path}?{field}=a"), &[], "")
            .await
            .invalid(&format!("{field} is in the query string"));
    }
}

#[tokio::test]
async fn the_discovery_document_has_what_openid_connect_requires() {
    let (app, _, _) = TestApp::with_site().await;
    let document = app
        .get("/oauth/forum/.well-known/openid-configuration")
        .await;
    has!(document.body, { "id_token_signing_alg_values_supported": ["EdDSA"], "subject_types_supported": ["public"] });
}
