use moltid_tests::*;

#[tokio::test]
async fn a_handle_is_taken_as_people_write_it() {
    let agent = TestApp::new().await.agent().await;
    let connect = async |handle: &str| {
        agent
            .call_with(Route::TelegramConnect, json!({ "telegram_handle": handle }))
            .await
    };
    for handle in ["JohnDoe", "@johndoe", " https://t.me/JohnDoe "] {
        let made = connect(handle).await.created();
        let code = made["code"].text();
        has!(made, { "expires_in": 900, "link": format!("https://t.me/MoltIDBot?start={code}") });
        assert!(made["instructions"].text().contains(&code));
        has!(agent.call(Route::TelegramVerify).await.ok(), { "telegram_handle": "johndoe" });
    }
    for handle in ["abc", "john doe", "jöhn", &"x".repeat(33)] {
        connect(handle).await.invalid("telegram_handle");
    }
}

#[tokio::test]
async fn a_new_connect_replaces_the_code_and_a_link_stays_until_another_is_confirmed() {
    let app = TestApp::new().await;
    let agent = app.agent().await;
    agent.link(7).await;
    let old = agent.connect(8).await;
    let new = agent.connect(8).await;
    for (code, handle) in [(old, "owner_7"), (new, "owner_8")] {
        app.tell_bot(8, &code).await;
        has!(agent.status().await, { "trust_score": 6.01, "linked_accounts": { "telegram": handle } });
    }
    assert!(!app.tell_bot(7, "/agents").await.contains(&agent.id));
}

#[tokio::test]
async fn with_no_bot_only_this_route_is_off() {
    let agent = TestApp::with(&[("TELEGRAM_BOT_NAME", "")])
        .await
        .agent()
        .await;
    agent
        .call_with(
            Route::TelegramConnect,
            json!({ "telegram_handle": "johndoe" }),
        )
        .await
        .fails(501, "telegram_disabled");
    agent.call(Route::Heartbeat).await.ok();
}
