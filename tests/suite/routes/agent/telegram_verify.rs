use moltid_tests::*;

#[tokio::test]
async fn the_poll_reports_on_the_latest_connect() {
    let app = TestApp::new().await;
    let mut agent = app.agent().await;
    agent
        .call(Route::TelegramVerify)
        .await
        .fails(404, "link_not_requested");
    let code = agent.connect(7).await;
    app.advance(15 * MINUTE - MILLISECOND);
    assert_eq!(
        agent.call(Route::TelegramVerify).await.ok(),
        json!({ "status": "pending", "telegram_handle": "owner_7", "expires_in": 1 })
    );
    app.advance(MILLISECOND);
    app.tell_bot(7, &code).await;
    agent
        .call(Route::TelegramVerify)
        .await
        .fails(410, "link_expired");
    agent.link(7).await;
    app.advance(500 * DAY);
    app.table.drop_expired(app.service().now()).await;
    agent.solve().await;
    assert_eq!(
        agent.call(Route::TelegramVerify).await.ok(),
        json!({ "status": "verified", "telegram_handle": "owner_7" })
    );
}
