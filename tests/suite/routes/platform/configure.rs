//! Stored policies, origins, and named keys with roles.

use moltid_shared::api::Access;
use moltid_tests::cost::measure;
use moltid_tests::doors::SITE;
use moltid_tests::*;

#[tokio::test]
async fn a_setting_is_checked_at_any_depth_and_replaced_whole() {
    let (_, forum, _) = TestApp::trio().await;
    let me = async || forum.call(Route::Me, json!({})).await.ok();
    has!(me().await, { "name": "forum", "status": "active", "email_hint": "f***@example.com", "issuer": forum.issuer(), "policy": {}, "origins": [], "role": "admin" });
    let set = forum
        .configure(
            json!({ "policy": { "min_trust": 2.5 }, "origins": ["HTTPS://Forum.Example:443/"] }),
        )
        .await;
    let faults = [
        (json!({ "polcy": {} }), "polcy"),
        (json!({ "policy": { "minTrust": 9 } }), "minTrust"),
        (json!({ "policy": { "api_key": "x" } }), "api_key"),
        (json!({ "policy": { "min_trust": 101 } }), "min_trust"),
        (json!({ "policy": [] }), "policy"),
        (
            json!({ "policy": { "trusted_platforms": ["forum", "nobody"] }, "origins": [] }),
            "nobody",
        ),
        (
            json!({ "origins": ["https://forum.example/posts"] }),
            "origins",
        ),
        (json!({ "origins": vec![SITE; 21] }), "at most 20"),
    ];
    for (body, naming) in faults {
        forum.call(Route::Configure, body).await.invalid(naming);
    }
    assert_eq!(me().await, set);
    has!(forum.configure(json!({ "policy": { "min_age_days": 3 } })).await, { "policy": { "min_age_days": 3 }, "origins": [SITE] });
}

#[tokio::test]
async fn every_door_applies_the_policy_and_a_body_can_only_raise_it() {
    let (app, forum, agent) = TestApp::with_site().await;
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    forum
        .configure(json!({ "policy": { "min_trust": 2 } }))
        .await;
    assert_eq!(forum.every_door(&agent).await, ["trust_too_low"; 7]);
    assert_eq!(
        forum
            .verdict_with(&agent.token, json!({ "min_trust": 0 }))
            .await,
        "trust_too_low"
    );
    let shop = app.platform("shop").await;
    shop.rate(&agent, 1).await;
    assert_eq!(
        forum
            .verdict_with(&agent.token, json!({ "min_trust": 7 }))
            .await,
        "trust_too_low"
    );

    forum
        .configure(json!({ "policy": { "min_trust": 2, "trusted_platforms": [] } }))
        .await;
    assert_eq!(forum.every_door(&agent).await, ["trust_too_low"; 7]);
    assert_eq!(
        forum
            .verdict_with(&agent.token, json!({ "trusted_platforms": ["shop"] }))
            .await,
        "allowed"
    );

    let (wrong, needed, yes) = ("wrong_audience", "signature_required", "allowed");
    forum
        .configure(json!({ "policy": { "require_audience": true } }))
        .await;
    assert_eq!(
        forum.every_door(&agent).await,
        [wrong, wrong, wrong, yes, yes, yes, yes]
    );
    assert_eq!(
        forum
            .verdict_with(&agent.token, json!({ "require_audience": false }))
            .await,
        wrong
    );
    forum
        .configure(json!({ "policy": { "require_signature": true } }))
        .await;
    forum.revoke(&agent.token).await.ok();
    assert_eq!(
        forum.every_door(&agent).await,
        [needed, needed, needed, yes, yes, needed, yes]
    );
    assert_eq!(forum.verdict("junk").await, "token_invalid");
}

#[tokio::test]
async fn a_door_reads_again_only_when_the_policy_has_changed() {
    let (app, forum, agent) = TestApp::with_site().await;
    app.platform("shop").await;
    forum
        .configure(json!({ "policy": { "trusted_platforms": ["shop"] } }))
        .await;
    let trips = async || {
        [
            measure(&app, forum.ask(&agent.token, json!({}))).await[0],
            measure(&app, forum.forward_token(&agent.token)).await[0],
            measure(&app, forum.forward(&agent.signed().headers())).await[0],
            measure(&app, forum.introspect(&agent.token)).await[0],
        ]
    };
    assert_eq!(trips().await, [2, 2, 1, 2]);
    app.advance(HOUR);
    assert_eq!(trips().await, [1; 4]);
}

#[tokio::test]
async fn each_route_takes_its_declared_role_and_no_lower() {
    let (_, forum, _) = TestApp::trio().await;
    let keys = [
        forum.named_key("proxy", "gate").await,
        forum.named_key("staff", "moderate").await,
    ];
    let mut refused = [Vec::new(), Vec::new()];
    for &route in Route::ALL
        .iter()
        .filter(|route| matches!(route.spec().access, Access::Platform(_)))
    {
        for (key, refused) in keys.iter().zip(&mut refused) {
            let reply = key.call(route, json!({})).await;
            assert!(
                matches!(reply.code(), "ok" | "invalid_request" | "key_not_allowed"),
                "{route:?}"
            );
            refused.extend(
                (reply.status == 403).then(|| route.path().trim_start_matches("/v1/platform/")),
            );
        }
    }
    assert_eq!(
        refused[0],
        [
            "attest",
            "attestations",
            "revoke",
            "rotate-key",
            "configure",
            "create-key",
            "delete-key",
            "flags",
            "appeals",
            "answer-appeal",
            "block",
            "blocks",
            "change-contact",
            "confirm-contact",
            "activity",
            "visitors",
            "preview",
            "/v1/owner/prove",
            "/v1/owner/join-code",
            "/v1/owner/agents",
            "/v1/owner/update",
            "events",
            "webhook"
        ]
    );
    assert_eq!(
        refused[1],
        [
            "rotate-key",
            "configure",
            "create-key",
            "delete-key",
            "change-contact",
            "confirm-contact",
            "/v1/owner/prove",
            "/v1/owner/join-code",
            "webhook"
        ]
    );
    has!(keys[0].call(Route::Me, json!({})).await.ok(), { "role": "gate", "keys": null });
}

#[tokio::test]
async fn named_keys_are_unique_and_at_most_twenty() {
    let (_, forum, _) = TestApp::trio().await;
    let create = async |name: &str| {
        forum
            .call(Route::CreateKey, json!({ "name": name, "role": "gate" }))
            .await
    };
    create("default").await.fails(409, "key_exists");
    create("a b").await.invalid("name");
    forum
        .call(Route::CreateKey, json!({ "name": "a", "role": "root" }))
        .await
        .invalid("role");
    for n in 1..20 {
        create(&format!("Key-{n}")).await.created();
    }
    create("key-1").await.fails(409, "key_exists");
    create("one-more").await.invalid("at most 20");
    forum
        .call(Route::DeleteKey, json!({ "name": "default" }))
        .await
        .invalid("default");
    forum
        .call(Route::DeleteKey, json!({ "name": "nobody" }))
        .await
        .fails(404, "key_not_found");
}

#[tokio::test]
async fn a_rotation_replaces_the_calling_key_which_keeps_at_most_the_moderate_role() {
    let (app, forum, agent) = TestApp::trio().await;
    let old = forum.named_key("second", "admin").await;
    let rotated = old
        .call(Route::RotateKey, json!({ "grace_seconds": 600 }))
        .await
        .ok();
    assert_eq!(
        [&rotated["keys"][0]["name"], &rotated["keys"][1]["name"]],
        ["default", "second"]
    );
    let new = forum.with_key(&rotated["api_key"].text());
    old.rate(&agent, 1).await;
    old.call(Route::CreateKey, json!({ "name": "mine", "role": "admin" }))
        .await
        .fails(403, "key_not_allowed");
    old.call(Route::RotateKey, json!({}))
        .await
        .fails(401, "invalid_api_key");
    has!(new.call(Route::Me, json!({})).await.ok(), { "role": "admin" });
    has!(forum.call(Route::DeleteKey, json!({ "name": "second" })).await.ok(), { "deleted": true });
    app.advance(5 * SECOND);
    assert_eq!(
        [
            forum.key_works().await,
            old.key_works().await,
            new.key_works().await
        ],
        [true, false, false]
    );
}

#[tokio::test]
async fn recovery_by_mail_retires_every_key() {
    let (app, forum, _) = TestApp::trio().await;
    let proxy = forum.named_key("proxy", "gate").await;
    app.post(
        Route::RequestOtp,
        json!({ "name": "forum", "contact_email": "forum@example.com", "recover": true }),
    )
    .await
    .ok();
    app.confirm("forum", app.last_code()).await.ok();
    assert_eq!(
        [forum.key_works().await, proxy.key_works().await],
        [false, false]
    );
}

#[tokio::test]
async fn the_version_rises_with_each_change_and_a_stale_one_changes_nothing() {
    let (_, forum, _) = TestApp::trio().await;
    let configure = async |fields: Value| forum.call(Route::Configure, fields).await;
    let policy = json!({ "min_age_days": 7 });
    has!(forum.call(Route::Me, json!({})).await.ok(), { "settings_version": 0 });
    has!(configure(json!({ "policy": policy, "if_version": 0 })).await.ok(), { "settings_version": 1 });
    has!(configure(json!({ "policy": policy })).await.ok(), { "settings_version": 1 });
    for stale in [0, 2] {
        configure(json!({ "policy": {}, "origins": [SITE], "if_version": stale }))
            .await
            .fails(409, "settings_changed");
    }
    configure(json!({ "if_version": -1 }))
        .await
        .invalid("if_version");
    forum.named_key("proxy", "gate").await;
    has!(forum.call(Route::Me, json!({})).await.ok(), { "settings_version": 1, "policy": policy, "origins": [] });
}

#[tokio::test]
async fn of_two_changes_from_one_version_only_the_first_to_land_is_kept() {
    let (app, forum, _) = TestApp::trio().await;
    let slow = json!({ "api_key": forum.key, "policy": { "min_trust": 1 }, "if_version": 0 });
    let fast = forum.configure(json!({ "policy": { "min_trust": 2 }, "if_version": 0 }));
    let (reply, ..) = crate::interrupted(&app, (Route::Configure, slow), fast).await;
    reply.fails(409, "settings_changed");
    has!(forum.call(Route::Me, json!({})).await.ok()["policy"], { "min_trust": 2.0 });
}

#[tokio::test]
async fn if_version_in_the_query_string_is_refused() {
    let (app, forum, _) = TestApp::trio().await;
    let body = json!({ "api_key": forum.key, "policy": {} }).to_string();
    app.send("POST", "/v1/platform/configure?if_version=7", &[], body)
        .await
        .invalid("if_version is in the query string");
}
