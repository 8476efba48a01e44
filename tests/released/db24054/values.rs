//! The values that the release gave: its codes, its routes, and its types as JSON.

use moltid_client::Identity;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::route::Route;
use moltid_shared::text::Invalid;
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::trust::{Rating, Trust};
use moltid_shared::wire::gate::DenialCode;
use moltid_shared::wire::{Body, Envelope, Field, FromBody, agent, gate, platform, site};
use moltid_shared::work;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

// The worked example of `/skill.md`, whose private key is 32 bytes of 1.
const PUBLIC_KEY: &str = "iojj3XQJ8ZX9UtstPLpdcspnCb8dlBIb83SIAbQPb1w=";
const PASSPORT: &str = "22a94de7fafab8d3c51d73701c23f3846fd8ff954c5976d7117ca1f642e9f624";
const CHALLENGE: &str = "5f0c1b7e9a3d4c62b8e17f20a94d6c31";
const NONCE: &str = "00112233445566778899aabbccddeeff";
const SIGNATURE: &str =
    "oNH5BWHO8pOUqbpFbkyciwH8i8HBrWH7kzeHFkSU9Re2fIfPknlfjS9drIaQySvLTn7X/Dwr9YR0BwO8s9WlBA==";

/// Reads `wire` as a `T`, and asserts that writing it gives the same JSON.
#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned>(wire: Value) -> T {
    let value: T = serde_json::from_str(&wire.to_string()).unwrap();
    let written = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&written).unwrap(), wire);
    value
}

fn breakdown() -> Value {
    json!({ "base": 1, "challenges": 0.01, "heartbeats": 0, "attestations": 0, "linked_accounts": 5 })
}

#[test]
fn each_error_code_keeps_its_text_and_status() {
    let released = [
        (ErrorCode::InvalidRequest, "invalid_request", 400),
        (ErrorCode::NotFound, "not_found", 404),
        (ErrorCode::MethodNotAllowed, "method_not_allowed", 405),
        (ErrorCode::BodyTooLarge, "body_too_large", 413),
        (ErrorCode::RateLimited, "rate_limited", 429),
        (ErrorCode::Unavailable, "unavailable", 503),
        (ErrorCode::Unauthorized, "unauthorized", 401),
        (ErrorCode::InvalidApiKey, "invalid_api_key", 401),
        (ErrorCode::PlatformSuspended, "platform_suspended", 403),
        (ErrorCode::PlatformNotFound, "platform_not_found", 404),
        (ErrorCode::NameTaken, "name_taken", 409),
        (ErrorCode::OtpIncorrect, "otp_incorrect", 400),
        (ErrorCode::OtpLocked, "otp_locked", 423),
        (ErrorCode::OtpExpired, "otp_expired", 410),
        (ErrorCode::OtpNotFound, "otp_not_found", 404),
        (ErrorCode::PassportIdMismatch, "passport_id_mismatch", 400),
        (ErrorCode::PassportNotFound, "passport_not_found", 404),
        (ErrorCode::PassportInactive, "passport_inactive", 403),
        (ErrorCode::ChallengeNotFound, "challenge_not_found", 404),
        (ErrorCode::ChallengeExpired, "challenge_expired", 410),
        (ErrorCode::ChallengeUsed, "challenge_used", 409),
        (ErrorCode::PowInvalid, "pow_invalid", 400),
        (ErrorCode::SignatureInvalid, "signature_invalid", 401),
        (ErrorCode::TokenInvalid, "token_invalid", 401),
        (ErrorCode::TokenRevoked, "token_revoked", 401),
        (ErrorCode::TokenScoped, "token_scoped", 403),
        (ErrorCode::WrongAudience, "wrong_audience", 403),
        (ErrorCode::LinkNotRequested, "link_not_requested", 404),
        (ErrorCode::LinkExpired, "link_expired", 410),
        (ErrorCode::TelegramDisabled, "telegram_disabled", 501),
    ];
    for (code, text, status) in released {
        assert_eq!(round_trip::<ErrorCode>(json!(text)), code);
        assert_eq!(code.as_str(), text);
        assert_eq!(ApiError::from(code).status, status, "{text}");
        assert!(ErrorCode::ALL.contains(&code), "{text}");
    }
    assert_eq!(
        serde_json::from_value::<ErrorCode>(json!("from_the_future")).unwrap(),
        ErrorCode::Unknown
    );
}

#[test]
fn each_denial_code_keeps_its_text() {
    let released = [
        (DenialCode::TokenInvalid, "token_invalid"),
        (DenialCode::WrongAudience, "wrong_audience"),
        (DenialCode::TokenRevoked, "token_revoked"),
        (DenialCode::PassportNotFound, "passport_not_found"),
        (DenialCode::PassportInactive, "passport_inactive"),
        (DenialCode::PassportFlagged, "passport_flagged"),
        (DenialCode::TrustTooLow, "trust_too_low"),
        (DenialCode::TooYoung, "too_young"),
        (DenialCode::TooFewRatings, "too_few_ratings"),
        (DenialCode::LinkRequired, "link_required"),
    ];
    for (code, text) in released {
        assert_eq!(round_trip::<DenialCode>(json!(text)), code);
    }
    assert_eq!(
        serde_json::from_value::<DenialCode>(json!("from_the_future")).unwrap(),
        DenialCode::Unknown
    );
}

/// A whole match, so a new variant of `Route` does not compile.
fn released_route(route: Route) -> (&'static str, &'static str, u16) {
    match route {
        Route::RequestOtp => ("POST", "/v1/platform/request-otp", 200),
        Route::VerifyOtp => ("POST", "/v1/platform/verify-otp", 200),
        Route::Verify => ("POST", "/v1/platform/verify", 200),
        Route::Lookup => ("POST", "/v1/platform/lookup", 200),
        Route::Attest => ("POST", "/v1/platform/attest", 201),
        Route::Attestations => ("POST", "/v1/platform/attestations", 200),
        Route::Revoke => ("POST", "/v1/platform/revoke", 200),
        Route::RotateKey => ("POST", "/v1/platform/rotate-key", 200),
        Route::Challenge => ("POST", "/v1/agent/challenge", 201),
        Route::Solve => ("POST", "/v1/agent/solve", 200),
        Route::VerifyToken => ("POST", "/v1/agent/verify-token", 200),
        Route::Heartbeat => ("POST", "/v1/agent/heartbeat", 200),
        Route::ScopeToken => ("POST", "/v1/agent/scope-token", 201),
        Route::RevokeTokens => ("POST", "/v1/agent/revoke-tokens", 200),
        Route::TelegramConnect => ("POST", "/v1/agent/telegram-connect", 201),
        Route::TelegramVerify => ("POST", "/v1/agent/telegram-verify", 200),
        Route::TelegramWebhook => ("POST", "/v1/telegram/webhook", 200),
        Route::Jwks => ("GET", "/.well-known/jwks.json", 200),
        Route::Health => ("GET", "/health", 200),
        Route::OpenApi => ("GET", "/openapi.json", 200),
        Route::Skill => ("GET", "/skill.md", 200),
    }
}

#[test]
fn each_route_keeps_its_method_path_and_status() {
    assert_eq!(Route::ALL.len(), 21);
    for &route in Route::ALL {
        assert_eq!(
            (route.method(), route.path(), route.status()),
            released_route(route)
        );
        assert_eq!(Route::at(route.path()), Some(route));
    }
}

#[test]
fn a_key_keeps_its_passport_id_and_its_signature() {
    let identity = Identity::from_seed(&[1; 32]);
    assert_eq!(identity.public_key().as_str(), PUBLIC_KEY);
    assert_eq!(identity.passport_id().as_str(), PASSPORT);
    let text = work::text_to_sign(&CHALLENGE.parse().unwrap(), NONCE);
    assert_eq!(identity.sign(&text).as_str(), SIGNATURE);
    assert_eq!(work::zero_bits(NONCE, "1192874"), 21);
    assert_eq!(work::ALGORITHM, "sha256-leading-zero-bits");
}

#[test]
fn numbers_and_times_keep_their_units() {
    assert_eq!(round_trip::<Trust>(json!(6.01)), Trust(601));
    assert_eq!(round_trip::<Trust>(json!(100)), Trust::CAP);
    assert_eq!(round_trip::<Rating>(json!(-1)), Rating::Flag);
    assert_eq!(
        [
            Rating::Flag as i64,
            Rating::Neutral as i64,
            Rating::Positive as i64
        ],
        [-1, 0, 1]
    );
    assert_eq!(
        round_trip::<Timestamp>(json!(1_000)),
        Timestamp::from_seconds(1)
    );
    assert_eq!(
        round_trip::<DateTime>(json!("2027-01-15T08:00:00Z")).0,
        Timestamp::from_seconds(1_800_000_000)
    );
}

#[test]
fn the_gates_bodies_keep_their_json() {
    round_trip::<gate::VerifyRequest>(json!({
        "passport_token": "a.b.c", "require_audience": true, "min_trust": 2.5, "min_age_days": 1,
        "min_positive_ratings": 2, "require_linked": ["telegram"], "trusted_platforms": ["forum"],
    }));
    round_trip::<gate::LookupRequest>(json!({ "passport_id": PASSPORT }));
    let allowed = round_trip::<gate::Decision>(json!({
        "allowed": true, "passport_id": PASSPORT, "trust_score": 6.01, "age_days": 3, "challenge_count": 1,
        "platform_id": "forum", "linked_accounts": { "telegram": "my_owner" }, "trust_breakdown": breakdown(),
    }));
    assert!(matches!(allowed, gate::Decision::Allowed(_)));
    let denied = round_trip::<gate::Decision>(json!({
        "allowed": false, "denial_code": "too_young", "denial_reason": "Too young", "passport_id": PASSPORT,
    }));
    assert!(matches!(denied, gate::Decision::Denied(_)));
}

#[test]
fn an_agents_bodies_keep_their_json() {
    round_trip::<agent::ChallengeRequest>(
        json!({ "public_key": PUBLIC_KEY, "passport_id": PASSPORT }),
    );
    round_trip::<agent::NewChallenge>(json!({
        "challenge_id": CHALLENGE, "nonce": NONCE, "difficulty": 20, "expires_in": 300,
        "algorithm": "sha256-leading-zero-bits", "sign": "text",
    }));
    round_trip::<agent::SolveRequest>(json!({
        "challenge_id": CHALLENGE, "passport_id": PASSPORT, "pow_solution": "1192874", "signature": SIGNATURE,
    }));
    round_trip::<agent::Solved>(json!({
        "passport_token": "a.b.c", "expires": "2027-01-15T08:00:00Z", "expires_in": 86_400,
        "trust_score": 1.01, "age_days": 0,
    }));
    round_trip::<agent::TokenRequest>(json!({ "passport_token": "a.b.c" }));
    round_trip::<agent::TokenStatus>(json!({
        "valid": true, "passport_id": PASSPORT, "trust_score": 6.01, "age_days": 3, "trust_breakdown": breakdown(),
    }));
    round_trip::<agent::TokenStatus>(json!({
        "valid": false, "denial_code": "token_revoked", "denial_reason": "Revoked", "support_contact": "Ask us",
    }));
    round_trip::<agent::Heartbeat>(
        json!({ "trust_score": 1.11, "credited": true, "next_credit_in": 3_300 }),
    );
    round_trip::<agent::ScopeRequest>(json!({ "passport_token": "a.b.c", "audience": "forum" }));
    round_trip::<agent::TokensRevoked>(json!({ "revoked": true }));
    round_trip::<agent::ConnectRequest>(
        json!({ "passport_token": "a.b.c", "telegram_handle": "my_owner" }),
    );
    round_trip::<agent::Connecting>(json!({
        "code": "7K3M9QWX2HTB5RZD", "expires_in": 900, "instructions": "Open the link", "link": "https://t.me/bot",
    }));
    round_trip::<agent::LinkStatus>(
        json!({ "status": "pending", "telegram_handle": "my_owner", "expires_in": 840 }),
    );
    round_trip::<agent::LinkStatus>(json!({ "status": "verified", "telegram_handle": "my_owner" }));
}

#[test]
fn a_platforms_bodies_keep_their_json() {
    round_trip::<platform::OtpRequest>(
        json!({ "name": "Forum", "contact_email": "a@example.com", "recover": false }),
    );
    round_trip::<platform::OtpSent>(
        json!({ "platform_id": "forum", "email_hint": "a***@example.com" }),
    );
    round_trip::<platform::VerifyOtpRequest>(json!({ "platform_id": "forum", "otp": "042137" }));
    round_trip::<platform::NewKey>(
        json!({ "platform_id": "forum", "api_key": "pk_live_forum_secret" }),
    );
    round_trip::<platform::RotateKeyRequest>(json!({ "grace_seconds": 60 }));
    round_trip::<platform::AttestRequest>(
        json!({ "passport_id": PASSPORT, "rating": 1, "metadata": { "posts": 12 } }),
    );
    round_trip::<platform::Attested>(json!({
        "passport_id": PASSPORT, "platform": "forum", "rating": 1, "trust_score": 6.01, "abuse_flags": 0,
        "counted": true,
    }));
    round_trip::<platform::AttestationsRequest>(
        json!({ "passport_id": PASSPORT, "limit": 10, "cursor": PASSPORT }),
    );
    round_trip::<platform::Attestations>(json!({
        "attestations": [
            { "passport_id": PASSPORT, "rating": 0, "metadata": null, "updated_at": "2027-01-15T08:00:00Z" },
        ],
        "next_cursor": null,
    }));
    round_trip::<platform::RevokeRequest>(json!({ "passport_token": "a.b.c", "reason": "spam" }));
    round_trip::<platform::Revoked>(
        json!({ "revoked": true, "passport_id": PASSPORT, "reason": "spam" }),
    );
}

#[test]
fn the_envelope_and_the_sites_bodies_keep_their_json() {
    round_trip::<Envelope<site::Health>>(json!({ "data": { "status": "ok" } }));
    round_trip::<Envelope<site::Health>>(
        json!({ "error": { "code": "not_found", "message": "No such route." } }),
    );
    round_trip::<site::JwkSet>(json!({
        "keys": [{ "kty": "OKP", "crv": "Ed25519", "alg": "EdDSA", "use": "sig", "kid": "34750f98", "x": "iojj" }],
    }));
    round_trip::<site::BotReply>(
        json!({ "method": "sendMessage", "chat_id": 7, "text": "Linked." }),
    );
    round_trip::<site::BotReply>(json!({}));
}

/// A user's own type. It stops compiling if either trait gains a required method or a supertrait.
struct Count(u32);

impl Field for Count {
    fn read(json: &str) -> Result<Self, Invalid> {
        <u32 as Field>::read(json).map(Self)
    }
}

impl FromBody for Count {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.required("count")
    }
}

#[test]
fn a_users_own_type_can_be_read_from_a_body() {
    let body = Body::parse(br#"{"count": "7"}"#).unwrap();
    assert_eq!(Count::from_body(&body).unwrap().0, 7);
}
