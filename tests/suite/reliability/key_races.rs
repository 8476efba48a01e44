//! A key rotation that races another rotation, a solve or a thief. The proxy pauses a write to force each order.

use moltid_tests::*;

use crate::interrupted;

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn of_many_rotations_one_wins() {
    let (app, forum, agent) = TestApp::with_site().await;
    let instances = [
        agent.on(&app.another().await),
        agent.on(&app.another().await),
    ];
    let keys: Vec<_> = (0..20).map(|_| agent.with_new_key()).collect();
    let rotations = keys
        .iter()
        .enumerate()
        .map(|(n, key)| instances[n % 2].rotate_to(key));
    let replies = app.overlap(rotations).await;
    assert_eq!(
        replies.iter().filter(|reply| reply.status == 200).count(),
        1
    );
    for (mut key, reply) in keys.into_iter().zip(replies) {
        if reply.status == 200 {
            key.solve().await;
        } else {
            reply.fails(401, "statement_invalid");
            key.assert_shut_out(&forum).await;
        }
    }
}

#[tokio::test]
async fn two_passports_cannot_both_get_one_key() {
    let (app, _, agent) = TestApp::with_site().await;
    let other = app.agent().await;
    let mut key = app.unenrolled_agent();
    let rotation = (Route::RotateAgentKey, agent.rotation_request(&key));
    let (late, early, _) = interrupted(&app, rotation, other.rotate_to(&key)).await;
    early.ok();
    late.fails(409, "key_in_use");

    key = app.unenrolled_agent();
    let rotation = (Route::RotateAgentKey, agent.rotation_request(&key));
    interrupted(&app, rotation, key.solve())
        .await
        .0
        .fails(409, "key_in_use");

    key = app.unenrolled_agent();
    let enrolment = (Route::Solve, key.answer().await);
    interrupted(&app, enrolment, agent.rotate_to(&key))
        .await
        .0
        .fails(409, "key_in_use");
}

#[tokio::test]
async fn a_solve_that_races_a_rotation_leaves_no_live_token() {
    let (app, forum, first) = TestApp::with_site().await;
    let solve = (Route::Solve, first.answer().await);
    let (solved, mut second, _) = interrupted(&app, solve, first.rotated()).await;
    solved.fails(403, "key_retired");

    let rotation = (
        Route::RotateAgentKey,
        second.rotation_request(&second.with_new_key()),
    );
    interrupted(&app, rotation, second.solve()).await.0.ok();
    second.assert_shut_out(&forum).await;
}

#[tokio::test]
async fn a_thief_who_keeps_the_row_busy_does_not_make_the_guardian_try_again() {
    for act in ["rotate-key", "/recover", "/lock"] {
        let (app, forum, mut thief) = TestApp::with_site().await;
        let new = thief.with_new_key();
        let request = if act == "rotate-key" {
            (
                Route::RotateAgentKey,
                thief.recovery_key().await.rotation_request(&new),
            )
        } else {
            thief.guard_with(7).await;
            let line = if act == "/lock" {
                format!("/lock {}", thief.id)
            } else {
                new.recover_line()
            };
            (Route::TelegramWebhook, update(7, &line))
        };
        let churn = async {
            thief.call(Route::RevokeTokens).await.ok();
            thief.solve().await;
        };
        let (reply, (), writes) = interrupted(&app, request, churn).await;
        assert_eq!((reply.status, writes), (200, 1), "{act}");
        thief.assert_shut_out(&forum).await;
    }
}

#[tokio::test]
async fn the_guardian_wins_whichever_rotation_lands_first() {
    let (app, forum, thief) = TestApp::with_site().await;
    let recovery = thief.recovery_key().await;
    let mut owner = thief.with_new_key();
    let rescue = (Route::RotateAgentKey, recovery.rotation_request(&owner));
    let (rescued, thiefs_new_key, _) = interrupted(&app, rescue, thief.rotated()).await;
    rescued.ok();
    thiefs_new_key.assert_shut_out(&forum).await;
    owner.solve().await;

    let theft = (
        Route::RotateAgentKey,
        owner.rotation_request(&owner.with_new_key()),
    );
    let (stolen, owner, _) = interrupted(&app, theft, recovery.rotated()).await;
    stolen.fails(401, "statement_invalid");
    assert_eq!(forum.every_door(&owner).await, ["allowed"; 7]);
}

#[tokio::test]
async fn a_repeat_that_meets_its_own_first_try_is_a_success() {
    let (app, _, agent) = TestApp::with_site().await;
    let request = agent.rotation_request(&agent.with_new_key());
    let slow = app.another().await;
    let (release, arrival) = slow.proxy.hold_answer("BatchGetItem");
    let (repeat, first) = tokio::join!(slow.post(Route::RotateAgentKey, request.clone()), async {
        arrival.await.unwrap();
        let first = app.post(Route::RotateAgentKey, request.clone()).await;
        drop(release);
        first
    });
    assert_eq!(repeat.ok(), first.ok());
}
