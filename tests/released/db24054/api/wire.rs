//! `moltid_shared::wire`: the bodies of requests and answers.

use std::ops::RangeInclusive;

use moltid_shared::address::Address;
use moltid_shared::error::ApiError;
use moltid_shared::ids::{ChallengeId, PassportId, PlatformId, PlatformName};
use moltid_shared::keys::{PublicKey, Signature};
use moltid_shared::secrets::{ApiKey, Otp, Token};
use moltid_shared::telegram::{Handle, LinkCode};
use moltid_shared::time::DateTime;
use moltid_shared::trust::{Breakdown, Rating, Trust};
use moltid_shared::wire::agent::{
    ChallengeRequest, ConnectRequest, Connecting, Heartbeat, InvalidToken, IssuedToken, LinkState,
    LinkStatus, NewChallenge, ScopeRequest, SolveRequest, Solved, TokenRequest, TokenStatus,
    TokensRevoked, ValidToken,
};
use moltid_shared::wire::gate::{
    Admission, Decision, DenialCode, GateOptions, LookupRequest, Provider, Refusal, VerifyRequest,
};
use moltid_shared::wire::platform::{
    AttestRequest, Attestation, Attestations, AttestationsRequest, Attested, NewKey, OtpRequest,
    OtpSent, RevokeRequest, Revoked, RotateKeyRequest, VerifyOtpRequest,
};
use moltid_shared::wire::site::{BotReply, Health, Jwk, JwkSet};
use moltid_shared::wire::{
    Body, Envelope, Field, FromBody, Is, LinkedAccounts, MAX_BODY_BYTES, Metadata, Reason,
};
use moltid_shared::work::Solution;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

// What the routes share
implements!([Serialize + DeserializeOwned] for Envelope<Health>);
const _: fn(Envelope<Health>) -> Result<Health, ApiError> = |envelope| match envelope {
    Envelope::Data(data) => Ok(data),
    Envelope::Error(error) => Err(error),
};

implements!([Copy + Eq + Serialize + DeserializeOwned + JsonSchema] for Is<true>, Is<false>);
const _: (Is<true>, Is<false>) = (Is, Is);

literal!(LinkedAccounts { telegram: Option<Handle> });
implements!([Clone + PartialEq + Serialize + DeserializeOwned + JsonSchema] for LinkedAccounts, Metadata);
const _: fn(&Metadata) -> &str = Metadata::as_str;

// Reading a request. `values.rs` implements both traits for a type of its own.
const _: usize = MAX_BODY_BYTES;
implements!([Sized] for Body);
const _: fn(&[u8]) -> Result<Body, ApiError> = Body::parse;
const _: fn(&Body, &str) -> Result<Option<Token>, ApiError> = Body::optional::<Token>;
const _: fn(&Body, &str) -> Result<Token, ApiError> = Body::required::<Token>;
const _: fn(&Body, &str, RangeInclusive<f64>) -> Result<Option<f64>, ApiError> =
    Body::within::<f64>;
const _: fn(&Body, &[&str]) -> Result<(), ApiError> = Body::refuse_all_but;
const _: fn(&Body, Option<&str>) -> Result<ApiKey, ApiError> = Body::api_key;
implements!([Field] for
    String, f64, u32, bool, Vec<String>, Address, ChallengeId, Handle, Metadata, Otp, PassportId, PlatformId,
    PlatformName, Provider, PublicKey, Rating, Reason, Signature, Solution, Token,
);
implements!([FromBody] for
    ChallengeRequest, SolveRequest, TokenRequest, ScopeRequest, ConnectRequest, VerifyRequest, LookupRequest,
    OtpRequest, VerifyOtpRequest, RotateKeyRequest, AttestRequest, AttestationsRequest, RevokeRequest,
);

// agent
literal!(ChallengeRequest {
    public_key: PublicKey,
    passport_id: PassportId
});
literal!(NewChallenge {
    challenge_id: ChallengeId,
    nonce: String,
    difficulty: u32,
    expires_in: u64,
    algorithm: String,
    sign: String,
});
literal!(SolveRequest {
    challenge_id: ChallengeId,
    passport_id: PassportId,
    pow_solution: Solution,
    signature: Signature,
});
literal!(IssuedToken {
    passport_token: Token,
    expires: DateTime,
    expires_in: u64
});
literal!(Solved {
    token: IssuedToken,
    trust_score: Trust,
    age_days: u64
});
literal!(TokenRequest {
    passport_token: Token
});
literal!(ValidToken {
    valid: Is<true>,
    passport_id: PassportId,
    trust_score: Trust,
    age_days: u64,
    linked_accounts: Option<LinkedAccounts>,
    trust_breakdown: Breakdown,
});
literal!(InvalidToken {
    valid: Is<false>,
    denial_code: DenialCode,
    denial_reason: String,
    support_contact: Option<String>,
});
literal!(Heartbeat {
    trust_score: Trust,
    credited: bool,
    next_credit_in: u64
});
literal!(ScopeRequest {
    passport_token: Token,
    audience: PlatformId
});
literal!(TokensRevoked { revoked: Is<true> });
literal!(ConnectRequest {
    passport_token: Token,
    telegram_handle: Handle
});
literal!(Connecting {
    code: LinkCode,
    expires_in: u64,
    instructions: String,
    link: String
});
literal!(LinkStatus { status: LinkState, telegram_handle: Handle, expires_in: Option<u64> });
implements!([Clone + PartialEq + Serialize + DeserializeOwned + JsonSchema] for
    ChallengeRequest, NewChallenge, SolveRequest, IssuedToken, Solved, TokenRequest, ValidToken, InvalidToken,
    Heartbeat, ScopeRequest, TokensRevoked, ConnectRequest, Connecting, LinkStatus, TokenStatus, LinkState,
);
implements!([Copy + Eq] for LinkState);
const _: fn(TokenStatus) -> Result<ValidToken, InvalidToken> = |status| match status {
    TokenStatus::Valid(valid) => Ok(valid),
    TokenStatus::Invalid(invalid) => Err(invalid),
};
const _: fn(LinkState) = |state| match state {
    LinkState::Pending | LinkState::Verified => {}
};

// gate. `DenialCode` is `non_exhaustive`, and `values.rs` names each of its variants.
literal!(GateOptions {
    min_trust: Option<f64>,
    min_age_days: Option<u32>,
    min_positive_ratings: Option<u32>,
    require_linked: Option<Vec<Provider>>,
    trusted_platforms: Option<Vec<PlatformId>>,
});
literal!(VerifyRequest {
    passport_token: Token,
    require_audience: bool,
    options: GateOptions
});
literal!(LookupRequest {
    passport_id: PassportId,
    options: GateOptions
});
literal!(Admission {
    allowed: Is<true>,
    passport_id: PassportId,
    trust_score: Trust,
    age_days: u64,
    challenge_count: u64,
    platform_id: PlatformId,
    linked_accounts: Option<LinkedAccounts>,
    trust_breakdown: Breakdown,
});
literal!(Refusal {
    allowed: Is<false>,
    denial_code: DenialCode,
    denial_reason: String,
    passport_id: Option<PassportId>,
});
implements!([Clone + PartialEq + Serialize + DeserializeOwned + JsonSchema] for
    GateOptions, VerifyRequest, LookupRequest, Admission, Refusal, Provider, Decision, DenialCode,
);
implements!([Default] for GateOptions);
implements!([Copy + Eq] for DenialCode, Provider);
const _: fn(Decision) -> Result<Admission, Refusal> = |decision| match decision {
    Decision::Allowed(admission) => Ok(admission),
    Decision::Denied(refusal) => Err(refusal),
};
const _: fn(Provider) = |provider| match provider {
    Provider::Telegram => {}
};

// platform
literal!(OtpRequest {
    name: PlatformName,
    contact_email: Address,
    recover: bool
});
literal!(OtpSent {
    platform_id: PlatformId,
    email_hint: String
});
literal!(VerifyOtpRequest {
    platform_id: PlatformId,
    otp: Otp
});
literal!(NewKey {
    platform_id: PlatformId,
    api_key: ApiKey
});
literal!(RotateKeyRequest { grace_seconds: u32 });
literal!(AttestRequest { passport_id: PassportId, rating: Rating, metadata: Option<Metadata> });
literal!(Attested {
    passport_id: PassportId,
    platform: PlatformId,
    rating: Rating,
    trust_score: Trust,
    abuse_flags: u64,
    counted: Option<bool>,
});
literal!(AttestationsRequest { passport_id: Option<PassportId>, limit: Option<u32>, cursor: Option<PassportId> });
literal!(Attestations { attestations: Vec<Attestation>, next_cursor: Option<PassportId> });
literal!(Attestation { passport_id: PassportId, rating: Rating, metadata: Option<Metadata>, updated_at: DateTime });
literal!(RevokeRequest {
    passport_token: Token,
    reason: Reason
});
literal!(Revoked { revoked: Is<true>, passport_id: PassportId, reason: Reason });
implements!([Clone + PartialEq + Serialize + DeserializeOwned + JsonSchema] for
    OtpRequest, OtpSent, VerifyOtpRequest, NewKey, RotateKeyRequest, AttestRequest, Attested, AttestationsRequest,
    Attestations, Attestation, RevokeRequest, Revoked,
);
implements!([Default] for AttestationsRequest);

// site
literal!(Health { status: String });
literal!(JwkSet { keys: Vec<Jwk> });
literal!(Jwk {
    kty: String,
    crv: String,
    alg: String,
    r#use: String,
    kid: String,
    x: String
});
implements!([Clone + PartialEq + Serialize + DeserializeOwned + JsonSchema] for Health, JwkSet, Jwk, BotReply);
const _: fn(BotReply) -> Option<(String, i64, String)> = |reply| match reply {
    BotReply::Send {
        method,
        chat_id,
        text,
    } => Some((method, chat_id, text)),
    BotReply::Nothing {} => None,
};
