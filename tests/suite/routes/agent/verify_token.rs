use moltid_tests::*;

use crate::set_active;

#[tokio::test]
async fn it_answers_as_a_gate_with_no_options_would() {
    let app = TestApp::with(&[("SUPPORT_CONTACT", "help@example.com")]).await;
    let forum = app.platform("forum").await;
    let agent = app.agent().await;
    has!(agent.status().await, { "valid": true, "passport_id": agent.id, "trust_score": 1.01, "age_days": 0, "linked_accounts": null });
    has!(agent.with_token("").status().await, { "valid": false, "denial_code": "token_invalid" });
    forum.rate(&agent, -1).await;
    let wanted = json!({ "valid": false, "denial_code": "passport_flagged", "denial_reason": "Passport is flagged for abuse", "support_contact": "help@example.com" });
    let mut status = agent.status().await;
    let fields = status.as_object_mut().unwrap();
    assert_eq!(
        fields.remove("appeal").unwrap(),
        app.url.clone() + "/v1/agent/appeal"
    );
    has!(fields.remove("standing").unwrap(), { "trust_score": 1.01 });
    assert_eq!(status, wanted);
}

#[tokio::test]
async fn the_other_routes_turn_its_denials_into_errors() {
    let (app, forum, agent) = TestApp::trio().await;
    let all_fail = async |agent: &Agent, status, code| {
        use Route::*;
        for route in [
            Heartbeat,
            ScopeToken,
            RevokeTokens,
            TelegramConnect,
            TelegramVerify,
        ] {
            agent
                .call_with(
                    route,
                    json!({ "audience": "forum", "telegram_handle": "owner" }),
                )
                .await
                .fails(status, code);
        }
    };
    all_fail(
        &agent.with_token(&agent.scoped("forum").await),
        403,
        "token_scoped",
    )
    .await;
    all_fail(&agent.with_token("junk"), 401, "token_invalid").await;
    set_active(&agent, false).await;
    all_fail(&agent, 403, "passport_inactive").await;
    app.table
        .delete(
            &app.table
                .row(&format!("PASSPORT#{}", agent.id), "PROFILE")
                .await,
        )
        .await;
    all_fail(&agent, 404, "passport_not_found").await;
    forum.revoke(&agent.token).await.ok();
    all_fail(&agent, 401, "token_revoked").await;
    has!(agent.status().await, { "valid": false, "denial_code": "token_revoked", "support_contact": null });
}

#[tokio::test]
async fn a_flag_costs_an_agent_nothing_once_lifted() {
    let (_, forum, mut agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    agent.call(Route::Heartbeat).await.ok();
    assert!(agent.link(7).await);
    agent.call(Route::RevokeTokens).await.ok();
    agent.solve().await;
    forum.rate(&agent, 0).await;
    has!(agent.status().await, { "valid": true, "trust_score": 6.12 });
}
