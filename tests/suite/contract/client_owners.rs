//! The Rust client: an owner's routes, and joining.

use std::time::Duration;

use moltid_client::wire::owners::{JoinCodeRequest, ProofStatus, ProveRequest};
use moltid_client::wire::verify::Verdict;
use moltid_client::{ApiKey, Identity, Invitation, TokenSource};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

/// Proves example.com, and invites `scout`.
async fn invitation(app: &TestApp) -> Invitation {
    let client = app.client();
    let key: ApiKey = app.platform("acme").await.key.parse().unwrap();
    let request = ProveRequest::builder()
        .domain("example.com".parse().unwrap())
        .build();
    let record = client.prove(&key, &request).await.unwrap().record.unwrap();
    app.dev(
        "dns",
        json!({ "name": record.name, "values": [record.value] }),
    )
    .await
    .ok();
    assert_eq!(
        client.prove(&key, &request).await.unwrap().status,
        ProofStatus::Proven
    );
    let new = client
        .new_join_code(&key, &JoinCodeRequest::default())
        .await
        .unwrap();
    Invitation::new(new.join_code, "scout".parse().ok())
}

fn source(app: &TestApp) -> TokenSource {
    let client = app.client().with_longest_wait(Duration::ZERO);
    TokenSource::new(client, Identity::generate().unwrap())
}

#[tokio::test]
async fn a_source_joins_once_and_forward_auth_names_the_owner() {
    let app = TestApp::at_the_real_time(&[]).await;
    let forum: ApiKey = app.platform("forum").await.key.parse().unwrap();
    let tokens = source(&app).with_invitation(Some(invitation(&app).await));
    let (token, other) = tokio::join!(tokens.token(), tokens.token());
    let token = token.unwrap();
    assert_eq!(token, other.unwrap());
    app.proxy.take_calls();
    tokens.token().await.unwrap();
    assert!(app.proxy.take_calls().is_empty());

    let verdict = app.client().check_as_proxy(&forum, &token).await.unwrap();
    let Verdict::Allowed(admission) = verdict else {
        panic!("{verdict:?}");
    };
    assert_eq!(
        admission.agent.owner.unwrap().id.as_str(),
        "domain:example.com"
    );
    assert_eq!(admission.agent.name.unwrap().as_str(), "scout");
}

#[tokio::test]
async fn an_agent_that_uses_only_access_tokens_enrols_and_joins() {
    let app = TestApp::at_the_real_time(&[]).await;
    let forum = app.platform("forum").await;
    let tokens = source(&app).with_invitation(Some(invitation(&app).await));
    tokens
        .access_token(&forum.id.parse().unwrap(), None)
        .await
        .unwrap();
    let id = tokens.identity().passport_id();
    has!(forum.call(Route::Lookup, json!({ "passport_id": id })).await.ok(), { "name": "scout" });
}

#[tokio::test]
async fn an_outage_puts_off_joining_and_leaves_a_good_token_in_use() {
    let app = TestApp::at_the_real_time(&[]).await;
    let forum = app.platform("forum").await;
    let clock = app.world.clock.clone();
    let tokens = source(&app).with_clock(move || clock.now());
    let token = tokens.token().await.unwrap();
    let tokens = tokens.with_invitation(Some(invitation(&app).await));
    app.proxy.fail("TransactWriteItems", Fault::FailBefore);
    assert_eq!(tokens.token().await.unwrap(), token);
    app.proxy.clear_faults();
    assert!(forum.gate(token.as_str()).await["owner"].is_null());

    app.advance(10 * SECOND);
    tokens.token().await.unwrap();
    has!(forum.gate(token.as_str()).await, { "name": "scout" });
}
