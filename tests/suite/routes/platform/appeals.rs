//! The agent's `appeal`, and the platform's `appeals` and `answer-appeal`.

use std::ops::ControlFlow;

use moltid_functions::service::operator::appeals;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

async fn flagged() -> (TestApp, Platform, Agent) {
    let (app, forum, agent) = TestApp::trio().await;
    forum.flag(&agent, "Adverts").await;
    (app, forum, agent)
}

/// The platforms whose flags are in the operator's queue.
pub async fn queue(app: &TestApp) -> Vec<String> {
    let mut platforms = Vec::new();
    let keep = |case: appeals::Case| {
        platforms.extend(case.queued.then(|| case.platform_id.to_string()));
        ControlFlow::Continue(())
    };
    appeals::each_case(app.service(), keep).await.unwrap();
    platforms
}

pub async fn dismiss(agent: &Agent, platform: &str) -> bool {
    let passport = agent.id.parse().unwrap();
    appeals::dismiss(
        agent.app.service(),
        &passport,
        &platform.parse().unwrap(),
        &crate::audit_reason(),
    )
    .await
    .is_ok()
}

#[tokio::test]
async fn a_flag_has_one_appeal_whose_text_can_be_replaced_until_it_is_dismissed() {
    let (app, forum, agent) = flagged().await;
    has!(agent.appeal(&forum, "First").await.created(), { "status": "open" });
    app.advance(HOUR);
    agent.appeal(&forum, "Second").await.created();
    let waiting = json!([{ "passport_id": agent.id, "text": "Second", "appealed_at": START.to_string(), "public_reason": "Adverts" }]);
    assert_eq!(
        forum.call(Route::Appeals, json!({})).await.ok()["appeals"],
        waiting
    );

    let answer = json!({ "passport_id": agent.id, "uphold": true, "answer": "We saw it" });
    has!(forum.call(Route::AnswerAppeal, answer).await.ok(), { "status": "upheld" });
    has!(agent.appeal(&forum, "Third").await.created(), { "status": "upheld" });
    has!(agent.flags().await[0], { "appeal": { "status": "upheld", "answer": "We saw it" } });
    assert_eq!(
        (forum.appellants().await, queue(&app).await),
        (vec![], vec!["forum".to_owned()])
    );

    assert!(dismiss(&agent, "forum").await);
    agent
        .appeal(&forum, "Fourth")
        .await
        .fails(409, "appeal_closed");
    forum
        .answer(&agent, false)
        .await
        .fails(404, "appeal_not_found");
    assert_eq!(
        (queue(&app).await, forum.verdict(&agent.token).await),
        (vec![], "passport_flagged".to_owned())
    );
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn lifting_makes_the_rating_zero_and_keeps_the_platforms_notes() {
    let (app, forum, agent) = TestApp::trio().await;
    let flag = json!({ "passport_id": agent.id, "rating": -1, "metadata": { "n": 1 } });
    forum.call(Route::Attest, flag).await.created();
    agent.appeal(&forum, "Fixed").await.created();
    has!(forum.answer(&agent, false).await.ok(), { "status": "lifted" });
    assert_eq!(forum.verdict(&agent.token).await, "allowed");
    has!(forum.call(Route::Attestations, json!({})).await.ok()["attestations"][0], { "rating": 0, "metadata": { "n": 1 } });
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn bad_input_gets_its_error_and_changes_nothing() {
    let (app, forum, agent) = flagged().await;
    let shop = app.platform("shop").await;
    shop.rate(&agent, 1).await;
    let scoped = agent.with_token(&agent.scoped("forum").await);
    let before = app.table.rows().await;
    agent
        .appeal(&shop, "Why?")
        .await
        .fails(404, "flag_not_found");
    agent
        .appeal(&forum, &"é".repeat(1_001))
        .await
        .invalid("text");
    agent.appeal(&forum, " \n").await.invalid("text");
    scoped
        .appeal(&forum, "I confess")
        .await
        .fails(403, "token_scoped");
    forum
        .answer(&agent, false)
        .await
        .fails(404, "appeal_not_found");
    forum
        .call(Route::AnswerAppeal, json!({ "passport_id": agent.id }))
        .await
        .invalid("uphold");
    let long = json!({ "passport_id": agent.id, "uphold": true, "answer": "é".repeat(1_001) });
    forum
        .call(Route::AnswerAppeal, long)
        .await
        .invalid("answer");
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn an_appeal_that_is_open_for_seven_days_goes_to_the_operator() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    app.advance(7 * DAY);
    let agent = app.agent().await;
    forum.flag(&agent, "Adverts").await;
    agent.appeal(&forum, "Fixed").await.created();
    app.advance(7 * DAY - SECOND);
    assert_eq!(queue(&app).await, [""; 0]);
    app.advance(SECOND);
    assert_eq!(
        (queue(&app).await, forum.appellants().await),
        (vec!["forum".to_owned()], vec![agent.id])
    );
}

#[tokio::test]
async fn an_appeal_against_a_platform_that_was_brand_new_when_it_flagged_goes_to_the_operator_at_once()
 {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    app.advance(7 * DAY - SECOND);
    let agent = app.agent().await;
    forum.flag(&agent, "A rival").await;
    agent.appeal(&forum, "I did nothing").await.created();
    assert_eq!(queue(&app).await, ["forum"]);

    app.advance(HOUR);
    forum.rate(&agent, 0).await;
    forum.rate(&agent, -1).await;
    assert_eq!(queue(&app).await, ["forum"], "flagging again buys no time");
    assert_eq!(forum.appellants().await, [agent.id]);
}

#[tokio::test]
async fn an_appeal_comes_back_as_it_was_with_a_flag_within_30_days() {
    let (app, forum, mut agent) = flagged().await;
    let mut status_after = async |wait| {
        assert_eq!(
            (forum.appellants().await, queue(&app).await),
            (vec![], vec![])
        );
        app.advance(wait);
        agent.solve().await;
        forum.rate(&agent, -1).await;
        (
            agent.flags().await[0]["appeal"]["status"].take(),
            agent.clone(),
        )
    };
    let (_, appellant) = status_after(SECOND).await;
    appellant.appeal(&forum, "Fixed").await.created();
    forum.answer(&appellant, true).await.ok();
    forum.rate(&appellant, 1).await;
    assert_eq!(status_after(30 * DAY - SECOND).await.0, "upheld");

    forum.answer(&appellant, false).await.ok();
    assert_eq!(status_after(DAY).await.0, "open");
    assert_eq!(queue(&app).await, ["forum"], "its date is kept");

    forum.rate(&appellant, 0).await;
    assert_eq!(status_after(30 * DAY).await.0, Value::Null);
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn the_platform_is_mailed_once_a_day_with_none_of_the_agents_text() {
    let (app, forum, mut agent) = flagged().await;
    let other = app.agent().await;
    forum.rate(&other, -1).await;
    let notices = || app.mail().split_off(1);
    agent.appeal(&forum, "Visit evil.example").await.created();
    other.appeal(&forum, "Me too").await.created();
    assert_eq!(
        (notices().len(), notices()[0].to.as_str()),
        (1, "forum@example.com")
    );
    assert!(
        notices()[0].text.contains("moltid platform appeals")
            && !notices()[0].text.contains("evil")
    );
    app.advance(DAY);
    agent.solve().await;
    agent.appeal(&forum, "Still here").await.created();
    assert_eq!(notices().len(), 2);
}

#[tokio::test]
async fn no_fault_of_the_notice_loses_an_appeal() {
    for at in 2..5 {
        let (app, forum, agent) = flagged().await;
        app.proxy
            .plan(move |n, _| (n >= at).then_some(Fault::FailBefore));
        agent.appeal(&forum, "Fixed").await.created();
        app.proxy.clear_faults();
        assert_eq!(
            (forum.appellants().await, app.mail().len()),
            (vec![agent.id], 1)
        );
    }
}

#[tokio::test]
async fn a_suspended_platforms_appeals_leave_the_queue_and_its_answers_are_hidden() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.flag(&agent, "Spam").await;
    agent.appeal(&forum, "Fixed").await.created();
    let answer = json!({ "passport_id": agent.id, "uphold": true, "answer": "Obey me" });
    forum.call(Route::AnswerAppeal, answer).await.ok();
    forum.answer(&agent, true).await.ok();
    crate::rule(&forum, crate::StatusChange::Suspend).await;
    assert_eq!(queue(&app).await, [""; 0]);
    assert_eq!(
        agent.flags().await[0]["appeal"],
        json!({ "status": "upheld" })
    );
    crate::rule(&forum, crate::StatusChange::Reinstate).await;
    assert_eq!(queue(&app).await, ["forum"]);
    has!(agent.flags().await[0]["appeal"], { "answer": "Obey me" });
}
