//! `attest` under the setting `FLAGS_NEED_VISIT`.

use moltid_functions::settings::Settings;
use moltid_tests::*;

use crate::cli::platform::with_key;

async fn strict() -> (TestApp, Platform, Agent) {
    let app = TestApp::with(&[("FLAGS_NEED_VISIT", "true")]).await;
    (app.clone(), app.platform("forum").await, app.agent().await)
}

async fn rate_with(platform: &Platform, agent: &Agent, rating: i64, token: Value) -> Reply {
    let fields = json!({ "passport_id": agent.id, "rating": rating, "passport_token": token });
    platform.call(Route::Attest, fields).await
}

async fn flag(platform: &Platform, agent: &Agent) -> Reply {
    rate_with(platform, agent, -1, Value::Null).await
}

#[tokio::test]
async fn only_the_platform_that_was_visited_can_flag_and_only_for_30_days() {
    let (app, forum, agent) = strict().await;
    let shop = app.platform("shop").await;
    shop.look_up(&agent).await;
    forum.gate(&agent.token).await;
    app.run_workers().await;
    let before = app.table.rows().await;
    flag(&shop, &agent)
        .await
        .fails(409, "not_a_visitor")
        .naming("block");
    assert_eq!(app.table.rows().await, before);

    app.advance(30 * DAY - SECOND);
    has!(flag(&forum, &agent).await.created(), { "abuse_flags": 1 });
    app.advance(SECOND);
    forum
        .flag(&agent, "A flag that stands can be sent again")
        .await;
    forum.rate(&agent, 0).await;
    flag(&forum, &agent).await.fails(409, "not_a_visitor");
}

#[tokio::test]
async fn a_token_stands_for_a_visit_only_if_its_credential_is_good_at_that_gate() {
    let (app, forum, mut agent) = strict().await;
    let expired = agent.token.clone();
    app.advance(DAY);
    agent.solve().await;
    let revoked = agent.token.clone();
    forum.revoke(&revoked).await.ok();
    agent.solve().await;
    app.platform("shop").await;
    let for_another_platform = agent.scoped("shop").await;
    let of_another_agent = app.agent().await.token;
    let forged = agent.token.clone() + "A";
    for token in [
        expired,
        revoked,
        for_another_platform,
        of_another_agent,
        forged,
    ] {
        let refused = rate_with(&forum, &agent, -1, json!(token)).await;
        refused
            .fails(409, "not_a_visitor")
            .naming("passport_token is not");
    }

    // A denial by the policy is still a visit, unless it is the credential that the policy refuses.
    forum
        .configure(json!({ "policy": { "require_audience": true, "min_trust": 50 } }))
        .await;
    app.advance(5 * SECOND);
    rate_with(&forum, &agent, -1, json!(agent.token))
        .await
        .fails(409, "not_a_visitor");
    let scoped = json!(agent.scoped("forum").await);
    has!(rate_with(&forum, &agent, -1, scoped).await.created(), { "abuse_flags": 1 });
}

#[tokio::test]
async fn a_flags_token_uses_up_no_limit_and_records_no_visit() {
    let (app, forum, agent) = strict().await;
    let tier = json!({ "name": "anyone", "limit": { "calls": 1, "seconds": 3600 } });
    forum.configure(json!({ "tiers": [tier] })).await;
    rate_with(&forum, &agent, -1, json!(agent.token))
        .await
        .created();
    forum.rate(&agent, 0).await;
    app.run_workers().await;
    assert_eq!(forum.visitors(json!({})).await, [Value::Null; 0]);
    assert_eq!(forum.verdict(&agent.token).await, "allowed");
}

#[tokio::test]
async fn no_value_of_the_token_fails_a_request_that_needs_no_visit() {
    let (_, forum, agent) = strict().await;
    let (_, open_forum, open_agent) = TestApp::trio().await;
    for token in [
        json!(7),
        json!(""),
        json!("x".repeat(20_000)),
        json!({ "a": [] }),
        json!(true),
    ] {
        rate_with(&open_forum, &open_agent, -1, token.clone())
            .await
            .created();
        open_forum.rate(&open_agent, 0).await;
        for rating in [1, 0] {
            rate_with(&forum, &agent, rating, token.clone())
                .await
                .created();
        }
        rate_with(&forum, &agent, -1, token.clone())
            .await
            .fails(409, "not_a_visitor");
        rate_with(&forum, &agent, -1, json!(agent.token))
            .await
            .created();
        rate_with(&forum, &agent, -1, token).await.created();
    }
}

#[tokio::test]
async fn the_command_offers_a_block_and_takes_a_token() {
    let (_, forum, agent) = strict().await;
    with_key(&forum, &["attest", &agent.id, "-1"], "")
        .await
        .exits(3)
        .saying("moltid platform block")
        .saying("--token-stdin");
    with_key(
        &forum,
        &["attest", &agent.id, "-1", "--token-stdin"],
        &agent.token,
    )
    .await
    .exits(0)
    .saying("flags 1");
}

#[tokio::test]
async fn a_test_agent_can_still_be_made_flagged() {
    let (app, forum, _) = strict().await;
    let made = app.dev("agent", json!({ "flagged": true })).await.created();
    assert_eq!(
        forum.verdict(&made["passport_token"].text()).await,
        "passport_flagged"
    );
}

#[test]
fn the_setting_is_true_or_false_and_needs_activity() {
    let refusal = |flags_need_visit: &str, activity: &str| {
        let variable = |name: &str| match name {
            "MOLTID_FLAGS_NEED_VISIT" => Some(flags_need_visit.to_owned()),
            "MOLTID_ACTIVITY" => Some(activity.to_owned()),
            _ => None,
        };
        Settings::read(&variable).err().map(|cause| cause.0)
    };
    assert_eq!(
        [refusal("true", "on"), refusal("false", "off")],
        [None, None]
    );
    assert!(
        refusal("true", "off")
            .unwrap()
            .contains("MOLTID_ACTIVITY is off")
    );
    assert!(refusal("yes", "on").unwrap().contains("true or false"));
}
