//! A platform and an agent that use the release's client, against today's service.

use moltid_client::wire::gate::{Decision, DenialCode, GateOptions, VerifyRequest};
use moltid_client::wire::platform::{
    AttestRequest, OtpRequest, RevokeRequest, RotateKeyRequest, VerifyOtpRequest,
};
use moltid_client::{ApiKey, Client, ErrorCode, Identity, Rating, Token, TokenSource, Trust};
use moltid_tests::TestApp;

/// The agent's score if the gate lets it in, where that takes 5 points and a scoped token.
async fn ask_gate(client: &Client, key: &ApiKey, token: &Token) -> Result<Trust, DenialCode> {
    let options = GateOptions {
        min_trust: Some(5.0),
        min_age_days: None,
        min_positive_ratings: None,
        require_linked: None,
        trusted_platforms: None,
    };
    let request = VerifyRequest {
        passport_token: token.clone(),
        require_audience: true,
        options,
    };
    match client.verify(key, &request).await.unwrap() {
        Decision::Allowed(admission) => Ok(admission.trust_score),
        Decision::Denied(refusal) => Err(refusal.denial_code),
    }
}

#[tokio::test]
async fn an_agent_earns_its_way_in_and_recovers_from_a_revocation() {
    let app = TestApp::new().await;
    let client = app.client();

    // The platform registers by mail.
    let request = OtpRequest {
        name: "Forum".parse().unwrap(),
        contact_email: "forum@example.com".parse().unwrap(),
        recover: false,
    };
    let forum = client.request_otp(&request).await.unwrap().platform_id;
    let request = VerifyOtpRequest {
        platform_id: forum.clone(),
        otp: app.last_code().parse().unwrap(),
    };
    let key = client.verify_otp(&request).await.unwrap().api_key;

    // A new agent has too few points until the platform rates it.
    let tokens = TokenSource::new(client.clone(), Identity::generate().unwrap());
    let unscoped = tokens.token().await.unwrap();
    let scoped = tokens.scoped_token(&forum).await.unwrap().passport_token;
    assert_eq!(
        ask_gate(&client, &key, &unscoped).await,
        Err(DenialCode::WrongAudience)
    );
    assert_eq!(
        ask_gate(&client, &key, &scoped).await,
        Err(DenialCode::TrustTooLow)
    );
    let passport_id = tokens.identity().passport_id();
    client
        .attest(
            &key,
            &AttestRequest {
                passport_id,
                rating: Rating::Positive,
                metadata: None,
            },
        )
        .await
        .unwrap();
    assert_eq!(ask_gate(&client, &key, &scoped).await, Ok(Trust(601)));

    // Revoking a token kills the one scoped from it. The agent solves again, which earns 0.01.
    let request = RevokeRequest {
        passport_token: unscoped,
        reason: "leaked".parse().unwrap(),
    };
    client.revoke(&key, &request).await.unwrap();
    assert_eq!(
        ask_gate(&client, &key, &scoped).await,
        Err(DenialCode::TokenRevoked)
    );
    let scoped = tokens.scoped_token(&forum).await.unwrap().passport_token;
    assert_eq!(ask_gate(&client, &key, &scoped).await, Ok(Trust(602)));

    // After a rotation with no grace, only the new key works.
    let no_grace = RotateKeyRequest { grace_seconds: 0 };
    let new_key = client.rotate_key(&key, &no_grace).await.unwrap().api_key;
    assert_eq!(ask_gate(&client, &new_key, &scoped).await, Ok(Trust(602)));
    assert_eq!(
        client.rotate_key(&key, &no_grace).await.unwrap_err().code(),
        Some(ErrorCode::InvalidApiKey)
    );
}
