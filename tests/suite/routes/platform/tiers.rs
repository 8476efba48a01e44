//! Tiers: storing them, and the decision at every door.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::doors::jwt_part;
use moltid_tests::*;

fn member() -> Value {
    json!({ "name": "member", "when": { "rated_by_us": true }, "ignore_flags": true })
}

#[tokio::test]
async fn tiers_are_stored_as_sent_and_kept_by_a_client_that_does_not_know_them() {
    let (_, forum, _) = TestApp::trio().await;
    has!(forum.call(Route::Me, json!({})).await.ok(), { "tiers": [] });
    let hourly = json!({ "calls": 5, "seconds": 3_600 });
    let tiers = json!([member(), { "name": "new-1", "counts": "writes", "limit": hourly, "shared_limit": hourly }]);
    assert_eq!(
        forum.configure(json!({ "tiers": tiers })).await["tiers"],
        tiers
    );
    has!(forum.configure(json!({ "policy": { "min_trust": 1 } })).await, { "tiers": tiers, "settings_version": 2 });
    has!(forum.configure(json!({ "tiers": [] })).await, { "tiers": [], "settings_version": 3 });
}

#[tokio::test]
async fn a_faulty_tier_is_named_and_changes_nothing() {
    let (app, forum, _) = TestApp::trio().await;
    let before = app.table.rows().await;
    let when = |conditions: Value| json!([{ "name": "a", "when": conditions }]);
    let limit = |limit: Value| json!([{ "name": "a", "shared_limit": limit }]);
    let nine = Vec::from_iter(
        (0..9).map(|n| json!({ "name": format!("t{n}"), "when": { "min_age_days": n } })),
    );
    for (tiers, naming) in [
        (json!({ "name": "a" }), "tiers must be a list"),
        (json!(nine), "at most 8"),
        (json!([{}]), "name is required"),
        (json!([{ "name": "Member" }]), "name must be"),
        (json!([{ "name": "1st" }]), "name must be"),
        (json!([{ "name": "a".repeat(33) }]), "name must be"),
        (json!([member(), member()]), "member twice"),
        (json!([{ "name": "a", "limits": {} }]), "limits"),
        (
            json!([{ "name": "a", "counts": "reads" }]),
            "counts must be",
        ),
        (
            json!([{ "name": "a", "when": { "rated_by_us": false } }, member()]),
            "could never apply",
        ),
        (when(json!(null)), "when is null"),
        (when(json!({ "rated_by_us": null })), "rated_by_us is null"),
        (
            when(json!({ "require_linked": [] })),
            "require_linked is empty",
        ),
        (
            when(json!({ "require_audience": true })),
            "require_audience",
        ),
        (when(json!({ "min_trust": 101 })), "min_trust must be"),
        (limit(json!({ "calls": 1 })), "seconds is required"),
        (
            limit(json!({ "calls": 1_000_001, "seconds": 1 })),
            "calls must be from 1 to 1000000",
        ),
        (
            limit(json!({ "calls": 1, "seconds": 86_401 })),
            "seconds must be from 1 to 86400",
        ),
        (
            limit(json!({ "calls": 1, "seconds": 1, "burst": 2 })),
            "burst",
        ),
    ] {
        for route in [Route::Configure, Route::Preview] {
            forum
                .call(route, json!({ "tiers": tiers }))
                .await
                .fails(400, "invalid_request")
                .naming(naming);
        }
    }
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn every_door_gives_the_first_tier_that_holds() {
    let (app, forum, agent) = TestApp::with_site().await;
    assert_eq!(
        forum.forward_token(&agent.token).await.headers["x-moltid-tier"],
        "-"
    );
    forum.configure(json!({ "tiers": [member(), { "name": "aged", "when": { "min_age_days": 1, "min_trust": 1 } }] })).await;
    assert_eq!(forum.every_door(&agent).await, ["too_young"; 7]);
    has!(forum.gate(&agent.token).await["standing"], { "age_days": 0 });
    app.platform("shop").await.rate(&agent, 1).await;
    assert_eq!(forum.verdict(&agent.token).await, "too_young");

    forum.rate(&agent, 1).await;
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    let expected =
        json!({ "tier": "member", "limited": null, "limit": null, "flags_ignored": null });
    assert_has(&forum.gate(&agent.token).await, expected.clone());
    assert_has(&forum.introspect(&agent.token).await.body, expected.clone());
    assert_has(
        &forum
            .call(Route::Lookup, json!({ "passport_id": agent.id }))
            .await
            .ok(),
        expected,
    );
    assert_eq!(
        forum.forward_token(&agent.token).await.headers["x-moltid-tier"],
        "member"
    );
    let issued = forum
        .redeem(&agent.assertion(&forum, json!({})), json!({}))
        .await;
    has!(jwt_part(&issued.body["access_token"].text(), 1), { "tier": "member" });
    assert_eq!(
        forum
            .verdict_with(&agent.token, json!({ "min_trust": 50 }))
            .await,
        "trust_too_low"
    );
}

#[tokio::test]
async fn ignore_flags_heeds_only_the_platforms_own_flag_and_its_blocks() {
    let (app, forum, agent) = TestApp::with_site().await;
    forum
        .configure(json!({ "tiers": [member(), { "name": "rest" }] }))
        .await;
    for name in ["rogue", "other"] {
        app.platform(name).await.rate(&agent, -1).await;
    }
    assert_eq!(forum.every_door(&agent).await, ["passport_flagged"; 7]);
    forum.rate(&agent, 1).await;
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    has!(forum.gate(&agent.token).await, { "flags_ignored": 2 });
    has!(forum.ask(&agent.token, json!({ "trusted_platforms": ["rogue"] })).await.ok(), { "flags_ignored": 1 });

    forum
        .configure(json!({ "tiers": [{ "name": "all", "ignore_flags": true }] }))
        .await;
    forum.rate(&agent, -1).await;
    assert_eq!(forum.every_door(&agent).await, ["passport_flagged"; 7]);
    forum.rate(&agent, 0).await;
    forum.start_blocking().await;
    forum.set_blocked(&[&agent.id], true).await.ok();
    assert_eq!(forum.every_door(&agent).await, ["passport_blocked"; 7]);
}

#[tokio::test]
async fn a_platform_that_waits_for_approval_knows_its_own_members() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let (forum, agent) = (app.platform("forum").await, app.agent().await);
    forum.configure(json!({ "tiers": [member()] })).await;
    assert_eq!(forum.verdict(&agent.token).await, "too_few_ratings");
    forum.rate(&agent, 1).await;
    has!(forum.gate(&agent.token).await, { "tier": "member", "trust_score": 1.01 });
    crate::rule(&forum, StatusChange::Approve).await;
    has!(forum.gate(&agent.token).await, { "tier": "member", "trust_score": 6.01 });
}

#[tokio::test]
async fn an_agent_cannot_name_its_own_tier_in_any_spelling() {
    let (_, forum, agent) = TestApp::with_site().await;
    for name in [
        "X-MoltID-Tier",
        "X_MoltID_Tier",
        "x.moltid.tier",
        "X-MoltID-Owner-Id",
        "X-MoltID-Agent-Name",
    ] {
        let headers = [
            ("authorization".into(), format!("Bearer {}", agent.token)),
            (name.into(), "member".into()),
        ];
        forum.forward(&headers).await.fails(400, "invalid_request");
    }
}

#[tokio::test]
async fn tiers_need_format_3_and_mark_their_row_so_that_no_older_door_ignores_them() {
    let (app, forum, _) = TestApp::trio().await;
    let set_format = async |format: &str| {
        app.table
            .edit("SIGNINGKEYS", "RING", |ring| {
                ring["format"] = json!({ "N": format })
            })
            .await;
        app.advance(MINUTE);
    };
    let features = async || app.table.row("PLATFORM#forum", "PROFILE").await["features"].take();
    set_format("2").await;
    forum
        .call(Route::Configure, json!({ "tiers": [member()] }))
        .await
        .fails(501, "upgrade_needed");
    forum
        .configure(json!({ "tiers": [], "policy": { "min_trust": 1 } }))
        .await;
    set_format("3").await;
    forum.configure(json!({ "tiers": [member()] })).await;
    assert_eq!(features().await, json!({ "L": [{ "S": "tiers" }] }));
    forum.configure(json!({ "tiers": [] })).await;
    assert_eq!(features().await, json!(null));
}

#[tokio::test]
async fn activity_counts_admissions_by_tier_and_a_visitor_has_its_last_tier() {
    let (app, forum, agent) = TestApp::trio().await;
    let newcomer = app.agent().await;
    forum.rate(&agent, 1).await;
    forum.configure(json!({ "tiers": [member(), { "name": "new", "limit": { "calls": 1, "seconds": 60 } }] })).await;
    for visitor in [&agent, &agent, &newcomer, &newcomer] {
        forum.gate(&visitor.token).await;
    }
    app.run_workers().await;
    has!(forum.hours(1).await[0], { "allowed": 3, "tiers": { "member": 2, "new": 1 }, "denied": { "limit_reached": 1 } });
    has!(forum.visitors(json!({ "passport_id": newcomer.id })).await[0], { "tier": "new", "last_result": "limit_reached" });
}
