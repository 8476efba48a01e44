//! Changing the working key, and the statements that do it.

use moltid_tests::doors::thumbprint;
use moltid_tests::*;

#[tokio::test]
async fn the_passport_keeps_everything_and_the_old_key_gets_nothing() {
    let (app, forum, first) = TestApp::with_site().await;
    forum.rate(&first, 1).await;
    first.link(7).await;
    let code = first.connect(8).await;
    let open_challenge = first.answer().await;
    app.advance(MINUTE);
    let before = forum.gate(&first.token).await;
    has!(before, { "key_changed_at": null });

    let mut second = first.with_new_key();
    let changed = first.rotate_to(&second).await.ok();
    has!(changed, { "passport_id": first.id, "public_key": second.public_key, "key_changed_at": "2127-01-15T08:01:05Z" });
    first.assert_shut_out(&forum).await;
    app.post(Route::Solve, first.answer().await)
        .await
        .fails(403, "key_retired");
    app.post(Route::Solve, open_challenge)
        .await
        .fails(403, "key_retired");
    app.tell_bot(8, &code).await;
    let lookup = forum
        .call(Route::Lookup, json!({ "passport_id": first.id }))
        .await;
    has!(lookup.ok(), { "trust_score": before["trust_score"], "linked_accounts": { "telegram": "owner_7" }, "key_changed_at": changed["key_changed_at"] });

    second.solve().await;
    assert_eq!(forum.every_door(&second).await, ["allowed"; 7]);
    has!(second.status().await, { "key_changed_at": changed["key_changed_at"], "guardian": null });
    let published = app.get(&Route::AgentJwks.path_for(&first.id)).await.body;
    assert_eq!(published["keys"].as_array().unwrap().len(), 1);
    has!(published["keys"][0], { "kid": thumbprint(&second.key) });

    let third = second.rotated().await;
    second.assert_shut_out(&forum).await;
    second.challenge().await.fails(400, "passport_id_mismatch");
    assert_eq!(forum.every_door(&third).await, ["allowed"; 7]);
    let log = crate::audit(&app, &first).await;
    assert!(
        log.iter()
            .any(|line| line.starts_with("agent") && line.contains(&third.public_key)),
        "{log:?}"
    );
}

#[tokio::test]
async fn a_fault_in_a_statement_or_its_proof_is_named_and_changes_nothing() {
    let (app, _, agent) = TestApp::with_site().await;
    let new = agent.with_new_key();
    let stranger = agent.with_new_key();
    let with = |name: &str, value: Value| {
        let claims = json!({ "new_key": new.public_key, name: value });
        agent.statement(Route::RotateAgentKey, claims, Some(&new))
    };
    let with_proof = |proof: &Value| json!({ "statement": agent.rotation_request(&new)["statement"], "proof": proof });
    let claims = json!({ "new_key": new.public_key });
    let cases = [
        (
            with("aud", json!("https://other.example/v1/agent/rotate-key")),
            "aud",
        ),
        (
            with("aud", json!(app.public_url() + Route::Guardian.path())),
            "aud",
        ),
        (with("exp", json!(app.seconds() + 361)), "exp"),
        (with("exp", json!(app.seconds() - 61)), "exp"),
        (with("jti", Value::Null), "jti"),
        (with("sub", json!(app.unenrolled_agent().id)), "sub"),
        (
            agent.statement(Route::RotateAgentKey, json!({}), Some(&new)),
            "new_key",
        ),
        (stranger.rotation_request(&new), "statement is not signed"),
        (
            agent.statement(Route::RotateAgentKey, claims, Some(&stranger)),
            "proof is not signed",
        ),
        (
            with_proof(&agent.rotation_request(&new)["proof"]),
            "proof must have the same jti",
        ),
        (with_proof(&json!("a.b.c")), "proof"),
        (
            json!({ "statement": agent.token, "proof": agent.token }),
            "statement",
        ),
    ];
    let before = app.table.rows().await;
    for (body, words) in cases {
        app.post(Route::RotateAgentKey, body)
            .await
            .fails(401, "statement_invalid")
            .naming(words);
    }
    let small_order = "AQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=";
    for key in [json!("short"), json!(small_order), json!(7)] {
        app.post(Route::RotateAgentKey, with("new_key", key))
            .await
            .invalid("new_key");
    }
    assert_eq!(app.table.rows().await, before);
    app.post(
        Route::RotateAgentKey,
        with("exp", json!(app.seconds() + 360)),
    )
    .await
    .ok();
}

#[tokio::test]
async fn a_lost_answer_can_be_asked_for_again_but_a_statement_works_once() {
    let (app, _, first) = TestApp::with_site().await;
    let recovery = first.recovery_key().await;
    let mut second = first.with_new_key();
    let request = recovery.rotation_request(&second);
    let answer = app.post(Route::RotateAgentKey, request.clone()).await.ok();
    second.solve().await;
    app.advance(MINUTE);
    let before = app.table.rows().await;
    assert_eq!(
        app.post(Route::RotateAgentKey, request.clone()).await.ok(),
        answer
    );
    assert_eq!(first.rotate_to(&second).await.ok(), answer);
    assert_eq!(app.table.rows().await, before);
    second.rotated().await;
    app.post(Route::RotateAgentKey, request)
        .await
        .fails(401, "statement_invalid")
        .naming("jti");
}

#[tokio::test]
async fn one_key_has_one_passport_for_good() {
    let (app, _, first) = TestApp::with_site().await;
    let other = app.agent().await;
    let second = first.rotated().await;
    let third = second.rotated().await;
    for used in [&first, &second, &other] {
        third.rotate_to(used).await.fails(409, "key_in_use");
    }
    for used in [&first, &second, &third] {
        other.rotate_to(used).await.fails(409, "key_in_use");
    }

    // An old client derives the id from the key. Its challenge may be older than the change.
    let newcomer = app.unenrolled_agent();
    let answer = newcomer.answer().await;
    third.rotate_to(&newcomer).await.ok();
    app.post(Route::Solve, answer)
        .await
        .fails(409, "key_in_use")
        .naming(&first.id);
}

#[tokio::test]
async fn the_working_key_and_the_guardian_each_have_ten_changes_a_day() {
    let (app, _, mut agent) = TestApp::with_site().await;
    let recovery = agent.recovery_key().await;
    for _ in 0..10 {
        agent = agent.rotated().await;
    }
    agent
        .rotate_to(&agent.with_new_key())
        .await
        .fails(429, "rate_limited");
    for _ in 0..10 {
        agent = recovery.rotated().await;
    }
    recovery
        .rotate_to(&agent.with_new_key())
        .await
        .fails(429, "rate_limited");
    app.advance(16 * HOUR);
    agent.rotated().await;
    recovery.rotated().await;
}

#[tokio::test]
async fn only_the_guardian_acts_on_an_inactive_passport_and_it_stays_inactive() {
    let (_, forum, agent) = TestApp::with_site().await;
    let recovery = agent.recovery_key().await;
    let mut new = agent.with_new_key();
    crate::set_active(&agent, false).await;
    agent.rotate_to(&new).await.fails(403, "passport_inactive");
    agent
        .set_guardian(Value::Null)
        .await
        .fails(403, "passport_inactive");
    recovery.rotate_to(&new).await.ok();
    assert_eq!(
        forum.every_door(&new.with_token(&agent.token)).await[3..],
        ["passport_inactive"; 4]
    );
    crate::set_active(&agent, true).await;
    new.solve().await;
}

#[tokio::test]
async fn format_1_changes_no_key_and_no_guardian() {
    let (app, _, agent) = TestApp::with_site().await;
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["format"] = json!({ "N": "1" })
        })
        .await;
    let before = app.table.rows().await;
    let new = agent.with_new_key();
    agent.rotate_to(&new).await.fails(501, "upgrade_needed");
    app.post(Route::Guardian, agent.guardian_request(&new))
        .await
        .fails(501, "upgrade_needed");
    assert_eq!(app.table.rows().await, before);
}
