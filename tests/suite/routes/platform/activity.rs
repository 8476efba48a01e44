//! `activity` and `visitors`, from the doors' own log lines.

use moltid_functions::sync::lock;
use moltid_shared::time::DateTime;
use moltid_tests::activity::{passport, visit};
use moltid_tests::*;

use crate::operator::admin::{admin, change};

fn ids(visitors: &[Value]) -> Vec<String> {
    visitors
        .iter()
        .map(|visitor| visitor["passport_id"].text())
        .collect()
}

#[tokio::test]
async fn each_door_but_lookup_counts_at_any_log_level_and_for_its_own_platform() {
    let app = TestApp::with(&[
        ("PUBLIC_URL", "https://id.example.com"),
        ("LOG_LEVEL", "error"),
    ])
    .await;
    let (forum, shop, agent) = (
        app.platform("forum").await,
        app.platform("shop").await,
        app.agent().await,
    );
    forum.configure(json!({ "origins": [doors::SITE] })).await;
    forum.every_door(&agent).await;
    forum
        .configure(json!({ "policy": { "min_age_days": 1 } }))
        .await;
    forum.every_door(&agent).await;
    assert!(!forum.with_key(&format!("{}x", forum.key)).key_works().await);
    app.run_workers().await;

    let hours = forum.hours(2).await;
    has!(hours[0], { "start": "2127-01-15T07:00:00Z", "allowed": 0, "denied": {}, "new_visitors": 0 });
    assert_eq!(
        hours[1],
        json!({ "start": "2127-01-15T08:00:00Z", "allowed": 6, "denied": { "too_young": 6 }, "tiers": {}, "new_visitors": 1 })
    );
    let expected = json!({
        "passport_id": agent.id, "first_seen": "2127-01-15T08:00:05Z", "last_seen": "2127-01-15T08:00:10Z",
        "allowed": 6, "denied": 6, "last_result": "too_young", "blocked": false,
    });
    assert_eq!(forum.visitors(json!({})).await, [expected]);
    assert_eq!(lock(&app.world.log).len(), 12);
    has!(shop.hours(1).await[0], { "allowed": 0, "denied": {} });
    assert!(
        shop.visitors(json!({ "passport_id": agent.id }))
            .await
            .is_empty()
    );
    assert_eq!(
        forum.call(Route::Activity, json!({})).await.ok()["hours"]
            .as_array()
            .unwrap()
            .len(),
        24
    );
}

#[tokio::test]
async fn a_call_with_a_bad_credential_is_counted_and_makes_no_visitor() {
    let (app, forum, agent) = TestApp::with_site().await;
    app.platform("shop").await;
    let revoked = agent.scoped("forum").await;
    forum.revoke(&revoked).await.ok();
    let forged_line = "\"}\n{\"route\":\"/v1/platform/verify\",\"platform\":\"forum\"}";
    for token in [forged_line, &agent.scoped("shop").await, &revoked] {
        forum.gate(token).await;
    }
    let headers = app.unenrolled_agent().signed().headers();
    forum.ask_signed(doors::PAGE, &headers, json!({})).await;
    forum
        .ask(&agent.token, json!({ "require_signature": true }))
        .await
        .ok();
    app.run_workers().await;
    let denied = json!({ "token_invalid": 1, "wrong_audience": 1, "token_revoked": 1, "signature_invalid": 1, "signature_required": 1 });
    assert_eq!(
        forum.hours(1).await[0],
        json!({ "start": "2127-01-15T08:00:00Z", "allowed": 0, "denied": denied, "tiers": {}, "new_visitors": 0 })
    );
    assert!(forum.visitors(json!({})).await.is_empty());
}

#[tokio::test]
async fn visitors_come_newest_first_in_either_order_and_from_a_time_on() {
    let (app, forum, _) = TestApp::trio().await;
    let at = |minute: usize| START + MINUTE * minute as u32;
    let firsts = (0..7).map(|n| visit("forum", &passport(n), "allowed", at(n)));
    app.deliver(&Vec::from_iter(firsts)).await.unwrap();
    app.deliver(&[visit("forum", &passport(2), "too_young", at(9))])
        .await
        .unwrap();
    app.advance(10 * MINUTE);
    for (request, expected) in [
        (json!({ "limit": 2 }), vec![2, 6, 5, 4, 3, 1, 0]),
        (
            json!({ "order": "first_seen", "limit": 7 }),
            vec![6, 5, 4, 3, 2, 1, 0],
        ),
        (
            json!({ "since": DateTime(at(5)), "limit": 1 }),
            vec![2, 6, 5],
        ),
        (
            json!({ "order": "first_seen", "since": "2127-01-15T09:05:00+01:00" }),
            vec![6, 5],
        ),
        (json!({ "passport_id": passport(3) }), vec![3]),
        (
            json!({ "passport_id": passport(3), "since": DateTime(at(4)) }),
            vec![],
        ),
    ] {
        let expected = Vec::from_iter(expected.into_iter().map(passport));
        assert_eq!(
            ids(&forum.visitors(request.clone()).await),
            expected,
            "{request}"
        );
    }
    has!(forum.call(Route::Visitors, json!({ "limit": 7 })).await.ok(), { "next_cursor": null });
}

#[tokio::test]
async fn a_visitor_is_kept_for_30_days_after_its_last_visit_and_then_starts_again() {
    let (app, forum, _) = TestApp::trio().await;
    let come_after = async |wait| {
        app.advance(wait);
        let now = app.service().now();
        app.deliver(&[visit("forum", &passport(1), "allowed", now)])
            .await
            .unwrap();
        app.table.drop_expired(now).await;
    };
    let in_each_order = async || {
        let by_first = forum.visitors(json!({ "order": "first_seen" })).await;
        assert_eq!(forum.visitors(json!({})).await, by_first);
        by_first
    };
    for wait in [SECOND, 29 * DAY, 29 * DAY] {
        come_after(wait).await;
    }
    app.advance(30 * DAY - SECOND);
    has!(in_each_order().await[0], { "first_seen": "2127-01-15T08:00:01Z", "allowed": 3 });
    app.advance(SECOND);
    assert!(in_each_order().await.is_empty());

    come_after(SECOND).await;
    let [returned] = in_each_order().await.try_into().unwrap();
    has!(returned, { "first_seen": DateTime(app.service().now()), "allowed": 1 });
    has!(forum.hours(1).await[0], { "new_visitors": 1 });
    app.advance(32 * DAY);
    app.table.drop_expired(app.service().now()).await;
    let rows = json!(app.table.rows().await).to_string();
    assert!(
        ["VISITORS#", "ACTIVITY#", "LINES#"]
            .iter()
            .all(|kind| !rows.contains(kind)),
        "{rows}"
    );
}

#[tokio::test]
async fn a_visitor_shows_the_callers_own_rating_and_block() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.gate(&agent.token).await;
    app.run_workers().await;
    app.platform("shop").await.rate(&agent, -1).await;
    has!(forum.visitors(json!({})).await[0], { "rating": null, "blocked": false });
    forum.rate(&agent, 1).await;
    forum.set_blocked(&[&agent.id], true).await;
    has!(forum.visitors(json!({})).await[0], { "rating": 1, "blocked": true });
}

#[tokio::test]
async fn a_bad_field_is_named() {
    let (_, forum, _) = TestApp::trio().await;
    for (route, fields, naming) in [
        (
            Route::Activity,
            json!({ "hours": 0 }),
            "hours must be from 1 to 720",
        ),
        (
            Route::Activity,
            json!({ "hours": 721 }),
            "hours must be from 1 to 720",
        ),
        (
            Route::Visitors,
            json!({ "order": "oldest" }),
            "order must be last_seen or first_seen",
        ),
        (
            Route::Visitors,
            json!({ "since": "2127-01-15T08:00" }),
            "since must be a time",
        ),
        (
            Route::Visitors,
            json!({ "snice": "2127-01-15T08:00:00Z" }),
            "snice",
        ),
        (
            Route::Visitors,
            json!({ "cursor": passport(1) }),
            "cursor must be",
        ),
    ] {
        forum
            .call(route, fields)
            .await
            .fails(400, "invalid_request")
            .naming(naming);
    }
}

#[tokio::test]
async fn with_activity_off_no_one_is_logged_and_the_routes_say_so() {
    let app = TestApp::with(&[
        ("ACTIVITY", "off"),
        ("PUBLIC_URL", "https://id.example.com"),
    ])
    .await;
    let (forum, agent) = (app.platform("forum").await, app.agent().await);
    forum.every_door(&agent).await;
    assert!(
        lock(&app.world.log)
            .iter()
            .all(|line| !line.contains(&agent.id) && !line.contains("\"platform\""))
    );
    for route in [Route::Activity, Route::Visitors] {
        forum
            .call(route, json!({}))
            .await
            .fails(501, "activity_disabled");
    }
}

#[tokio::test]
async fn export_shows_visits_and_notes_and_erase_removes_them() {
    let (app, forum, agent) = TestApp::trio().await;
    let other = app.agent().await;
    for visitor in [&agent, &other] {
        forum.gate(&visitor.token).await;
        let block = json!({ "passport_ids": [visitor.id], "note": "A wave" });
        forum.call(Route::Block, block).await.ok();
    }
    app.run_workers().await;
    let exported = admin(&app, &["export", "passport", &agent.id]).await.json();
    has!(exported["visits"][0], { "platform": "forum", "passport_id": agent.id, "allowed": 1 });
    has!(exported["blocks"][0], { "note": "A wave" });

    change(&app, &["erase", "passport", &agent.id])
        .await
        .exits(0);
    let exported = admin(&app, &["export", "passport", &agent.id]).await.json();
    assert_eq!(exported["visits"], json!([]));
    has!(exported["blocks"][0], { "platform": "forum", "note": null });
    let exported = admin(&app, &["export", "platform", "forum"]).await.json();
    assert_eq!(ids(exported["visits"].as_array().unwrap()), [other.id]);
    has!(exported["activity"][0], { "allowed": 2 });

    change(&app, &["erase", "platform", "forum"]).await.exits(0);
    let rows = json!(app.table.rows().await).to_string();
    assert!(
        ["VISITORS#", "ACTIVITY#", "A wave"]
            .iter()
            .all(|text| !rows.contains(text)),
        "{rows}"
    );
}
