//! A block that races each door, and an appeal that races its flag. The proxy pauses a call to force each order.

use moltid_tests::*;

use crate::interrupted;
use crate::routes::platform::appeals::{dismiss, queue};

#[tokio::test]
async fn once_a_block_is_acknowledged_no_door_of_a_warm_instance_admits() {
    let (app, forum, agent) = TestApp::with_site().await;
    forum.start_blocking().await;
    let warm = forum.on(&app.another().await);
    for door in 0..7 {
        assert_eq!(warm.every_door(&agent).await, ["allowed"; 7]);
        let ids = [agent.id.as_str()];
        let block = forum.set_blocked(&ids, true);
        let calls = warm.every_door(&agent);
        let (during, blocked) = warm.app.during_read(door, calls, block).await;
        blocked.ok();
        let allowed = during.iter().filter(|verdict| *verdict == "allowed");
        assert_eq!(allowed.count(), door + 1, "{during:?}");
        assert_eq!(warm.every_door(&agent).await, ["passport_blocked"; 7]);
        forum.set_blocked(&ids, false).await.ok();
    }
}

#[tokio::test]
async fn an_access_token_that_was_being_issued_during_a_block_opens_no_door() {
    let (app, forum, agent) = TestApp::with_site().await;
    forum.start_blocking().await;
    let slow = forum.on(&app.another().await);
    let (release, arrival) = slow.app.proxy.hold("UpdateItem");
    let assertion = agent.assertion(&forum, json!({}));
    let (issued, ()) = tokio::join!(slow.redeem(&assertion, json!({})), async {
        arrival.await.unwrap();
        forum.set_blocked(&[&agent.id], true).await.ok();
        drop(release);
    });
    let holder = agent.with_token(&issued.body["access_token"].text());
    assert_eq!(slow.every_door(&holder).await, ["passport_blocked"; 7]);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn overlapping_imports_count_each_block_once() {
    let (app, forum, _) = TestApp::trio().await;
    let ids: Vec<_> = (0..12).map(|n| format!("{n:064x}")).collect();
    let imports = ids
        .windows(5)
        .map(|ids| forum.call(Route::Block, json!({ "passport_ids": ids })));
    let changed = app
        .overlap(imports)
        .await
        .iter()
        .map(|reply| reply.ok()["changed"].as_u64().unwrap())
        .sum::<u64>();
    assert_eq!(changed, 12);
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn an_appeal_whose_flag_ends_first_is_refused_and_leaves_no_trace() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    let appeal = json!({ "passport_token": agent.token, "platform_id": "forum", "text": "Fixed" });
    interrupted(&app, (Route::Appeal, appeal), forum.rate(&agent, 0))
        .await
        .0
        .fails(404, "flag_not_found");
    forum.rate(&agent, -1).await;
    has!(agent.flags().await[0], { "appeal": null });
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn an_appeal_that_lands_while_its_flag_ends_is_set_aside() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    let lift = json!({ "api_key": forum.key, "passport_id": agent.id, "rating": 0 });
    let (lifted, appealed, _) =
        interrupted(&app, (Route::Attest, lift), agent.appeal(&forum, "Fixed")).await;
    assert_eq!(
        (lifted.status, appealed.status, forum.appellants().await),
        (201, 201, vec![])
    );
    forum.rate(&agent, -1).await;
    assert_eq!(forum.appellants().await, [agent.id]);
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn a_late_answer_does_not_reopen_a_dismissed_appeal() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    agent.appeal(&forum, "Fixed").await.created();
    let answer = json!({ "api_key": forum.key, "passport_id": agent.id, "uphold": true });
    let (answered, dismissed, _) = interrupted(
        &app,
        (Route::AnswerAppeal, answer),
        dismiss(&agent, "forum"),
    )
    .await;
    answered.fails(404, "appeal_not_found");
    assert_eq!((dismissed, queue(&app).await), (true, vec![]));
}

#[tokio::test]
async fn a_block_that_is_overtaken_is_not_counted_again() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.start_blocking().await;
    let slow = forum.on(&app.another().await);
    let (release, arrival) = slow.app.proxy.hold("TransactWriteItems");
    let overtake = async {
        arrival.await.unwrap();
        let other = "1".repeat(64);
        forum.set_blocked(&[&agent.id, &other], true).await.ok();
        drop(release);
    };
    let ids = [agent.id.as_str()];
    let (late, ()) = tokio::join!(slow.set_blocked(&ids, true), overtake);
    assert_eq!(late.ok()["changed"], 0);
    app.assert_counts_match_rows().await;
}
