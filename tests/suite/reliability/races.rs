//! 50 callers over two instances on one table, who have all read before any of them writes.

use std::collections::BTreeMap;

use futures_util::future::join_all;
use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::*;

const CALLERS: usize = 50;

async fn race<T>(app: &TestApp, call: impl AsyncFn(TestApp, usize) -> T) -> Vec<T> {
    let instances = [app.another().await, app.another().await];
    let callers = (0..CALLERS).map(|n| call(instances[n % 2].clone(), n));
    app.overlap(callers).await
}

fn codes(replies: &[Reply]) -> Vec<(&str, usize)> {
    let mut counts = BTreeMap::new();
    replies
        .iter()
        .for_each(|reply| *counts.entry(reply.code()).or_default() += 1);
    counts.into_iter().collect()
}

async fn agents(app: &TestApp) -> Vec<Agent> {
    join_all((0..CALLERS).map(|_| app.agent())).await
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_challenge_gives_one_token() {
    let (app, forum, agent) = TestApp::trio().await;
    let answer = agent.answer().await;
    assert_eq!(
        codes(
            &race(&app, async |app, _| app
                .post(Route::Solve, answer.clone())
                .await)
            .await
        ),
        [("challenge_used", 49), ("ok", 1)]
    );
    has!(forum.gate(&agent.token).await, { "challenge_count": 2 });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn racing_first_solves_make_one_passport_and_all_count() {
    let (app, forum, _) = TestApp::trio().await;
    let agent = app.unenrolled_agent();
    let answers = join_all((0..CALLERS).map(|_| agent.answer())).await;
    let solve = async |app: TestApp, n: usize| app.post(Route::Solve, answers[n].clone()).await;
    assert_eq!(codes(&race(&app, solve).await), [("ok", 50)]);
    has!(forum.call(Route::Lookup, json!({ "passport_id": agent.id })).await.ok(), { "challenge_count": 50, "trust_score": 1.1 });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_code_gives_one_key() {
    let app = TestApp::new().await;
    app.ask_for_code("forum", "a@example.com").await.ok();
    assert_eq!(
        codes(
            &race(&app, async |app, _| app
                .confirm("forum", app.last_code())
                .await)
            .await
        ),
        [("ok", 1), ("otp_not_found", 49)]
    );
    app.post(
        Route::RequestOtp,
        json!({ "name": "forum", "contact_email": "a@example.com", "recover": true }),
    )
    .await
    .ok();
    assert_eq!(
        codes(
            &race(&app, async |app, _| app
                .confirm("forum", app.last_code())
                .await)
            .await
        ),
        [("ok", 1), ("otp_incorrect", 49)]
    );
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn wrong_codes_get_three_guesses_between_them() {
    let app = TestApp::new().await;
    app.ask_for_code("forum", "a@example.com").await.ok();
    assert_eq!(
        codes(
            &race(&app, async |app, _| app
                .confirm("forum", app.wrong_code())
                .await)
            .await
        ),
        [("otp_incorrect", 3), ("otp_locked", 47)]
    );
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_mailbox_gets_three_mails_and_a_source_twenty() {
    let app = TestApp::new().await;
    assert_eq!(
        codes(
            &race(&app, async |app, n| app
                .ask_for_code(&format!("a{n}"), "a@example.com")
                .await)
            .await
        ),
        [("ok", 3), ("rate_limited", 47)]
    );
    race(&app, async |app, n| {
        app.ask_for_code(&format!("b{n}"), &format!("b{n}@example.com"))
            .await
    })
    .await;
    assert_eq!(app.mail().len(), 20);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_mailbox_gets_a_name() {
    let app = TestApp::new().await;
    assert_eq!(
        codes(
            &race(&app, async |app, n| app
                .ask_for_code("forum", &format!("a{n}@example.com"))
                .await)
            .await
        ),
        [("name_taken", 49), ("ok", 1)]
    );
    app.confirm("forum", app.last_code()).await.ok();
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_key_rotates_once() {
    let (app, forum, _) = TestApp::trio().await;
    assert_eq!(
        codes(
            &race(&app, async |app, _| forum
                .on(&app)
                .call(Route::RotateKey, json!({}))
                .await)
            .await
        ),
        [("invalid_api_key", 49), ("ok", 1)]
    );
}

#[tokio::test]
async fn a_rotation_that_is_overtaken_fails() {
    let (app, forum, _) = TestApp::trio().await;
    let slow = forum.on(&app.another().await);
    let (release, arrival) = slow.app.proxy.hold("TransactWriteItems");
    let overtake = async {
        arrival.await.unwrap();
        forum.call(Route::RotateKey, json!({})).await.ok();
        drop(release);
    };
    let (late, ()) = tokio::join!(slow.call(Route::RotateKey, json!({})), overtake);
    late.fails(401, "invalid_api_key");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_heartbeat_is_credited() {
    let (app, _, agent) = TestApp::trio().await;
    let beats = race(&app, async |app, _| {
        agent.on(&app).call(Route::Heartbeat).await.ok()
    })
    .await;
    assert_eq!(
        beats.iter().filter(|beat| beat["credited"] == true).count(),
        1
    );
    has!(agent.status().await, { "trust_score": 1.11 });
}

#[tokio::test]
async fn a_heartbeat_that_is_overtaken_is_not_credited() {
    let (app, _, agent) = TestApp::trio().await;
    let slow = agent.on(&app.another().await);
    let (release, arrival) = slow.app.proxy.hold("UpdateItem");
    let overtake = async {
        arrival.await.unwrap();
        has!(agent.call(Route::Heartbeat).await.ok(), { "credited": true });
        drop(release);
    };
    let (late, ()) = tokio::join!(slow.call(Route::Heartbeat), overtake);
    has!(late.ok(), { "credited": false });
    has!(agent.status().await, { "trust_score": 1.11 });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn ratings_against_each_other_and_against_solves_add_up() {
    let (app, forum, agent) = TestApp::trio().await;
    let mut platforms = vec![forum];
    for n in 1..5 {
        platforms.push(app.platform(&format!("site{n}")).await);
    }
    let answers = join_all((0..CALLERS).map(|_| agent.answer())).await;
    race(&app, async |app, n| match platforms.get(n % 6) {
        Some(platform) => platform.on(&app).rate(&agent, (n / 6 % 3) as i64 - 1).await,
        None => app.post(Route::Solve, answers[n].clone()).await.ok(),
    })
    .await;
    app.assert_counts_match_rows().await;
    for platform in &platforms {
        platform.rate(&agent, 1).await;
    }
    has!(agent.status().await, { "valid": true, "trust_score": 26.09 });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn no_rating_that_races_a_suspension_goes_on_counting() {
    let (app, forum, _) = TestApp::trio().await;
    let agents = agents(&app).await;
    let rate = async |app: TestApp, n: usize| {
        let flag = json!({ "passport_id": agents[n].id, "rating": -1 });
        match n {
            25 => crate::rule(&forum.on(&app), StatusChange::Suspend).await,
            _ => assert!(matches!(
                forum.on(&app).call(Route::Attest, flag).await.code(),
                "ok" | "platform_suspended"
            )),
        }
    };
    race(&app, rate).await;
    for agent in &agents {
        has!(agent.status().await, { "valid": true });
    }
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn a_rating_that_read_before_a_suspension_cannot_land_after_its_sweep() {
    let (app, forum, agent) = TestApp::trio().await;
    let flag = json!({ "api_key": forum.key, "passport_id": agent.id, "rating": -1 });
    let suspend = crate::rule(&forum, StatusChange::Suspend);
    let (late, ..) = crate::interrupted(&app, (Route::Attest, flag), suspend).await;
    late.fails(403, "platform_suspended");
    has!(agent.status().await, { "valid": true });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_telegram_account_fills_three_places() {
    let app = TestApp::new().await;
    let agents = agents(&app).await;
    let link_codes = join_all(agents.iter().map(|agent| agent.connect(7))).await;
    race(&app, async |app, n| app.tell_bot(7, &link_codes[n]).await).await;
    let links = join_all(agents.iter().map(|agent| agent.call(Route::TelegramVerify))).await;
    let verified = links
        .iter()
        .filter(|link| link.ok()["status"] == "verified");
    assert_eq!(verified.count(), 3);
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn once_a_revoke_a_flag_or_a_ban_is_acknowledged_no_later_gate_call_allows() {
    let (app, forum, _) = TestApp::trio().await;
    let warm = forum.on(&app.another().await);
    let denials = [
        "token_revoked",
        "passport_flagged",
        "token_revoked",
        "passport_inactive",
    ];
    for (blow, denial) in denials.into_iter().enumerate() {
        let agent = app.agent().await;
        assert_eq!(warm.verdict(&agent.token).await, "allowed");
        let strike = async {
            match blow {
                0 => drop(forum.revoke(&agent.token).await.ok()),
                1 => drop(forum.rate(&agent, -1).await),
                2 => drop(agent.call(Route::RevokeTokens).await.ok()),
                _ => crate::set_active(&agent, false).await,
            }
            warm.verdict(&agent.token).await
        };
        let slow_call = warm.verdict(&agent.token);
        let (began_before, began_after) = warm.app.during_read(0, slow_call, strike).await;
        assert_eq!([began_before, began_after], ["allowed", denial]);
        // The slow call's old rows came last, and must not have been kept.
        assert_eq!(warm.verdict(&agent.token).await, denial);
    }
}

#[tokio::test]
async fn a_write_whose_answer_was_lost_is_recognised_after_a_ban_that_did_not_read_it() {
    use moltid_tests::proxy::Fault;
    let (app, _, agent) = TestApp::trio().await;
    // The ban reads the passport, and its write is then held back until the heartbeat's has landed.
    let operator = app.another().await;
    let beating = app.another().await;
    let (release_ban, ban_was_sent) = operator.proxy.hold("TransactWriteItems");
    let banned = agent.on(&operator);
    let ban = tokio::spawn(async move { crate::set_active(&banned, false).await });
    ban_was_sent.await.unwrap();
    let (lose_answer, beat_landed) = beating.proxy.hold_answer("UpdateItem");
    beating
        .proxy
        .plan(|n, _| (n == 1).then_some(Fault::FailAfter));
    let beater = agent.on(&beating);
    let beat = tokio::spawn(async move { beater.call(Route::Heartbeat).await });
    beat_landed.await.unwrap();
    drop(release_ban);
    ban.await.unwrap();
    drop(lose_answer);
    has!(beat.await.unwrap().ok(), { "credited": true });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn one_assertion_gives_one_token() {
    let (app, forum, agent) = TestApp::with_site().await;
    let assertion = agent.assertion(&forum, json!({}));
    let replies = race(&app, async |app, _| {
        forum.on(&app).redeem(&assertion, json!({})).await
    })
    .await;
    assert_eq!(codes(&replies), [("invalid_client", 49), ("ok", 1)]);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn racing_new_keys_stop_at_twenty_and_none_is_lost() {
    let (app, forum, _) = TestApp::trio().await;
    let create = async |app: TestApp, n| {
        forum
            .on(&app)
            .call(
                Route::CreateKey,
                json!({ "name": format!("k{n}"), "role": "gate" }),
            )
            .await
    };
    let replies = race(&app, create).await;
    assert_eq!(codes(&replies), [("invalid_request", 31), ("ok", 19)]);
    for reply in replies.iter().filter(|reply| reply.status == 201) {
        assert!(
            forum
                .with_key(&reply.created()["api_key"].text())
                .key_works()
                .await
        );
    }
}

#[tokio::test]
async fn an_assertion_that_is_overtaken_gives_no_second_token() {
    let (app, forum, agent) = TestApp::with_site().await;
    let assertion = agent.assertion(&forum, json!({}));
    let slow = forum.on(&app.another().await);
    let (release, arrival) = slow.app.proxy.hold("UpdateItem");
    let overtake = async {
        arrival.await.unwrap();
        assert_eq!(forum.redeem(&assertion, json!({})).await.status, 200);
        drop(release);
    };
    let (late, ()) = tokio::join!(slow.redeem(&assertion, json!({})), overtake);
    late.fails(401, "invalid_client");
}
