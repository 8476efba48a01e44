use moltid_tests::*;

#[tokio::test]
async fn every_token_and_code_so_far_dies_and_the_next_works_in_the_same_instant() {
    let (app, forum, mut agent) = TestApp::trio().await;
    for _ in 0..2 {
        let old = agent.token.clone();
        let scoped = agent.scoped("forum").await;
        let code = agent.connect(7).await;
        assert_eq!(
            agent.call(Route::RevokeTokens).await.ok(),
            json!({ "revoked": true })
        );
        agent.solve().await;
        app.tell_bot(7, &code).await;
        assert_eq!(
            [forum.verdict(&old).await, forum.verdict(&scoped).await],
            ["token_revoked"; 2]
        );
        has!(forum.gate(&agent.token).await, { "allowed": true, "linked_accounts": null });
    }
}
