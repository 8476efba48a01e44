use moltid_tests::*;

#[tokio::test]
async fn another_platform_can_neither_use_nor_revoke_it() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let scoped = agent.scoped("Forum").await;
    assert_eq!(shop.verdict(&scoped).await, "wrong_audience");
    shop.revoke(&scoped).await.fails(403, "wrong_audience");
    assert_eq!(
        forum
            .verdict_with(&scoped, json!({ "require_audience": true }))
            .await,
        "allowed"
    );
    has!(agent.with_token(&scoped).status().await, { "valid": true });
    agent
        .call_with(Route::ScopeToken, json!({ "audience": "nobody" }))
        .await
        .fails(404, "platform_not_found");
}

#[tokio::test]
async fn it_dies_alone_or_with_its_parent() {
    let (_, forum, agent) = TestApp::trio().await;
    let first = agent.scoped("forum").await;
    let second = agent.scoped("forum").await;
    forum.revoke(&first).await.ok();
    assert_eq!(
        [
            forum.verdict(&first).await,
            forum.verdict(&second).await,
            forum.verdict(&agent.token).await
        ],
        ["token_revoked", "allowed", "allowed"]
    );
    forum.revoke(&agent.token).await.ok();
    assert_eq!(forum.verdict(&second).await, "token_revoked");
}

#[tokio::test]
async fn it_lasts_15_minutes_or_as_long_as_its_parent() {
    let (app, forum, agent) = TestApp::trio().await;
    let scope = async || {
        agent
            .call_with(Route::ScopeToken, json!({ "audience": "forum" }))
            .await
            .created()
    };
    let first = scope().await;
    has!(first, { "expires_in": 900, "expires": "2127-01-15T08:15:00Z" });
    app.advance(15 * MINUTE);
    assert_eq!(
        forum.verdict(&first["passport_token"].text()).await,
        "token_invalid"
    );
    app.advance(DAY - 16 * MINUTE);
    has!(scope().await, { "expires_in": 60 });
}
