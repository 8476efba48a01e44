//! A pause and an owner's block that race each door, and joins that race each other and a guardian.

use futures_util::future::join_all;
use moltid_tests::*;

use crate::interrupted;

const DOMAIN: &str = "example.com";

/// The forum is on an instance of its own, whose doors have all seen the agent.
async fn warm_doors() -> (Platform, Platform, Agent) {
    let (app, forum, _) = TestApp::with_site().await;
    let acme = app.owner("acme", DOMAIN).await;
    let agent = acme.member().await;
    forum.start_blocking().await;
    let forum = forum.on(&app.another().await);
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    (forum, acme, agent)
}

#[tokio::test]
async fn once_a_pause_is_acknowledged_no_door_of_a_warm_instance_admits() {
    let (forum, acme, mut agent) = warm_doors().await;
    for door in 0..7 {
        let pause = acme.update_agent(&agent, json!({ "paused": true }));
        let calls = forum.every_door(&agent);
        let (_, paused) = forum.app.during_read(door, calls, pause).await;
        paused.ok();
        let doors = forum.every_door(&agent).await;
        assert_eq!(doors[..3], ["token_revoked"; 3]);
        assert_eq!(doors[3..], ["passport_inactive"; 4]);
        acme.update_agent(&agent, json!({ "paused": false }))
            .await
            .ok();
        agent.solve().await;

        let pause = acme.set_all_paused(true);
        let calls = forum.every_door(&agent);
        let (_, paused) = forum.app.during_read(door, calls, pause).await;
        paused.ok();
        assert_eq!(forum.every_door(&agent).await, ["passport_inactive"; 7]);
        acme.set_all_paused(false).await.ok();
        assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    }
}

#[tokio::test]
async fn once_an_owners_block_is_acknowledged_no_door_of_a_warm_instance_admits() {
    let (forum, _, agent) = warm_doors().await;
    for door in 0..7 {
        let block = forum.set_owner_blocked(DOMAIN, true);
        let calls = forum.every_door(&agent);
        let (_, blocked) = forum.app.during_read(door, calls, block).await;
        blocked.ok();
        assert_eq!(forum.every_door(&agent).await, ["passport_blocked"; 7]);
        forum.set_owner_blocked(DOMAIN, false).await.ok();
        assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    }
}

#[tokio::test]
async fn an_access_token_that_was_being_issued_during_a_pause_is_revoked() {
    let (forum, acme, agent) = warm_doors().await;
    let (release, arrival) = forum.app.proxy.hold("UpdateItem");
    let assertion = agent.assertion(&forum, json!({}));
    let (issued, ()) = tokio::join!(forum.redeem(&assertion, json!({})), async {
        arrival.await.unwrap();
        acme.update_agent(&agent, json!({ "paused": true }))
            .await
            .ok();
        drop(release);
    });
    acme.update_agent(&agent, json!({ "paused": false }))
        .await
        .ok();
    assert_eq!(
        forum.verdict(&issued.body["access_token"].text()).await,
        "token_revoked"
    );
}

#[tokio::test]
async fn a_solve_or_a_change_of_key_that_a_pause_overtakes_is_refused() {
    let (forum, acme, agent) = warm_doors().await;
    let requests = [
        (Route::Solve, agent.answer().await),
        (
            Route::RotateAgentKey,
            agent.rotation_request(&agent.with_new_key()),
        ),
    ];
    for request in requests {
        let pause = acme.update_agent(&agent, json!({ "paused": true }));
        let (overtaken, ..) = interrupted(&forum.app, request, pause).await;
        assert_eq!(overtaken.code(), "passport_inactive");
        has!(acme.update_agent(&agent, json!({ "paused": false })).await.ok(), { "changed": 1 });
    }
}

#[tokio::test]
async fn of_two_accounts_only_the_first_gets_a_passport() {
    let (app, first, agent) = TestApp::with_site().await;
    let second = app.platform("second").await;
    let slow = (Route::Join, agent.join_request(&second.join_code().await));
    let code = first.join_code().await;
    let (late, early, _) = interrupted(&app, slow, agent.join(&code)).await;
    early.ok();
    late.fails(409, "owner_set");
    assert_eq!(
        [first.agents().await.len(), second.agents().await.len()],
        [1, 0]
    );
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn a_join_that_a_guardian_overtakes_is_refused() {
    let (app, thief, agent) = TestApp::with_site().await;
    let join = (Route::Join, agent.join_request(&thief.join_code().await));
    let (joined, ..) = interrupted(&app, join, agent.recovery_key()).await;
    joined.fails(409, "guardian_set");
    assert_eq!(thief.agents().await, [Value::Null; 0]);
}

#[tokio::test]
async fn a_guardian_that_a_join_overtakes_keeps_the_membership() {
    let (app, acme, agent) = TestApp::with_site().await;
    let code = acme.join_code().await;
    let naming = (
        Route::Guardian,
        agent.guardian_request(&app.unenrolled_agent()),
    );
    let (named, joined, _) = interrupted(&app, naming, agent.join(&code)).await;
    assert_eq!((named.status, joined.status), (200, 200));
    has!(acme.agents().await[0], { "passport_id": agent.id, "guardian": "key" });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn agents_that_join_together_spend_no_more_than_the_codes_uses() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    let code = acme
        .call(Route::NewJoinCode, json!({ "uses": 4 }))
        .await
        .created()["join_code"]
        .text();
    let agents = join_all((0..8).map(|_| app.agent())).await;
    let replies = app
        .overlap(agents.iter().map(|agent| agent.join(&code)))
        .await;
    let joined = replies.iter().filter(|reply| reply.status == 200).count();
    assert_eq!((joined, acme.agents().await.len()), (4, 4));
    app.assert_counts_match_rows().await;
}
