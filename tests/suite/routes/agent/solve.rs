use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use moltid_tests::*;

use crate::set_active;

fn claims(token: &str) -> Value {
    serde_json::from_slice(
        &URL_SAFE_NO_PAD
            .decode(token.split('.').nth(1).unwrap())
            .unwrap(),
    )
    .unwrap()
}

#[tokio::test]
async fn a_first_solve_gives_a_token_for_a_day_and_a_score_of_1_01() {
    let mut agent = TestApp::new().await.unenrolled_agent();
    has!(agent.solve().await, { "trust_score": 1.01, "age_days": 0, "expires": "2127-01-16T08:00:00Z", "expires_in": 86_400 });
    let iat = START.seconds();
    let exp = (START + DAY).seconds();
    has!(claims(&agent.token), { "iss": "moltid", "sub": agent.id, "iat": iat, "exp": exp, "trust_score": 1.01, "abuse_flags": 0, "aud": null });
}

#[tokio::test]
async fn a_failed_try_does_not_spend_the_challenge_and_a_good_one_does() {
    let app = TestApp::new().await;
    let agent = app.unenrolled_agent();
    let other = app.unenrolled_agent();
    let challenge = agent.challenge().await.created();
    let good = agent.answer_to(&challenge, 0);
    let with = async |name: &str, value: Value| {
        let mut body = good.clone();
        body[name] = value;
        app.post(Route::Solve, body).await
    };
    app.post(Route::Solve, agent.answer_to(&challenge, 1))
        .await
        .fails(400, "pow_invalid");
    with(
        "signature",
        other.answer_to(&challenge, 0)["signature"].clone(),
    )
    .await
    .fails(401, "signature_invalid");
    with("passport_id", json!(other.id))
        .await
        .fails(404, "challenge_not_found");
    with("challenge_id", json!("unknown"))
        .await
        .fails(404, "challenge_not_found");
    with("signature", json!("AAAA")).await.invalid("signature");
    for solution in [json!(""), json!("x".repeat(65)), json!("é"), json!(1.5)] {
        with("pow_solution", solution).await.invalid("pow_solution");
    }
    with(
        "pow_solution",
        good["pow_solution"].text().parse::<u64>().unwrap().into(),
    )
    .await
    .ok();
    with(
        "signature",
        hex::encode(STANDARD.decode(good["signature"].text()).unwrap()).into(),
    )
    .await
    .fails(409, "challenge_used");
}

#[tokio::test]
async fn many_challenges_may_be_open_and_each_lasts_exactly_five_minutes() {
    let app = TestApp::new().await;
    let agent = app.unenrolled_agent();
    let first = agent.answer().await;
    let second = agent.answer().await;
    app.advance(5 * MINUTE - MILLISECOND);
    app.post(Route::Solve, first).await.ok();
    app.advance(MILLISECOND);
    app.post(Route::Solve, second)
        .await
        .fails(410, "challenge_expired");
}

#[tokio::test]
async fn ten_solves_are_credited_in_a_utc_day_and_all_are_counted() {
    let (app, forum, mut agent) = TestApp::trio().await;
    for _ in 0..10 {
        agent.solve().await;
    }
    app.advance(16 * HOUR - MILLISECOND);
    has!(agent.solve().await, { "trust_score": 1.1 });
    app.advance(MILLISECOND);
    has!(agent.solve().await, { "trust_score": 1.11, "age_days": 0 });
    has!(forum.gate(&agent.token).await, { "challenge_count": 13 });
}

#[tokio::test]
async fn a_flagged_agent_solves_but_its_token_claims_no_trust_and_a_deactivated_one_cannot() {
    let (app, forum, mut agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    has!(agent.solve().await, { "trust_score": 1.02 });
    has!(claims(&agent.token), { "trust_score": 0, "abuse_flags": 1 });
    set_active(&agent, false).await;
    app.post(Route::Solve, agent.answer().await)
        .await
        .fails(403, "passport_inactive");
}
