//! What the doors make of an owner, and what that costs.

use moltid_tests::cost::measure;
use moltid_tests::doors::jwt_part;
use moltid_tests::*;

async fn owned_agent() -> (TestApp, Platform, Platform, Agent) {
    let (app, forum, _) = TestApp::with_site().await;
    let acme = app.owner("acme", "example.com").await;
    let agent = acme.member().await;
    (app, forum, acme, agent)
}

#[tokio::test]
async fn every_door_names_the_owner_and_only_while_the_proof_stands() {
    let (_, forum, acme, agent) = owned_agent().await;
    let named = json!({ "name": "scout", "owner": { "id": "domain:example.com", "name": "example.com", "age_days": 0 } });
    let unnamed = json!({ "name": null, "owner": null });
    for (fields, id, name) in [
        (named, Some("domain:example.com"), "scout"),
        (unnamed, None, "-"),
    ] {
        assert_has(&forum.gate(&agent.token).await, fields.clone());
        assert_has(&forum.look_up(&agent).await, fields.clone());
        assert_has(&agent.status().await, fields.clone());
        assert_has(&forum.introspect(&agent.token).await.body, fields);
        let forwarded = forum.forward_token(&agent.token).await;
        assert_eq!(forwarded.header("x-moltid-owner-id"), id.unwrap_or("-"));
        assert_eq!(forwarded.header("x-moltid-agent-name"), name);
        let issued = forum
            .redeem(&agent.assertion(&forum, json!({})), json!({}))
            .await;
        has!(jwt_part(&issued.body["access_token"].text(), 1), { "owner_id": id });
        acme.call(Route::Prove, json!({ "remove": true }))
            .await
            .ok();
    }
}

#[tokio::test]
async fn a_door_takes_one_round_trip_for_an_agent_that_it_has_seen_and_at_most_three_for_another() {
    let (app, forum, acme, agent) = owned_agent().await;
    forum.set_owner_blocked("example.org", true).await.ok();
    app.advance(5 * SECOND);
    let round_trips =
        async |agent: &Agent| measure(&app, forum.ask(&agent.token, json!({}))).await[0];
    assert_eq!(
        [round_trips(&agent).await, round_trips(&agent).await],
        [3, 1]
    );
    assert_eq!(round_trips(&app.agent().await).await, 1);

    // One row, however many agents there are.
    let before = app.table.rows().await;
    acme.set_all_paused(true).await.ok();
    let is_passport = |row: &Value| row["pk"]["S"].text().starts_with("PASSPORT#");
    assert!(
        app.table
            .rows()
            .await
            .iter()
            .filter(|row| is_passport(row))
            .all(|row| before.contains(row))
    );
    assert_eq!(forum.verdict(&agent.token).await, "passport_inactive");
}

#[tokio::test]
async fn a_tier_can_want_an_old_owner_and_limit_its_agents_together() {
    let (app, forum, acme, mut first) = owned_agent().await;
    let limit = json!({ "calls": 3, "seconds": 3_600 });
    let tier =
        json!({ "name": "owned", "when": { "min_owner_age_days": 30 }, "owner_limit": limit });
    forum.configure(json!({ "tiers": [tier] })).await;
    assert_eq!(forum.verdict(&first.token).await, "owner_required");

    app.advance(30 * DAY);
    first.solve().await;
    let second = acme.member().await;
    let mut verdicts = Vec::new();
    for agent in [&first, &second, &first, &second, &app.agent().await] {
        verdicts.push(forum.verdict(&agent.token).await);
    }
    assert_eq!(
        verdicts,
        [
            "allowed",
            "allowed",
            "allowed",
            "limit_reached",
            "owner_required"
        ]
    );
}

#[tokio::test]
async fn visitors_name_their_owner_and_can_be_found_by_it() {
    let (app, forum, _, agent) = owned_agent().await;
    forum.gate(&agent.token).await;
    forum.gate(&app.agent().await.token).await;
    app.run_workers().await;
    let owned = forum
        .visitors(json!({ "owner_id": "domain:example.com" }))
        .await;
    assert_eq!(owned.len(), 1);
    has!(owned[0], { "passport_id": agent.id, "name": "scout" });
}
