//! A recovery key, a Telegram account, and the operator as the last resort.

use moltid_tests::binaries::{moltid, run};
use moltid_tests::*;

#[tokio::test]
async fn a_recovery_key_outranks_the_working_key() {
    let (app, forum, agent) = TestApp::with_site().await;
    app.post(Route::Guardian, agent.guardian_request(&agent))
        .await
        .fails(409, "key_in_use");
    let unproven = json!({ "public_key": app.unenrolled_agent().public_key });
    agent.set_guardian(unproven).await.invalid("proof");
    for wrong in [json!("key"), json!({}), json!([])] {
        agent.set_guardian(wrong).await.invalid("guardian");
    }

    let recovery = agent.recovery_key().await;
    has!(agent.status().await, { "guardian": "key" });
    agent
        .set_guardian(Value::Null)
        .await
        .fails(409, "guardian_set");
    app.post(
        Route::Guardian,
        agent.guardian_request(&app.unenrolled_agent()),
    )
    .await
    .fails(409, "guardian_set");
    agent.rotate_to(&recovery).await.fails(409, "key_in_use");
    recovery
        .challenge()
        .await
        .fails(400, "passport_id_mismatch");

    let other = app.agent().await;
    app.post(Route::Guardian, other.guardian_request(&recovery))
        .await
        .ok();

    let successor = recovery.recovery_key().await;
    recovery.assert_shut_out(&forum).await;
    has!(successor.set_guardian(Value::Null).await.ok(), { "guardian": null });
    successor.assert_shut_out(&forum).await;
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
}

#[tokio::test]
async fn a_guardians_statement_works_once_and_its_log_is_bounded() {
    let (app, _, agent) = TestApp::with_site().await;
    let recovery = agent.with_new_key();
    let naming = agent.guardian_request(&recovery);
    app.post(Route::Guardian, naming.clone()).await.ok();
    recovery.set_guardian(Value::Null).await.ok();
    app.post(Route::Guardian, naming)
        .await
        .fails(401, "statement_invalid")
        .naming("jti");
    for _ in 0..15 {
        agent
            .recovery_key()
            .await
            .set_guardian(Value::Null)
            .await
            .ok();
    }
    assert_eq!(crate::audit(&app, &agent).await.len(), 20);
}

#[tokio::test]
async fn a_telegram_guardian_is_the_linked_account_and_no_other_can_be_linked() {
    let (app, _, agent) = TestApp::with_site().await;
    let owner = json!({ "telegram": "owner_7" });
    agent
        .set_guardian(owner.clone())
        .await
        .fails(409, "link_mismatch");
    agent.link(8).await;
    agent
        .set_guardian(owner.clone())
        .await
        .fails(409, "link_mismatch");
    agent.link(7).await;
    let earlier_code = agent.connect(8).await;
    agent.set_guardian(owner).await.ok();
    assert!(app.tell_bot(8, &earlier_code).await.contains("guardian"));
    has!(agent.status().await, { "guardian": "telegram", "linked_accounts": { "telegram": "owner_7" } });
    assert!(
        app.tell_bot(7, "/agents")
            .await
            .contains(&format!("guardian of {:.8}", agent.id))
    );
}

#[tokio::test]
async fn the_bot_obeys_the_guardians_own_private_words_alone() {
    let (app, forum, agent) = TestApp::with_site().await;
    let lock = format!("/lock {:.8}", agent.id);
    agent.link(7).await;
    app.tell_bot(7, &lock).await;
    agent.guard_with(7).await;
    let changed = |name: &str, value: Value| {
        let mut update = update(7, &lock);
        update["message"][name] = value;
        update
    };
    for update in [
        update(8, &lock),
        update(7, &lock[..lock.len() - 1]),
        update(7, &format!("/start {}", &lock[1..])),
        changed("forward_origin", json!({ "type": "hidden_user" })),
        changed("chat", json!({ "id": -5, "type": "group" })),
        changed(
            "from",
            json!({ "id": 8, "is_bot": false, "username": "owner_7" }),
        ),
    ] {
        assert_eq!(
            app.post(Route::TelegramWebhook, update.clone())
                .await
                .status,
            200
        );
        assert_eq!(forum.verdict(&agent.token).await, "allowed", "{update}");
    }
    let renamed = changed("from", json!({ "id": 7, "is_bot": false }));
    app.post(Route::TelegramWebhook, renamed).await;
    agent.assert_shut_out(&forum).await;
}

#[tokio::test]
async fn a_locked_passport_waits_for_recover() {
    let (app, forum, agent) = TestApp::with_site().await;
    agent.guard_with(7).await;
    let tell = async |command: &str| app.tell_bot(7, &format!("{command} {}", agent.id)).await;
    let lock = update(7, &format!("/lock {}", agent.id));
    app.post(Route::TelegramWebhook, lock.clone()).await;
    agent.assert_shut_out(&forum).await;
    assert_eq!(forum.every_door(&agent).await[6], "passport_inactive");
    assert_eq!(
        app.get(&Route::AgentJwks.path_for(&agent.id)).await.body["keys"],
        json!([])
    );
    for command in ["/release", "/unlink"] {
        assert!(tell(command).await.contains("is locked"));
    }
    assert!(
        app.tell_bot(7, &agent.recover_line())
            .await
            .contains("has or had a passport")
    );

    let mut new = agent.with_new_key();
    for _ in 0..9 {
        app.tell_bot(7, &agent.with_new_key().recover_line()).await;
    }
    assert!(
        app.tell_bot(7, &new.recover_line())
            .await
            .contains("/recover again")
    );
    assert!(
        app.tell_bot(7, &agent.with_new_key().recover_line())
            .await
            .contains("10 times")
    );
    new.solve().await;
    // Telegram may deliver an update twice.
    app.post(Route::TelegramWebhook, lock).await;
    assert_eq!(forum.every_door(&new).await, ["allowed"; 7]);
    assert!(tell("/lock").await.starts_with("Locked"));
    new.assert_shut_out(&forum).await;
}

#[tokio::test]
async fn release_keeps_the_link_and_unlink_ends_both() {
    let (app, _, agent) = TestApp::with_site().await;
    for (command, link) in [("/release", json!("owner_7")), ("/unlink", Value::Null)] {
        agent.guard_with(7).await;
        app.tell_bot(7, &format!("{command} {}", agent.id)).await;
        let status = agent.status().await;
        has!(status, { "valid": true, "guardian": null });
        assert_eq!(status["linked_accounts"]["telegram"], link);
    }
}

#[tokio::test]
async fn a_key_named_without_proof_is_claimed_at_its_first_solve() {
    let (app, forum, agent) = TestApp::with_site().await;
    agent.guard_with(7).await;
    let mut bystander = app.unenrolled_agent();
    let as_passport = |key: &Agent| Agent {
        id: agent.id.clone(),
        ..key.clone()
    };
    app.tell_bot(7, &as_passport(&bystander).recover_line())
        .await;
    let answer = as_passport(&bystander).answer().await;
    bystander.solve().await;
    app.post(Route::Solve, answer)
        .await
        .fails(409, "key_in_use");
    assert_eq!(forum.verdict(&bystander.token).await, "allowed");

    let key = app.unenrolled_agent();
    let enrolment = key.answer().await;
    app.tell_bot(7, &as_passport(&key).recover_line()).await;
    as_passport(&key).solve().await;
    app.post(Route::Solve, enrolment)
        .await
        .fails(409, "key_in_use")
        .naming(&agent.id);
}

#[tokio::test]
async fn the_operator_replaces_the_key_and_removes_the_guardian() {
    let (app, forum, thief) = TestApp::with_site().await;
    let admin = async |arguments: &[&str]| {
        run(moltid(&["admin", "--endpoint", &app.proxy.url])
            .args(arguments)
            .args(["--reason", "stolen"])
            .env("MOLTID_TABLE", &app.world.settings.table))
        .await
    };
    let thiefs_guardian = thief.recovery_key().await;
    let mut owner = thief.with_new_key();
    let taken = app.agent().await.public_key;
    admin(&["passport", "set-key", &thief.id, &taken])
        .await
        .exits(3)
        .saying("passport");
    admin(&["passport", "set-key", &thief.id, &owner.public_key])
        .await
        .exits(0)
        .saying("run `moltid agent token`");
    thief.assert_shut_out(&forum).await;
    thiefs_guardian.assert_shut_out(&forum).await;
    owner.solve().await;
    has!(owner.status().await, { "valid": true, "guardian": null });
    let log = crate::audit(&app, &owner).await;
    assert!(
        log.iter()
            .any(|line| line.starts_with("operator") && line.ends_with("stolen")),
        "{log:?}"
    );

    owner.guard_with(7).await;
    admin(&["erase", "passport", &owner.id]).await.exits(0);
    has!(owner.status().await, { "valid": true, "guardian": null });
}

/// A passport whose Telegram guardian, user 7, has named a key that has yet to solve.
async fn recovered(agent: &Agent) -> Agent {
    agent.guard_with(7).await;
    let new = agent.with_new_key();
    agent.app.tell_bot(7, &new.recover_line()).await;
    new
}

#[tokio::test]
async fn a_key_named_without_proof_does_nothing_until_it_has_solved() {
    let (app, forum, agent) = TestApp::with_site().await;
    let mut new = recovered(&agent).await.with_token("none");
    let doors = forum.every_door(&new).await;
    assert_eq!(
        doors[3..6],
        ["signature_invalid", "signature_invalid", "invalid_client"]
    );
    has!(app.get(&Route::AgentJwks.path_for(&new.id)).await.body, { "keys": [] });
    new.rotate_to(&new.with_new_key())
        .await
        .fails(401, "statement_invalid")
        .naming("must solve a challenge first");

    new.solve().await;
    assert_eq!(forum.every_door(&new).await, ["allowed"; 7]);
}

#[tokio::test]
async fn a_passport_never_returns_to_a_key_that_it_did_not_claim() {
    let (app, _, agent) = TestApp::with_site().await;
    let first = recovered(&agent).await;
    let is_refused = async |key: &Agent| {
        let reply = app.tell_bot(7, &key.recover_line()).await;
        reply.contains("has or had a passport")
    };
    app.tell_bot(7, &format!("/lock {}", agent.id)).await;
    assert!(is_refused(&first).await);

    let mut second = agent.with_new_key();
    assert!(!is_refused(&second).await);
    assert!(is_refused(&first).await);
    second.solve().await;
    second.rotate_to(&first).await.fails(409, "key_in_use");
    app.tell_bot(7, &format!("/release {}", agent.id)).await;
    app.post(Route::Guardian, second.guardian_request(&first))
        .await
        .fails(409, "key_in_use");
}

#[tokio::test]
async fn no_passports_retired_key_can_become_a_guardian() {
    let (app, _, first) = TestApp::with_site().await;
    let second = first.rotated().await;
    let third = second.rotated().await;
    let other = app.agent().await;
    for (agent, retired) in [
        (&third, &first),
        (&third, &second),
        (&other, &first),
        (&other, &second),
    ] {
        app.post(Route::Guardian, agent.guardian_request(retired))
            .await
            .fails(409, "key_in_use")
            .naming("retired");
    }
    app.post(Route::Guardian, other.guardian_request(&third))
        .await
        .ok();
}
