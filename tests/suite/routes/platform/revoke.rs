use moltid_tests::*;

use crate::audit;

#[tokio::test]
async fn one_token_dies_for_every_platform_and_the_log_says_who_and_why() {
    let (app, forum, mut agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let first = agent.token.clone();
    agent.solve().await;
    assert_eq!(shop.verdict(&first).await, "allowed");
    for _ in 0..2 {
        let revoked = forum
            .call(
                Route::Revoke,
                json!({ "passport_token": first, "reason": "spam" }),
            )
            .await
            .ok();
        assert_eq!(
            revoked,
            json!({ "revoked": true, "passport_id": agent.id, "reason": "spam" })
        );
    }
    assert_eq!(
        [shop.verdict(&first).await, shop.verdict(&agent.token).await],
        ["token_revoked", "allowed"]
    );
    let log = audit(&app, &agent).await;
    assert!(
        log.len() == 1
            && log[0].starts_with("platform:forum token_revoked")
            && log[0].ends_with(" spam"),
        "{log:?}"
    );
    app.advance(DAY - MILLISECOND);
    app.table.drop_expired(app.service().now()).await;
    assert_eq!(shop.verdict(&first).await, "token_revoked");
}

#[tokio::test]
async fn a_late_report_is_taken_and_a_forgery_is_not() {
    let (app, forum, agent) = TestApp::trio().await;
    app.advance(30 * DAY);
    has!(forum.revoke(&agent.token).await.ok(), { "revoked": true, "reason": "" });
    forum.revoke("junk").await.fails(400, "token_invalid");
    forum
        .call(
            Route::Revoke,
            json!({ "passport_token": agent.token, "reason": "é".repeat(1_000) }),
        )
        .await
        .ok();
    forum
        .call(
            Route::Revoke,
            json!({ "passport_token": agent.token, "reason": "é".repeat(1_001) }),
        )
        .await
        .invalid("reason");
}

#[tokio::test]
async fn a_platform_keeps_its_first_and_latest_entries_in_a_passports_log_and_no_more_than_twenty()
{
    let (app, forum, agent) = TestApp::trio().await;
    app.platform("shop").await.rate(&agent, 1).await;
    for n in 0..30 {
        app.advance(SECOND);
        forum
            .call(
                Route::Revoke,
                json!({ "passport_token": agent.token, "reason": format!("reason {n}.") }),
            )
            .await
            .ok();
        app.advance(SECOND);
        forum.rate(&agent, n % 2).await;
    }
    let log = crate::audit(&app, &agent).await;
    assert_eq!(log.len(), 1 + 20);
    let has = |words: &str| log.iter().any(|line| line.contains(words));
    assert_eq!(
        ["platform:shop", "reason 0.", "reason 10.", "reason 29."].map(has),
        [true, true, false, true]
    );
}
