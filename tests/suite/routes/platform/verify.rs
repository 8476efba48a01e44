use moltid_tests::*;

use crate::set_active;

#[tokio::test]
async fn an_allowed_answer_has_exactly_these_fields() {
    let (_, forum, agent) = TestApp::trio().await;
    let breakdown = json!({ "base": 1, "challenges": 0.01, "heartbeats": 0, "attestations": 0, "linked_accounts": 0 });
    let wanted = json!({
        "allowed": true, "passport_id": agent.id, "trust_score": 1.01, "age_days": 0, "challenge_count": 1,
        "platform_id": "forum", "trust_breakdown": breakdown,
    });
    assert_eq!(
        forum
            .ask(&agent.token, json!({ "min_trust": 1.01 }))
            .await
            .ok(),
        wanted
    );
    agent.link(7).await;
    has!(forum.gate(&agent.token).await, { "trust_score": 6.01, "linked_accounts": { "telegram": "owner_7" } });
}

#[tokio::test]
async fn any_text_as_a_token_is_a_denial_that_names_no_passport() {
    let (_, forum, agent) = TestApp::trio().await;
    for token in [
        "",
        "junk",
        "a.b.c",
        "\0",
        &"é".repeat(20_000),
        &agent.token[1..],
    ] {
        let wanted = json!({ "allowed": false, "denial_code": "token_invalid", "denial_reason": "Token is invalid or expired" });
        assert_eq!(forum.gate(token).await, wanted);
    }
    forum
        .call(Route::Verify, json!({ "passport_token": 7 }))
        .await
        .invalid("passport_token");
}

#[tokio::test]
async fn the_first_reason_that_applies_wins() {
    let (app, forum, agent) = TestApp::trio().await;
    let mut options = json!({});
    let denies = async |options: &Value, code: &str, reason: &str| {
        let wanted = json!({ "allowed": false, "denial_code": code, "denial_reason": reason, "passport_id": agent.id });
        let mut denial = forum.ask(&agent.token, options.clone()).await.ok();
        // The tests of flags pin these two.
        denial
            .as_object_mut()
            .unwrap()
            .retain(|name, _| name != "standing" && name != "appeal");
        assert_eq!(denial, wanted);
    };
    for (name, value, code, reason) in [
        (
            "require_linked",
            json!(["telegram"]),
            "link_required",
            "Passport has no linked telegram account",
        ),
        (
            "min_positive_ratings",
            json!(1),
            "too_few_ratings",
            "Positive rating count 0 is below required minimum 1",
        ),
        (
            "min_age_days",
            json!(7),
            "too_young",
            "Passport age 0 days is below required minimum 7",
        ),
        (
            "min_trust",
            json!(2.0),
            "trust_too_low",
            "Trust score 1.01 is below required minimum 2",
        ),
    ] {
        options[name] = value;
        denies(&options, code, reason).await;
    }
    forum.rate(&agent, -1).await;
    denies(
        &options,
        "passport_flagged",
        "Passport is flagged for abuse",
    )
    .await;
    set_active(&agent, false).await;
    denies(&options, "passport_inactive", "Passport is inactive").await;
    app.table
        .delete(
            &app.table
                .row(&format!("PASSPORT#{}", agent.id), "PROFILE")
                .await,
        )
        .await;
    denies(&options, "passport_not_found", "Passport not found").await;
    forum.revoke(&agent.token).await.ok();
    denies(&options, "token_revoked", "Token has been revoked").await;
    options["require_audience"] = true.into();
    denies(
        &options,
        "wrong_audience",
        "Token is not scoped to this platform",
    )
    .await;
    app.advance(DAY);
    assert_eq!(
        forum.verdict_with(&agent.token, options).await,
        "token_invalid"
    );
}

#[tokio::test]
async fn expiry_and_age_are_exact() {
    let (app, forum, mut agent) = TestApp::trio().await;
    let first = agent.token.clone();
    app.advance(DAY - MILLISECOND);
    agent.solve().await;
    let a_day_old = json!({ "min_age_days": 1 });
    assert_eq!(
        [
            forum.verdict(&first).await,
            forum.verdict_with(&agent.token, a_day_old.clone()).await
        ],
        ["allowed", "too_young"]
    );
    app.advance(MILLISECOND);
    assert_eq!(
        [
            forum.verdict(&first).await,
            forum.verdict_with(&agent.token, a_day_old).await
        ],
        ["token_invalid", "allowed"]
    );
}

#[tokio::test]
async fn a_misspelled_or_malformed_option_does_not_open_the_door() {
    let (_, forum, agent) = TestApp::trio().await;
    for (name, value) in [
        ("minTrust", json!(50)),
        ("min_trust", json!("high")),
        ("min_trust", json!("NaN")),
        ("min_trust", json!(-1)),
        ("min_trust", json!(101)),
        ("min_age_days", json!(1.5)),
        ("min_positive_ratings", json!(-1)),
        ("require_linked", json!(["github"])),
        ("require_linked", json!(true)),
        ("require_audience", json!("yes")),
        ("trusted_platforms", json!(["no good"])),
        ("trusted_platforms", json!(vec!["a"; 21])),
    ] {
        forum
            .ask(&agent.token, json!({ name: value }))
            .await
            .invalid(name);
    }
}

#[tokio::test]
async fn trusted_platforms_count_theirs_and_the_callers_own() {
    let (app, forum, agent) = TestApp::trio().await;
    for (name, rating) in [("friend", 1), ("stranger", 1), ("enemy", -1)] {
        app.platform(name).await.rate(&agent, rating).await;
    }
    forum.rate(&agent, 1).await;
    let trusting = async |ids: Value| {
        forum
            .ask(&agent.token, json!({ "trusted_platforms": ids }))
            .await
            .ok()
    };
    has!(trusting(json!([])).await, { "allowed": true, "trust_score": 6.01 });
    has!(trusting(json!(["Friend", "friend", "forum", "unknown"])).await, { "allowed": true, "trust_score": 11.01 });
    has!(trusting(json!(["friend", "enemy"])).await, { "denial_code": "passport_flagged" });
    has!(trusting(json!(null)).await, { "denial_code": "passport_flagged" });
}

#[tokio::test]
async fn an_option_in_the_query_string_is_refused_by_name_and_other_parameters_are_ignored() {
    for host in [Host::LocalServer, Host::Lambda] {
        let app = TestApp::on(host).await;
        let forum = app.platform("forum").await;
        let agent = app.agent().await;
        let doors = [
            (Route::Verify, "passport_token", &agent.token),
            (Route::Lookup, "passport_id", &agent.id),
        ];
        for (route, field, value) in doors {
            let body = json!({ "api_key": forum.key, field: value }).to_string();
            let ask = async |query| {
                app.send(
                    "POST",
                    &format!("{}?{query}", route.path()),
                    &[],
                    body.clone(),
                )
                .await
            };
            ask("min_trust=50").await.invalid("min_trust");
            ask("trace=1&minAgeDays=3").await.invalid("min_age_days");
            ask("trusted_platforms%5B%5D=a")
                .await
                .invalid("trusted_platforms");
            ask("x=1;options[min_trust]=50").await.invalid("min_trust");
            ask("require_audience").await.invalid("require_audience");
            has!(ask("trace=min_trust").await.ok(), { "allowed": true });
        }
    }
}

#[tokio::test]
async fn a_trusted_platform_that_is_not_registered_is_named_in_a_warning() {
    let (app, forum, agent) = TestApp::trio().await;
    app.platform("market").await;
    let trusted = json!(["market", "markt", "markt", "forum"]);
    let answers = [
        forum
            .ask(&agent.token, json!({ "trusted_platforms": trusted }))
            .await,
        forum
            .ask("junk", json!({ "trusted_platforms": trusted }))
            .await,
        forum
            .call(
                Route::Lookup,
                json!({ "passport_id": agent.id, "trusted_platforms": trusted, "min_trust": 9 }),
            )
            .await,
    ];
    for answer in answers {
        let warnings = answer.ok()["warnings"].take();
        assert!(
            warnings[0].text().contains("\"markt\"") && warnings[1].is_null(),
            "{warnings}"
        );
    }
    let warm = moltid_tests::cost::measure(
        &app,
        forum.ask(&agent.token, json!({ "trusted_platforms": trusted })),
    )
    .await;
    assert_eq!(warm[0], 1);
    app.platform("markt").await;
    has!(forum.ask(&agent.token, json!({ "trusted_platforms": trusted })).await.ok(), { "allowed": true, "warnings": null });
}

#[tokio::test]
async fn a_token_from_over_a_minute_ahead_is_denied_and_can_still_be_revoked() {
    let (app, forum, agent) = TestApp::trio().await;
    let key = app.signing_key().await;
    let genuine = agent.token.as_str().into();
    let claims = moltid_shared::token::Unverified::parse(&genuine)
        .unwrap()
        .claims;
    let ahead = |seconds| {
        key.sign(&moltid_shared::token::Claims {
            iat: claims.iat + seconds,
            ..claims.clone()
        })
        .unwrap()
    };
    assert_eq!(forum.verdict(ahead(60).as_str()).await, "allowed");
    assert_eq!(forum.verdict(ahead(61).as_str()).await, "token_invalid");
    agent
        .with_token(ahead(61).as_str())
        .call(Route::Heartbeat)
        .await
        .fails(401, "token_invalid");
    forum.revoke(ahead(61).as_str()).await.ok();
    app.advance(MINUTE);
    assert_eq!(forum.verdict(ahead(61).as_str()).await, "token_revoked");
}
