//! The client crate.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::http::StatusCode;
use axum::response::IntoResponse;
use moltid_client::wire::gate::{Decision, GateOptions, VerifyRequest};
use moltid_client::wire::platform::RotateKeyRequest;
use moltid_client::wire::verify::{self, Verdict};
use moltid_client::{ApiKey, Client, Error, ErrorCode, Identity, TokenSource};
use moltid_functions::sync::lock;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

/// A server that gives these answers in turn, as status, `Retry-After` and body. Status 0 never answers.
async fn scripted(
    answers: &[(u16, &'static str, &'static str)],
) -> (Client, impl Fn() -> usize + use<>) {
    let (listener, url) = loopback().await;
    let answers = answers.to_vec();
    let client = Client::new(&format!("{url}/v1/")).unwrap();
    let count = Arc::new(Mutex::new(0));
    let counting = count.clone();
    moltid::serve::spawn_http(listener, move |_, _| {
        let mut count = lock(&counting);
        let (status, wait, body) = answers[*count % answers.len()];
        *count += 1;
        async move {
            let Ok(status) = StatusCode::from_u16(status) else {
                return std::future::pending().await;
            };
            (
                status,
                [("retry-after", wait), ("location", "/elsewhere")],
                body,
            )
                .into_response()
        }
    });
    (client.with_longest_wait(MILLISECOND), move || *lock(&count))
}

fn key() -> ApiKey {
    "pk_live_forum_secret".parse().unwrap()
}

async fn gate(client: &Client) -> Result<Decision, Error> {
    client
        .verify(
            &key(),
            &VerifyRequest {
                passport_token: "t".into(),
                require_audience: false,
                options: GateOptions::default(),
            },
        )
        .await
}

fn source(app: &TestApp, identity: &Identity) -> TokenSource {
    let clock = app.world.clock.clone();
    TokenSource::new(
        app.client().with_longest_wait(Duration::ZERO),
        identity.clone(),
    )
    .with_clock(move || clock.now())
}

#[tokio::test]
async fn a_safe_call_is_repeated_through_the_gateways_own_errors() {
    let denied =
        r#"{"data":{"allowed":false,"denial_code":"from_the_future","denial_reason":"No"}}"#;
    let (client, count) = scripted(&[
        (502, "", "Bad Gateway"),
        (429, "0", r#"{"message":"Too Many Requests"}"#),
        (200, "", denied),
    ])
    .await;
    assert!(matches!(gate(&client).await, Ok(Decision::Denied(_))));
    assert_eq!(count(), 3);
}

#[tokio::test]
async fn a_call_that_spends_something_is_repeated_only_after_a_429() {
    let (client, count) = scripted(&[(429, "0", ""), (503, "0", "")]).await;
    let error = client
        .rotate_key(&key(), &RotateKeyRequest { grace_seconds: 0 })
        .await
        .unwrap_err();
    assert_eq!((error.code(), count()), (Some(ErrorCode::Unavailable), 2));
}

#[tokio::test]
async fn a_call_that_a_limit_may_have_counted_is_not_repeated() {
    let (client, count) = scripted(&[(504, "", "")]).await;
    assert!(gate(&client).await.unwrap_err().is_temporary());
    assert!(client.check_as_proxy(&key(), &"t".into()).await.is_err());
    assert_eq!(count(), 2);
    assert!(client.health().await.is_err());
    assert_eq!(count(), 5);
}

#[tokio::test]
async fn a_full_limit_is_a_denial_that_says_how_long_to_wait() {
    let (app, forum, agent) = TestApp::trio().await;
    let tier = json!({ "name": "newcomer", "limit": { "calls": 1, "seconds": 60 } });
    forum.configure(json!({ "tiers": [tier] })).await;
    app.advance(Duration::from_secs(58 - app.seconds() % 60));
    let (client, key) = (app.client(), forum.key.parse().unwrap());
    let token = agent.token.as_str();
    let request = verify::VerifyRequest::builder()
        .passport_token(token.into())
        .build();
    let Ok(Verdict::Allowed(admission)) = client.check(&key, &request).await else {
        panic!("the first call is within the limit");
    };
    assert_eq!(admission.agent.tier.unwrap().as_str(), "newcomer");
    for verdict in [
        client.check(&key, &request).await,
        client.check_as_proxy(&key, &token.into()).await,
    ] {
        let Ok(Verdict::Denied(denial)) = verdict else {
            panic!("{verdict:?}");
        };
        assert_eq!(
            (denial.denial_code.as_str(), denial.help.retry_in),
            ("limit_reached", Some(2))
        );
    }
}

#[tokio::test]
async fn a_long_retry_after_is_handed_to_the_caller() {
    let (client, count) = scripted(&[(
        429,
        "1800",
        r#"{"error":{"code":"rate_limited","message":"Wait."}}"#,
    )])
    .await;
    assert_eq!(
        (gate(&client).await.unwrap_err().retry_after(), count()),
        (Some(30 * MINUTE), 1)
    );
}

#[tokio::test]
async fn nothing_but_a_whole_admission_is_one() {
    for (status, body) in [
        (200, "<html>"),
        (200, r#"{"data":{"allowed":true}}"#),
        (200, r#"{"data":{}}"#),
        (307, ""),
        (403, "{}"),
    ] {
        let (client, count) = scripted(&[(status, "", body)]).await;
        assert!(matches!(gate(&client).await, Err(Error::Unexpected { .. })) && count() == 1);
    }
    let error = gate(&scripted(&[(0, "", "")]).await.0.with_timeout(MILLISECOND))
        .await
        .unwrap_err();
    assert!(error.is_temporary() && !format!("{error:?}").contains("secret"));
}

#[tokio::test]
async fn the_get_routes_are_typed_too() {
    let (app, ..) = TestApp::trio().await;
    let client = app.client();
    assert_eq!(
        (
            client.health().await.unwrap().status.as_str(),
            client.jwks().await.unwrap().keys.len()
        ),
        ("ok", 1)
    );
    assert!(
        client.skill().await.unwrap().contains(&app.url)
            && client.openapi().await.unwrap()["openapi"] == "3.1.0"
    );
}

#[tokio::test]
async fn the_token_source_shares_one_solve_renews_early_and_rides_out_an_outage() {
    let (app, forum, _) = TestApp::trio().await;
    let tokens = source(&app, &Identity::generate().unwrap());
    let first = futures_util::future::try_join_all((0..10).map(|_| tokens.token()))
        .await
        .unwrap()
        .remove(9);
    has!(forum.gate(first.as_str()).await, { "challenge_count": 1 });
    app.advance(21 * HOUR);
    assert_eq!(tokens.token().await.unwrap(), first);
    app.advance(HOUR);
    app.proxy.plan(|_, _| Some(Fault::FailBefore));
    assert_eq!(tokens.token().await.unwrap(), first);
    app.advance(2 * HOUR);
    assert!(tokens.token().await.unwrap_err().is_temporary());
    app.proxy.clear_faults();
    let second = tokens.token().await.unwrap();
    forum.revoke(second.as_str()).await.ok();
    has!(forum.gate(tokens.scoped_token(&"forum".parse().unwrap()).await.unwrap().passport_token.as_str()).await, { "challenge_count": 3 });
}

#[tokio::test]
async fn a_cached_token_is_never_used_for_another_passport_or_deployment() {
    let app = TestApp::new().await;
    let other = TestApp::new().await;
    let folder = tempfile::tempdir().unwrap();
    let identity = Identity::generate().unwrap();
    let file = folder.path().join("token");
    let token = async |app, identity| {
        source(app, identity)
            .with_cache_file(file.clone())
            .token()
            .await
            .unwrap()
    };
    std::fs::write(&file, "damaged").unwrap();
    let first = token(&app, &identity).await;
    let stranger = Identity::generate().unwrap();
    assert_eq!(token(&app, &identity).await, first);
    let elsewhere = token(&other, &identity).await;
    assert!(elsewhere != first && token(&other, &stranger).await != elsewhere);
}

#[tokio::test]
async fn a_min_trust_that_json_cannot_hold_is_never_sent() {
    let (client, count) = scripted(&[(500, "", "")]).await;
    for score in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let options = GateOptions {
            min_trust: Some(score),
            ..GateOptions::default()
        };
        let request = VerifyRequest {
            passport_token: "t".into(),
            require_audience: false,
            options,
        };
        assert!(
            client
                .verify(&key(), &request)
                .await
                .unwrap_err()
                .to_string()
                .contains("min_trust must be a number")
        );
    }
    assert_eq!(count(), 0);
}

#[tokio::test]
async fn a_renewal_that_hangs_or_fails_holds_up_no_other_caller() {
    let app = TestApp::new().await;
    let tokens = source(&app, &Identity::generate().unwrap());
    let first = tokens.token().await.unwrap();
    app.advance(22 * HOUR);
    app.proxy.plan(|_, _| Some(Fault::Hang));
    tokio::select! {
        biased;
        _ = tokens.token() => unreachable!("the renewal hangs"),
        second = tokens.token() => assert_eq!(second.unwrap(), first),
    }
    app.proxy.plan(|_, _| Some(Fault::FailBefore));
    assert_eq!(tokens.token().await.unwrap(), first);
    app.proxy.clear_faults();
    assert_eq!(
        (tokens.token().await.unwrap(), app.proxy.take_calls().len()),
        (first.clone(), 0)
    );
    app.advance(10 * SECOND);
    assert_ne!(tokens.token().await.unwrap(), first);
}

#[tokio::test]
async fn scoped_tokens_are_cached_for_each_audience_and_ride_out_an_outage() {
    let (app, forum, _) = TestApp::trio().await;
    app.platform("shop").await;
    let tokens = source(&app, &Identity::generate().unwrap());
    let scoped =
        async |audience: &str| tokens.cached_scoped_token(&audience.parse().unwrap()).await;
    let first = scoped("forum").await.unwrap();
    assert_eq!(
        forum.verdict(scoped("shop").await.unwrap().as_str()).await,
        "wrong_audience"
    );
    assert_eq!(scoped("forum").await.unwrap(), first);
    app.advance(14 * MINUTE);
    app.proxy.plan(|_, _| Some(Fault::FailBefore));
    assert_eq!(scoped("forum").await.unwrap(), first);
    app.advance(MINUTE);
    assert!(scoped("forum").await.unwrap_err().is_temporary());
    app.proxy.clear_faults();
    let second = scoped("forum").await.unwrap();
    forum.revoke(second.as_str()).await.ok();
    tokens.forget(&second).await;
    assert_eq!(
        forum.verdict(scoped("forum").await.unwrap().as_str()).await,
        "allowed"
    );
}

#[tokio::test]
async fn impossible_work_and_a_huge_answer_end_at_once() {
    let challenge = r#"{"data":{"challenge_id":"c","nonce":"n","difficulty":200,"expires_in":999999,"algorithm":"sha256-leading-zero-bits","sign":""}}"#;
    let (client, _) = scripted(&[(201, "", challenge)]).await;
    let error = TokenSource::new(client, Identity::generate().unwrap())
        .token()
        .await
        .unwrap_err();
    assert!(matches!(error, Error::TooHard { difficulty: 200 }));
    let (client, _) = scripted(&[(200, "", " ".repeat(3 << 20).leak())]).await;
    assert!(matches!(
        client.skill().await,
        Err(Error::Unexpected { .. })
    ));
}
