//! `moltid-client`.

use std::convert::identity;
use std::io;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use moltid_client::solver::{Kernel, Progress, Solver};
use moltid_client::wire::agent::{
    ChallengeRequest, ConnectRequest, Connecting, Heartbeat, IssuedToken, LinkStatus, NewChallenge,
    ScopeRequest, SolveRequest, Solved, TokenStatus, TokensRevoked,
};
use moltid_client::wire::gate::{Decision, LookupRequest, VerifyRequest};
use moltid_client::wire::platform::{
    AttestRequest, Attestations, AttestationsRequest, Attested, NewKey, OtpRequest, OtpSent,
    RevokeRequest, Revoked, RotateKeyRequest, VerifyOtpRequest,
};
use moltid_client::wire::site::{Health, JwkSet};
use moltid_client::{
    ApiError, ApiKey, Client, Error, ErrorCode, Identity, IdentityError, PassportId, PlatformId,
    Rating, Timestamp, Token, TokenSource, Trust, private_file,
};
use moltid_shared::keys::{PublicKey, Signature};
use moltid_shared::text::Invalid;
use moltid_shared::work::Solution;

/// Requires a future that gives a `T`, and that `tokio::spawn` can move to another thread.
fn gives<T>(_: impl Future<Output = T> + Send) {}

/// As `gives`, for a call that can fail.
fn answers<T>(_: impl Future<Output = Result<T, Error>> + Send) {}

// The re-exports are `moltid-shared`'s own types, not copies of them.
const _: fn(ApiError) -> moltid_shared::error::ApiError = identity;
const _: fn(ErrorCode) -> moltid_shared::error::ErrorCode = identity;
const _: fn(PassportId) -> moltid_shared::ids::PassportId = identity;
const _: fn(PlatformId) -> moltid_shared::ids::PlatformId = identity;
const _: fn(ApiKey) -> moltid_shared::secrets::ApiKey = identity;
const _: fn(Token) -> moltid_shared::secrets::Token = identity;
const _: fn(Timestamp) -> moltid_shared::time::Timestamp = identity;
const _: fn(Rating) -> moltid_shared::trust::Rating = identity;
const _: fn(Trust) -> moltid_shared::trust::Trust = identity;
const _: fn(Decision) -> moltid_shared::wire::gate::Decision = identity;

// Client
implements!([Clone] for Client);
const _: fn(&str) -> Result<Client, Error> = Client::new;
const _: fn(Client, Duration) -> Client = Client::with_timeout;
const _: fn(Client, u32) -> Client = Client::with_attempts;
const _: fn(Client, Duration) -> Client = Client::with_longest_wait;
const _: fn(&Client) -> &str = Client::url;

// A platform's routes
const _: fn(&Client, &OtpRequest) =
    |client, request| answers::<OtpSent>(client.request_otp(request));
const _: fn(&Client, &VerifyOtpRequest) =
    |client, request| answers::<NewKey>(client.verify_otp(request));
const _: fn(&Client, &ApiKey, &VerifyRequest) =
    |client, key, request| answers::<Decision>(client.verify(key, request));
const _: fn(&Client, &ApiKey, &LookupRequest) =
    |client, key, request| answers::<Decision>(client.lookup(key, request));
const _: fn(&Client, &ApiKey, &AttestRequest) =
    |client, key, request| answers::<Attested>(client.attest(key, request));
const _: fn(&Client, &ApiKey, &AttestationsRequest) =
    |client, key, request| answers::<Attestations>(client.attestations(key, request));
const _: fn(&Client, &ApiKey, &RevokeRequest) =
    |client, key, request| answers::<Revoked>(client.revoke(key, request));
const _: fn(&Client, &ApiKey, &RotateKeyRequest) =
    |client, key, request| answers::<NewKey>(client.rotate_key(key, request));

// An agent's routes
const _: fn(&Client, &ChallengeRequest) =
    |client, request| answers::<NewChallenge>(client.challenge(request));
const _: fn(&Client, &SolveRequest) = |client, request| answers::<Solved>(client.solve(request));
const _: fn(&Client, &Token) = |client, token| answers::<TokenStatus>(client.verify_token(token));
const _: fn(&Client, &Token) = |client, token| answers::<Heartbeat>(client.heartbeat(token));
const _: fn(&Client, &ScopeRequest) =
    |client, request| answers::<IssuedToken>(client.scope_token(request));
const _: fn(&Client, &Token) =
    |client, token| answers::<TokensRevoked>(client.revoke_tokens(token));
const _: fn(&Client, &ConnectRequest) =
    |client, request| answers::<Connecting>(client.telegram_connect(request));
const _: fn(&Client, &Token) = |client, token| answers::<LinkStatus>(client.telegram_verify(token));

// The GET routes
const _: fn(&Client) = |client| answers::<Health>(client.health());
const _: fn(&Client) = |client| answers::<JwkSet>(client.jwks());
const _: fn(&Client) = |client| answers::<serde_json::Value>(client.openapi());
const _: fn(&Client) = |client| answers::<String>(client.skill());

// Public, though hidden from the docs
const _: fn(&str) -> Result<reqwest::Client, Error> = moltid_client::http_client;
const _: fn(reqwest::Error) -> String = moltid_client::root_cause;

// Error. It is `non_exhaustive`, so each variant is built instead of matched.
implements!([std::error::Error + From<ApiError>] for Error);
const _: fn(ApiError) -> Error = Error::Api;
const _: fn(String, String) -> Error = |url, cause| Error::Unreachable { url, cause };
const _: fn(String, String) -> Error = |url, cause| Error::NoAnswer { url, cause };
const _: fn(String, u16) -> Error = |url, status| Error::Unexpected { url, status };
const _: fn(String) -> Error = Error::Setup;
const _: fn(u32) -> Error = |difficulty| Error::TooHard { difficulty };
const _: fn(&Error) -> Option<ErrorCode> = Error::code;
const _: fn(&Error) -> bool = Error::is_temporary;
const _: fn(&Error) -> Option<Duration> = Error::retry_after;
const _: fn(&Error) -> bool = Error::changed_nothing;

// Identity
implements!([Clone + FromStr<Err = Invalid>] for Identity);
const _: fn() -> Result<Identity, IdentityError> = Identity::generate;
const _: fn(&[u8; 32]) -> Identity = Identity::from_seed;
const _: fn() -> Option<PathBuf> = Identity::default_path;
const _: fn(&Path) -> Result<Identity, IdentityError> = Identity::load;
const _: fn(&Path) -> Result<(Identity, bool), IdentityError> = Identity::load_or_create;
const _: fn(&Identity) -> PublicKey = Identity::public_key;
const _: fn(&Identity) -> PassportId = Identity::passport_id;
const _: fn(&Identity, &str) -> Signature = Identity::sign;
const _: fn(&Identity) -> String = Identity::private_key;
const _: fn(&Identity) -> String = Identity::to_json;

// IdentityError, which is `non_exhaustive` too
implements!([std::error::Error] for IdentityError);
const _: fn(PathBuf, io::Error) -> IdentityError = |path, cause| IdentityError::Io { path, cause };
const _: fn(PathBuf, Invalid) -> IdentityError =
    |path, cause| IdentityError::Malformed { path, cause };
const _: fn(String) -> IdentityError = IdentityError::Random;

// TokenSource
implements!([Sized] for TokenSource);
const _: fn(Client, Identity) -> TokenSource = TokenSource::new;
const _: fn(TokenSource, PathBuf) -> TokenSource = TokenSource::with_cache_file;
const _: fn(TokenSource, Box<dyn Fn(Progress) + Send + Sync>) -> TokenSource =
    TokenSource::with_progress;
const _: fn(TokenSource, Box<dyn Fn() -> Timestamp + Send + Sync>) -> TokenSource =
    TokenSource::with_clock;
const _: fn(&TokenSource) -> &Client = TokenSource::client;
const _: fn(&TokenSource) -> &Identity = TokenSource::identity;
const _: fn(&TokenSource) = |tokens| answers::<Token>(tokens.token());
const _: fn(&TokenSource) = |tokens| answers::<Token>(tokens.renew());
const _: fn(&TokenSource, &Token) = |tokens, token| gives::<()>(tokens.forget(token));
const _: fn(&TokenSource, &PlatformId) =
    |tokens, audience| answers::<IssuedToken>(tokens.scoped_token(audience));
const _: fn(&TokenSource) = |tokens| answers::<Solved>(tokens.enrol());
const _: fn(&TokenSource) = |tokens| answers::<SolveRequest>(tokens.answer());
const _: fn(&TokenSource, &Client) = |tokens, client| {
    answers::<Heartbeat>(tokens.call(|token: Token| async move { client.heartbeat(&token).await }));
};

// private_file
const _: fn(&Path) -> io::Result<String> = private_file::read;
const _: fn(&Path, &str) -> io::Result<()> = private_file::create;
const _: fn(&Path, &str) -> io::Result<()> = private_file::replace;
const _: fn(&Path) -> io::Result<()> = private_file::create_folder;

// solver
implements!([Clone + Default] for Solver);
const _: fn(Solver, NonZero<usize>) -> Solver = Solver::with_threads;
const _: fn(Solver, Kernel) -> Solver = Solver::with_kernel;
const _: fn(Solver, Arc<dyn Fn(Progress) + Send + Sync>) -> Solver = Solver::with_progress;
const _: fn(&Solver, &str, u32, Duration) -> Option<Solution> = Solver::solve;
const _: fn(&Solver, String, u32, Duration) = |solver, nonce, difficulty, limit| {
    gives::<Option<Solution>>(solver.solve_in_background(nonce, difficulty, limit));
};

implements!([Copy] for Kernel, Progress);
const _: fn() -> Vec<Kernel> = Kernel::available;
const _: fn() -> Kernel = Kernel::fastest;
const _: fn(Kernel) -> &'static str = Kernel::name;
// `Progress` is `non_exhaustive`, so it has no literal.
const _: fn(Progress) -> (u64, f64, Duration, bool) = |progress| {
    (
        progress.tries,
        progress.expected_tries,
        progress.elapsed,
        progress.finished,
    )
};
