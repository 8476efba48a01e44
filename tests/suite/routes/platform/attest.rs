use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::*;

use crate::{audit, rule};

#[tokio::test]
async fn a_rating_replaces_the_last_and_each_change_is_logged() {
    let (app, forum, agent) = TestApp::trio().await;
    for (rating, score, flags) in [
        (1, 6.01, 0),
        (1, 6.01, 0),
        (0, 1.01, 0),
        (-1, 1.01, 1),
        (-1, 1.01, 1),
        (1, 6.01, 0),
    ] {
        let wanted = json!({ "passport_id": agent.id, "platform": "forum", "rating": rating, "trust_score": score, "abuse_flags": flags });
        assert_eq!(forum.rate(&agent, rating).await, wanted);
    }
    assert_eq!(
        audit(&app, &agent).await,
        ["-1 to 1", "0 to -1", "1 to 0", "none to 1"]
            .map(|step| format!("platform:forum rated {step}"))
    );
}

#[tokio::test]
async fn a_platform_lifts_its_own_flag_and_no_one_elses() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    forum.rate(&agent, -1).await;
    has!(shop.rate(&agent, -1).await, { "abuse_flags": 2 });
    has!(shop.rate(&agent, 1).await, { "abuse_flags": 1, "trust_score": 6.01 });
    assert_eq!(shop.verdict(&agent.token).await, "passport_flagged");
}

#[tokio::test]
async fn taking_points_back_is_exact_at_the_cap() {
    let (app, forum, _) = TestApp::trio().await;
    let id = app
        .dev("agent", json!({ "trust_score": 98.76 }))
        .await
        .created()["passport_id"]
        .text();
    let agent = Agent {
        id,
        ..app.unenrolled_agent()
    };
    has!(forum.rate(&agent, 1).await, { "trust_score": 100 });
    has!(forum.rate(&agent, 0).await, { "trust_score": 98.76 });
}

#[tokio::test]
async fn bad_fields_are_named_and_change_nothing() {
    let (app, forum, agent) = TestApp::trio().await;
    let before = app.table.rows().await;
    for rating in [
        json!(2),
        json!(0.5),
        json!("good"),
        json!(true),
        json!(null),
    ] {
        forum
            .call(
                Route::Attest,
                json!({ "passport_id": agent.id, "rating": rating }),
            )
            .await
            .invalid("rating");
    }
    let with = |metadata| json!({ "passport_id": agent.id, "rating": 1, "metadata": metadata });
    for metadata in [json!([]), json!("text"), json!({ "a": "x".repeat(8_185) })] {
        forum
            .call(Route::Attest, with(metadata))
            .await
            .invalid("metadata");
    }
    forum
        .call(
            Route::Attest,
            json!({ "passport_id": "0".repeat(64), "rating": 1 }),
        )
        .await
        .fails(404, "passport_not_found");
    assert_eq!(app.table.rows().await, before);
    forum
        .call(Route::Attest, with(json!({ "a": "x".repeat(8_184) })))
        .await
        .created();
}

#[tokio::test]
async fn under_manual_approval_ratings_count_once_approved() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let forum = app.platform("forum").await;
    let agent = app.agent().await;
    has!(forum.rate(&agent, -1).await, { "counted": false, "abuse_flags": 0 });
    assert_eq!(
        forum
            .verdict_with(&agent.token, json!({ "trusted_platforms": [] }))
            .await,
        "allowed"
    );
    rule(&forum, StatusChange::Approve).await;
    assert_eq!(forum.verdict(&agent.token).await, "passport_flagged");
    has!(forum.rate(&agent, 1).await, { "counted": true, "trust_score": 6.01 });
}
