//! The platform's and the agent's `flags`.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::*;

use crate::{audit, rule};

#[tokio::test]
async fn the_agent_and_other_platforms_read_the_public_reason_and_nothing_private() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let fields = json!({
        "passport_id": agent.id, "rating": -1, "public_reason": "Adverts", "reason": "a hunch", "metadata": { "n": 1 },
    });
    forum.call(Route::Attest, fields).await.created();
    shop.rate(&agent, 1).await;
    let mut flag = json!({ "platform_id": "forum", "public_reason": "Adverts", "flagged_at": START.to_string() });
    assert_eq!(
        shop.call(Route::Flags, json!({ "passport_id": agent.id }))
            .await
            .ok()["flags"],
        json!([flag])
    );
    flag["counted"] = true.into();
    assert_eq!(agent.flags().await, json!([flag]));
    assert!(
        audit(&app, &agent)
            .await
            .iter()
            .any(|entry| entry.ends_with("a hunch"))
    );

    app.advance(HOUR);
    forum.flag(&agent, "Scams").await;
    has!(agent.flags().await[0], { "public_reason": "Scams", "flagged_at": START.to_string() });
    forum.rate(&agent, 0).await;
    assert_eq!(agent.flags().await, json!([]));
    shop.call(
        Route::Flags,
        json!({ "passport_id": app.unenrolled_agent().id }),
    )
    .await
    .fails(404, "passport_not_found");
}

#[tokio::test]
async fn a_flag_that_does_not_count_has_no_reason_and_only_its_agent_sees_it() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    forum.flag(&agent, "Visit my site").await;
    rule(&forum, StatusChange::Suspend).await;
    has!(agent.flags().await[0], { "platform_id": "forum", "counted": false, "public_reason": null });
    assert_eq!(
        shop.call(Route::Flags, json!({ "passport_id": agent.id }))
            .await
            .ok()["flags"],
        json!([])
    );
}

#[tokio::test]
async fn a_private_reason_never_fails_a_rating_and_a_long_public_one_changes_nothing() {
    let (app, forum, agent) = TestApp::trio().await;
    let attest = |more: (&str, Value)| {
        forum.call(
            Route::Attest,
            json!({ "passport_id": agent.id, "rating": -1, more.0: more.1 }),
        )
    };
    let before = app.table.rows().await;
    for bad in [json!("é".repeat(501)), json!(["spam"])] {
        attest(("public_reason", bad))
            .await
            .invalid("public_reason");
    }
    assert_eq!(app.table.rows().await, before);
    attest(("public_reason", json!("é".repeat(500))))
        .await
        .created();
    for odd in [json!({ "a": 1 }), json!(null), json!("é".repeat(1_500))] {
        attest(("reason", odd)).await.created();
    }
    let kept = format!(" {}", "é".repeat(1_000));
    assert_eq!(
        audit(&app, &agent)
            .await
            .iter()
            .filter(|entry| entry.ends_with(&kept))
            .count(),
        1
    );
}

#[tokio::test]
async fn a_denial_says_where_to_appeal_and_nests_the_standing() {
    let app = TestApp::with(&[("SUPPORT_CONTACT", "help@example.com")]).await;
    let forum = app.platform("forum").await;
    let agent = app.agent().await;
    let admitted = forum.gate(&agent.token).await;
    let standing = json!({ "trust_score": 1.01, "age_days": 0, "trust_breakdown": admitted["trust_breakdown"] });
    let short = forum
        .ask(&agent.token, json!({ "min_trust": 50 }))
        .await
        .ok();
    has!(short, { "standing": standing, "trust_score": null, "appeal": null, "support_contact": null });

    forum.rate(&agent, -1).await;
    let appeal = format!("{}/v1/agent/appeal", app.url);
    let help = json!({ "standing": standing, "trust_score": null, "appeal": appeal, "support_contact": "help@example.com" });
    assert_has(&forum.gate(&agent.token).await, help.clone());
    assert_has(
        &forum.forward_token(&agent.token).await.body["data"],
        help.clone(),
    );
    assert_has(&forum.introspect(&agent.token).await.body, help.clone());
    assert_has(
        &forum
            .redeem(&agent.assertion(&forum, json!({})), json!({}))
            .await
            .body,
        help.clone(),
    );
    assert_has(&agent.status().await, help);

    forum.revoke(&agent.token).await.ok();
    has!(forum.gate(&agent.token).await, { "denial_code": "token_revoked", "standing": null });
}

#[tokio::test]
async fn flags_come_in_pages_among_other_ratings() {
    let (app, forum, agent) = TestApp::trio().await;
    for n in 0..6 {
        let key = app
            .dev("platform", json!({ "name": format!("site{n}") }))
            .await
            .created()["api_key"]
            .text();
        forum.with_key(&key).rate(&agent, [-1, 1][n % 2]).await;
    }
    let first = agent
        .call_with(Route::OwnFlags, json!({ "limit": 2 }))
        .await
        .ok();
    assert_eq!(
        (&first["flags"][1]["platform_id"], &first["next_cursor"]),
        (&json!("site2"), &json!("site2"))
    );
    let last = agent
        .call_with(Route::OwnFlags, json!({ "limit": 2, "cursor": "site2" }))
        .await
        .ok();
    assert_eq!(
        (&last["flags"][0]["platform_id"], &last["next_cursor"]),
        (&json!("site4"), &Value::Null)
    );
    agent
        .call_with(Route::OwnFlags, json!({ "limit": 101 }))
        .await
        .invalid("limit");
}
