use moltid_tests::*;

#[tokio::test]
async fn one_is_credited_in_55_minutes() {
    let app = TestApp::new().await;
    let agent = app.agent().await;
    for (wait, credited, score, next) in [
        (SECOND, true, 1.11, 3_300),
        (55 * MINUTE - MILLISECOND, false, 1.11, 1),
        (MILLISECOND, true, 1.21, 3_300),
    ] {
        app.advance(wait);
        assert_eq!(
            agent.call(Route::Heartbeat).await.ok(),
            json!({ "credited": credited, "trust_score": score, "next_credit_in": next, "abuse_flags": 0 })
        );
    }
}

#[tokio::test]
async fn an_interval_of_zero_credits_all() {
    let agent = TestApp::with(&[("HEARTBEAT_INTERVAL_SECONDS", "0")])
        .await
        .agent()
        .await;
    agent.call(Route::Heartbeat).await.ok();
    has!(agent.call(Route::Heartbeat).await.ok(), { "credited": true, "trust_score": 1.21, "next_credit_in": 0 });
}

#[tokio::test]
async fn a_flagged_agent_is_told_so() {
    let (_, forum, agent) = TestApp::trio().await;
    has!(agent.call(Route::Heartbeat).await.ok(), { "abuse_flags": 0 });
    forum.rate(&agent, -1).await;
    has!(agent.call(Route::Heartbeat).await.ok(), { "abuse_flags": 1 });
}
