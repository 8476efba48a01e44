//! Joining an account, and what the account can do with its agents.

use moltid_tests::*;

#[tokio::test]
async fn a_code_ends_with_its_uses_its_time_and_the_next_code() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    let code =
        async |fields| acme.call(Route::NewJoinCode, fields).await.created()["join_code"].text();
    let refused = async |code: &str| {
        app.agent()
            .await
            .join(code)
            .await
            .fails(401, "join_code_invalid");
    };
    let once = code(json!({ "uses": 1 })).await;
    let agent = app.agent().await;
    has!(agent.join(&once).await.ok(), { "platform_id": "acme", "name": "scout", "owner": null });
    refused(&once).await;

    let brief = code(json!({ "expires_in": 60 })).await;
    app.advance(MINUTE);
    refused(&brief).await;
    let replaced = acme.join_code().await;
    acme.join_code().await;
    refused(&replaced).await;
    refused("nonsense").await;
    assert!(!acme.with_key(&replaced).key_works().await);
    has!(agent.join(&replaced).await.ok(), { "platform_id": "acme" });
    assert!(
        !json!(app.table.rows().await)
            .to_string()
            .contains(&replaced)
    );
}

#[tokio::test]
async fn a_guarded_passport_joins_only_by_its_recovery_key() {
    let (_, acme, agent) = TestApp::trio().await;
    let code = acme.join_code().await;
    let recovery = agent.recovery_key().await;
    agent.join(&code).await.fails(409, "guardian_set");
    recovery.join(&code).await.ok();
    agent.join(&code).await.ok();
    has!(acme.agents().await[0], { "passport_id": agent.id, "guardian": "key" });
}

#[tokio::test]
async fn a_paused_agent_can_do_nothing_and_its_guardian_can_still_act() {
    let (app, forum, _) = TestApp::with_site().await;
    let acme = app.owner("acme", "example.com").await;
    let mut agent = acme.member().await;
    let recovery = agent.recovery_key().await;
    let answer = agent.answer().await;
    has!(acme.update_agent(&agent, json!({ "paused": true })).await.ok(), { "changed": 1 });

    assert_eq!(forum.verdict(&agent.token).await, "token_revoked");
    assert_eq!(
        app.post(Route::Solve, answer).await.code(),
        "passport_inactive"
    );
    assert_eq!(
        agent.rotate_to(&agent.with_new_key()).await.code(),
        "passport_inactive"
    );
    agent = agent.with_new_key();
    recovery.rotate_to(&agent).await.ok();

    acme.update_agent(&agent, json!({ "paused": false }))
        .await
        .ok();
    agent.solve().await;
    has!(forum.gate(&agent.token).await, { "allowed": true, "name": "scout" });
}

#[tokio::test]
async fn a_moderator_can_stop_agents_and_only_an_admin_can_do_the_rest() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    let agent = acme.member().await;
    let moderator = acme.named_key("mod", "moderate").await;
    moderator
        .update_agent(&agent, json!({ "paused": true }))
        .await
        .ok();
    moderator.set_all_paused(true).await.ok();
    for change in [
        json!({ "paused": false }),
        json!({ "name": "x" }),
        json!({ "release": true }),
    ] {
        assert_eq!(moderator.update_agent(&agent, change).await.status, 403);
    }
    assert_eq!(moderator.set_all_paused(false).await.status, 403);
}

#[tokio::test]
async fn an_update_with_a_strangers_passport_or_a_bad_field_changes_nothing() {
    let (app, acme, stranger) = TestApp::trio().await;
    let agent = acme.member().await;
    let before = app.table.rows().await;
    let both = json!({ "passport_ids": [agent.id, stranger.id], "paused": true });
    acme.call(Route::UpdateAgents, both)
        .await
        .fails(404, "passport_not_found");
    for name in ["Has Space", "9lives", &"x".repeat(41), "a\r\nX-Evil: 1"] {
        acme.update_agent(&agent, json!({ "name": name }))
            .await
            .invalid("name");
    }
    for change in [
        json!({}),
        json!({ "paused": true, "release": true }),
        json!({ "all_paused": true }),
    ] {
        assert_eq!(acme.update_agent(&agent, change).await.status, 400);
    }
    let misspelled = json!({ "passport_ids": [agent.id] });
    acme.call(Route::OwnedAgents, misspelled)
        .await
        .invalid("passport_ids");
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn the_list_pages_through_every_agent_once() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    let mut ids = Vec::new();
    for _ in 0..5 {
        ids.push(acme.member().await.id);
    }
    ids.sort();
    let mut listed = Vec::new();
    let mut cursor = Value::Null;
    for _ in 0..3 {
        let mut page = acme
            .call(Route::OwnedAgents, json!({ "limit": 2, "cursor": cursor }))
            .await
            .ok();
        listed.extend(
            page["agents"]
                .as_array()
                .unwrap()
                .iter()
                .map(|agent| agent["passport_id"].text()),
        );
        cursor = page["next_cursor"].take();
    }
    assert_eq!((listed, cursor), (ids, Value::Null));
}

#[tokio::test]
async fn a_full_account_takes_another_agent_only_after_a_release() {
    let (app, acme, newcomer) = TestApp::trio().await;
    let member = acme.member().await;
    let is_fleet = |row: &&Value| row["agents"].is_object();
    let mut fleet = app
        .table
        .rows()
        .await
        .iter()
        .find(is_fleet)
        .unwrap()
        .clone();
    fleet["agents"] = json!({ "N": "10000" });
    app.table.call("PutItem", json!({ "Item": fleet })).await;
    let code = acme.join_code().await;
    assert_eq!(newcomer.join(&code).await.code(), "owner_full");
    acme.update_agent(&member, json!({ "release": true }))
        .await
        .ok();
    newcomer.join(&code).await.ok();
}
