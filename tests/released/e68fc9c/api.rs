//! Every documented item of `moltid-client` and `moltid-shared` at e68fc9c. Written by `scripts/pin-release`.
#![allow(dead_code, unused_imports, unused_variables, reason = "this is compiled and never run")]
#![allow(clippy::all, reason = "each signature is as it was released")]

use moltid_client::{ApiError as _, ApiKey as _, Client, Error, ErrorCode as _, Identity, IdentityError, NewGuardian,
    PassportId as _, PlatformId as _, Rating as _, Timestamp as _, Token as _, TokenSource, Trust as _, api as _,
    private_file as _, solver as _, wire as _};
use moltid_client::api::{Access as _, AgentJwks as _, AnswerAppeal as _, AnswerFormat as _, Appeal as _, Appeals as _,
    Asset as _, Attest as _, Attestations as _, Block as _, Blocks as _, BodyFormat as _, Challenge as _,
    ChangeContact as _, Configure as _, ConfirmContact as _, CreateKey as _, DeleteKey as _, Directory as _, Flags as _,
    ForwardAuth as _, Guardian as _, Health as _, Heartbeat as _, Jwks as _, Lookup as _, Me as _, OAuthAuthorize as _,
    OAuthIntrospect as _, OAuthMetadata as _, OAuthToken as _, OpenApi as _, Operation as _, OwnFlags as _, Page as _,
    Repeat as _, RequestOtp as _, Revoke as _, RevokeTokens as _, RotateAgentKey as _, RotateKey as _, Route as _,
    ScopeToken as _, Skill as _, Solve as _, Spec as _, TelegramConnect as _, TelegramVerify as _, TelegramWebhook as _,
    Throttle as _, Verify as _, VerifyOtp as _, VerifyToken as _, callers as _};
use moltid_client::api::callers::{Anyone as _, Holder as _, OAuthClient as _, Platform as _, Proxy as _, Signer as _,
    Telegram as _};
use moltid_client::private_file::{create as _, create_folder as _, read as _, replace as _};
use moltid_client::solver::{Kernel, Progress, Solver};
use moltid_client::wire::{AppealText as _, Body as _, Description as _, Empty as _, Envelope as _, Field as _,
    FromBody as _, Is as _, LinkedAccounts as _, MAX_BODY_BYTES as _, Metadata as _, PublicReason as _, Reason as _,
    WebUrl as _, agent as _, blocks as _, directory as _, doors as _, flags as _, gate as _, key_changes as _,
    oauth as _, paging as _, platform as _, settings as _, site as _};
use moltid_client::wire::agent::{ChallengeRequest as _, ConnectRequest as _, Connecting as _, Heartbeat as _,
    InvalidToken as _, IssuedToken as _, LinkState as _, LinkStatus as _, NewChallenge as _, ScopeRequest as _,
    SolveRequest as _, Solved as _, TokenRequest as _, TokenStatus as _, TokensRevoked as _, ValidToken as _};
use moltid_client::wire::blocks::{Block as _, BlockBuilder as _, BlockRequest as _, BlockRequestBuilder as _,
    Blocks as _, BlocksBuilder as _, BlocksChanged as _, BlocksChangedBuilder as _};
use moltid_client::wire::directory::{Directory as _, DirectoryBuilder as _, ListedPlatform as _,
    ListedPlatformBuilder as _, Listing as _, ListingBuilder as _, ListingSetting as _};
use moltid_client::wire::doors::{ForwardAuthAnswer as _, ForwardAuthAnswerBuilder as _, GateRequest as _,
    GateRequestBuilder as _, Policy as _, PolicyBuilder as _, SignedRequest as _, SignedRequestBuilder as _};
use moltid_client::wire::flags::{AnswerAppealRequest as _, AnswerAppealRequestBuilder as _, AppealAnswered as _,
    AppealAnsweredBuilder as _, AppealOutcome as _, AppealRequest as _, AppealRequestBuilder as _, AppealState as _,
    AppealStateBuilder as _, AppealStatus as _, Appealed as _, AppealedBuilder as _, Flag as _, FlagBuilder as _,
    Flags as _, FlagsBuilder as _, FlagsRequest as _, FlagsRequestBuilder as _, OpenAppeal as _, OpenAppealBuilder as _,
    OpenAppeals as _, OpenAppealsBuilder as _, OwnFlag as _, OwnFlagBuilder as _, OwnFlags as _, OwnFlagsBuilder as _,
    OwnFlagsRequest as _, OwnFlagsRequestBuilder as _, RatingRequest as _, RatingRequestBuilder as _};
use moltid_client::wire::gate::{Admission as _, Decision as _, DenialCode as _, DenialHelp as _, DenialHelpBuilder as _,
    GateAnswer as _, GateOptions as _, LookupRequest as _, Provider as _, Refusal as _, Standing as _,
    StandingBuilder as _, VerifyRequest as _};
use moltid_client::wire::key_changes::{GuardianChanged as _, GuardianChangedBuilder as _, GuardianKind as _,
    GuardianRequest as _, GuardianRequestBuilder as _, KeyChanged as _, KeyChangedBuilder as _,
    RotateAgentKeyRequest as _, RotateAgentKeyRequestBuilder as _, TokenReport as _, TokenReportBuilder as _};
use moltid_client::wire::oauth::{AccessToken as _, AccessTokenBuilder as _, AccessTokenRequest as _,
    AccessTokenRequestBuilder as _, ActiveToken as _, ActiveTokenBuilder as _, InactiveToken as _,
    InactiveTokenBuilder as _, IntrospectRequest as _, IntrospectRequestBuilder as _, Introspection as _,
    IssuerMetadata as _, IssuerMetadataBuilder as _, JWT_BEARER as _, OAuthError as _, OAuthErrorBuilder as _,
    issuer as _};
use moltid_client::wire::paging::{PassportPage as _, PassportPageBuilder as _, PlatformPage as _,
    PlatformPageBuilder as _};
use moltid_client::wire::platform::{AttestRequest as _, Attestation as _, Attestations as _, AttestationsRequest as _,
    Attested as _, KeyRotation as _, NewKey as _, OtpRequest as _, OtpSent as _, RevokeRequest as _, Revoked as _,
    RotateKeyRequest as _, VerifyOtpRequest as _};
use moltid_client::wire::settings::{ChangeContactRequest as _, ChangeContactRequestBuilder as _, ConfigureRequest as _,
    ConfigureRequestBuilder as _, ConfirmContactRequest as _, ConfirmContactRequestBuilder as _, ContactCodesSent as _,
    ContactCodesSentBuilder as _, CreateKeyRequest as _, CreateKeyRequestBuilder as _, CreatedKey as _,
    CreatedKeyBuilder as _, DeleteKeyRequest as _, DeleteKeyRequestBuilder as _, KeyDeleted as _,
    KeyDeletedBuilder as _, KeyInfo as _, KeyInfoBuilder as _, PlatformSettings as _, PlatformSettingsBuilder as _,
    RotatedKey as _, RotatedKeyBuilder as _};
use moltid_client::wire::site::{BotReply as _, Health as _, Jwk as _, JwkSet as _};
use moltid_shared::{address as _, api as _, error as _, gate as _, ids as _, keys as _, limits as _, origin as _,
    passport as _, platform as _, registration as _, roles as _, secrets as _, telegram as _, text as _, time as _,
    token as _, trust as _, wire as _, work as _};
use moltid_shared::address::{Address};
use moltid_shared::api::{Access, AgentJwks, AnswerAppeal, AnswerFormat, Appeal, Appeals, Asset, Attest,
    Attestations as _, Block as _, Blocks as _, BodyFormat, Challenge as _, ChangeContact, Configure, ConfirmContact,
    CreateKey, DeleteKey, Directory as _, Flags as _, ForwardAuth, Guardian, Health as _, Heartbeat as _, Jwks, Lookup,
    Me, OAuthAuthorize, OAuthIntrospect, OAuthMetadata, OAuthToken, OpenApi, Operation, OwnFlags as _, Page, Repeat,
    RequestOtp, Revoke, RevokeTokens, RotateAgentKey, RotateKey, Route, ScopeToken, Skill, Solve, Spec, TelegramConnect,
    TelegramVerify, TelegramWebhook, Throttle, Verify, VerifyOtp, VerifyToken, callers as _};
use moltid_shared::api::callers::{Anyone, Holder, OAuthClient, Platform as _, Proxy, Signer, Telegram};
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::gate::{Denial, check_audience as _, check_merit as _, check_revocation as _, check_standing as _};
use moltid_shared::ids::{ChallengeId, PassportId, PlatformId, PlatformName};
use moltid_shared::keys::{PublicKey, Signature, decode as _};
use moltid_shared::limits::{MAILS_PER_MAILBOX_HOUR as _, Sends, source as _};
use moltid_shared::origin::{Origin};
use moltid_shared::passport::{Passport, TelegramLink};
use moltid_shared::platform::{MOST_KEYS_IN_GRACE as _, OldKey, Platform as _};
use moltid_shared::registration::{CODE_LIFETIME as _, Guess, Recovery, RecoveryMail, Registration};
use moltid_shared::roles::{KeyName, Role};
use moltid_shared::secrets::{ApiKey, Hashed, Otp, Token};
use moltid_shared::telegram::{Account, Command, Connect, Handle, LINK_CODE_LIFETIME as _, LinkCode, Message, NoRoom,
    Place, username_in as _};
use moltid_shared::text::{Invalid, as_typed as _, credential as _, decode as _, is_hidden as _, printable as _,
    redact as _, same_secret as _, sha256_hex as _, steers as _, trim as _, unquote as _, without_prefix as _};
use moltid_shared::time::{DAY as _, DateTime, HOUR as _, MINUTE as _, Timestamp};
use moltid_shared::token::{ACCESS_TOKEN_LIFETIME as _, CLOCK_SKEW as _, Claims, FORMAT as _, KeyRing, PublishedKey,
    TokenId, TokenKey, Unverified};
use moltid_shared::trust::{Breakdown, Rating, Tally, Trust, Vote};
use moltid_shared::wire::{AppealText, Body, Description, Empty, Envelope, Field, FromBody, Is, LinkedAccounts,
    MAX_BODY_BYTES as _, Metadata, PublicReason, Reason, WebUrl, agent as _, blocks as _, directory as _, doors as _,
    flags as _, gate as _, key_changes as _, oauth as _, paging as _, platform as _, settings as _, site as _};
use moltid_shared::wire::agent::{ChallengeRequest, ConnectRequest, Connecting, Heartbeat as _, InvalidToken,
    IssuedToken, LinkState, LinkStatus, NewChallenge, ScopeRequest, SolveRequest, Solved, TokenRequest, TokenStatus,
    TokensRevoked, ValidToken};
use moltid_shared::wire::blocks::{Block as _, BlockBuilder, BlockRequest, BlockRequestBuilder, Blocks as _,
    BlocksBuilder, BlocksChanged, BlocksChangedBuilder};
use moltid_shared::wire::directory::{Directory as _, DirectoryBuilder, ListedPlatform, ListedPlatformBuilder, Listing,
    ListingBuilder, ListingSetting};
use moltid_shared::wire::doors::{ForwardAuthAnswer, ForwardAuthAnswerBuilder, GateRequest, GateRequestBuilder, Policy,
    PolicyBuilder, SignedRequest, SignedRequestBuilder};
use moltid_shared::wire::flags::{AnswerAppealRequest, AnswerAppealRequestBuilder, AppealAnswered, AppealAnsweredBuilder,
    AppealOutcome, AppealRequest, AppealRequestBuilder, AppealState, AppealStateBuilder, AppealStatus, Appealed,
    AppealedBuilder, Flag, FlagBuilder, Flags as _, FlagsBuilder, FlagsRequest, FlagsRequestBuilder, OpenAppeal,
    OpenAppealBuilder, OpenAppeals, OpenAppealsBuilder, OwnFlag, OwnFlagBuilder, OwnFlags as _, OwnFlagsBuilder,
    OwnFlagsRequest, OwnFlagsRequestBuilder, RatingRequest, RatingRequestBuilder};
use moltid_shared::wire::gate::{Admission, Decision, DenialCode, DenialHelp, DenialHelpBuilder, GateAnswer, GateOptions,
    LookupRequest, Provider, Refusal, Standing, StandingBuilder, VerifyRequest};
use moltid_shared::wire::key_changes::{GuardianChanged, GuardianChangedBuilder, GuardianKind, GuardianRequest,
    GuardianRequestBuilder, KeyChanged, KeyChangedBuilder, RotateAgentKeyRequest, RotateAgentKeyRequestBuilder,
    TokenReport, TokenReportBuilder};
use moltid_shared::wire::oauth::{AccessToken, AccessTokenBuilder, AccessTokenRequest, AccessTokenRequestBuilder,
    ActiveToken, ActiveTokenBuilder, InactiveToken, InactiveTokenBuilder, IntrospectRequest, IntrospectRequestBuilder,
    Introspection, IssuerMetadata, IssuerMetadataBuilder, JWT_BEARER as _, OAuthError, OAuthErrorBuilder, issuer as _};
use moltid_shared::wire::paging::{PassportPage, PassportPageBuilder, PlatformPage, PlatformPageBuilder};
use moltid_shared::wire::platform::{AttestRequest, Attestation, Attestations as _, AttestationsRequest, Attested,
    KeyRotation, NewKey, OtpRequest, OtpSent, RevokeRequest, Revoked, RotateKeyRequest, VerifyOtpRequest};
use moltid_shared::wire::settings::{ChangeContactRequest, ChangeContactRequestBuilder, ConfigureRequest,
    ConfigureRequestBuilder, ConfirmContactRequest, ConfirmContactRequestBuilder, ContactCodesSent,
    ContactCodesSentBuilder, CreateKeyRequest, CreateKeyRequestBuilder, CreatedKey, CreatedKeyBuilder, DeleteKeyRequest,
    DeleteKeyRequestBuilder, KeyDeleted, KeyDeletedBuilder, KeyInfo, KeyInfoBuilder, PlatformSettings,
    PlatformSettingsBuilder, RotatedKey, RotatedKeyBuilder};
use moltid_shared::wire::site::{BotReply, Health as _, Jwk, JwkSet};
use moltid_shared::work::{ALGORITHM as _, CHALLENGE_LIFETIME as _, Challenge as _, Solution, text_to_sign as _,
    zero_bits as _};

// moltid_client::Client
const _: () = {
    type This = Client;
    has_traits!(Client: Clone + Send + Sync + Unpin + std::fmt::Debug);
    async fn rotate_agent_key(this: &Client, signer: &Identity, new: &Identity) -> Result<KeyChanged, Error> { crate::macros::sendable(Client::rotate_agent_key(this, signer, new)).await }
    async fn set_guardian(this: &Client, passport: &PassportId, signer: &Identity, guardian: NewGuardian<'_>) -> Result<GuardianChanged, Error> { crate::macros::sendable(Client::set_guardian(this, passport, signer, guardian)).await }
    async fn has_become_working_key(this: &Client, new: &Identity) -> Result<bool, Error> { crate::macros::sendable(Client::has_become_working_key(this, new)).await }
    async fn request_otp(this: &Client, request: &OtpRequest) -> Result<OtpSent, Error> { crate::macros::sendable(Client::request_otp(this, request)).await }
    async fn verify_otp(this: &Client, request: &VerifyOtpRequest) -> Result<NewKey, Error> { crate::macros::sendable(Client::verify_otp(this, request)).await }
    async fn verify(this: &Client, key: &ApiKey, request: &VerifyRequest) -> Result<Decision, Error> { crate::macros::sendable(Client::verify(this, key, request)).await }
    async fn lookup(this: &Client, key: &ApiKey, request: &LookupRequest) -> Result<Decision, Error> { crate::macros::sendable(Client::lookup(this, key, request)).await }
    async fn verify_detailed(this: &Client, key: &ApiKey, request: &VerifyRequest) -> Result<GateAnswer, Error> { crate::macros::sendable(Client::verify_detailed(this, key, request)).await }
    async fn lookup_detailed(this: &Client, key: &ApiKey, request: &LookupRequest) -> Result<GateAnswer, Error> { crate::macros::sendable(Client::lookup_detailed(this, key, request)).await }
    async fn attest(this: &Client, key: &ApiKey, request: &AttestRequest) -> Result<Attested, Error> { crate::macros::sendable(Client::attest(this, key, request)).await }
    async fn attestations(this: &Client, key: &ApiKey, request: &AttestationsRequest) -> Result<moltid_shared::wire::platform::Attestations, Error> { crate::macros::sendable(Client::attestations(this, key, request)).await }
    async fn revoke(this: &Client, key: &ApiKey, request: &RevokeRequest) -> Result<Revoked, Error> { crate::macros::sendable(Client::revoke(this, key, request)).await }
    async fn rotate_key(this: &Client, key: &ApiKey, request: &RotateKeyRequest) -> Result<NewKey, Error> { crate::macros::sendable(Client::rotate_key(this, key, request)).await }
    async fn rotate_key_with(this: &Client, key: &ApiKey, rotation: &KeyRotation) -> Result<NewKey, Error> { crate::macros::sendable(Client::rotate_key_with(this, key, rotation)).await }
    async fn challenge(this: &Client, request: &ChallengeRequest) -> Result<NewChallenge, Error> { crate::macros::sendable(Client::challenge(this, request)).await }
    async fn solve(this: &Client, request: &SolveRequest) -> Result<Solved, Error> { crate::macros::sendable(Client::solve(this, request)).await }
    async fn verify_token(this: &Client, token: &Token) -> Result<TokenStatus, Error> { crate::macros::sendable(Client::verify_token(this, token)).await }
    async fn heartbeat(this: &Client, token: &Token) -> Result<moltid_shared::wire::agent::Heartbeat, Error> { crate::macros::sendable(Client::heartbeat(this, token)).await }
    async fn scope_token(this: &Client, request: &ScopeRequest) -> Result<IssuedToken, Error> { crate::macros::sendable(Client::scope_token(this, request)).await }
    async fn revoke_tokens(this: &Client, token: &Token) -> Result<TokensRevoked, Error> { crate::macros::sendable(Client::revoke_tokens(this, token)).await }
    async fn telegram_connect(this: &Client, request: &ConnectRequest) -> Result<Connecting, Error> { crate::macros::sendable(Client::telegram_connect(this, request)).await }
    async fn telegram_verify(this: &Client, token: &Token) -> Result<LinkStatus, Error> { crate::macros::sendable(Client::telegram_verify(this, token)).await }
    async fn health(this: &Client) -> Result<moltid_shared::wire::site::Health, Error> { crate::macros::sendable(Client::health(this)).await }
    async fn jwks(this: &Client) -> Result<JwkSet, Error> { crate::macros::sendable(Client::jwks(this)).await }
    async fn openapi(this: &Client) -> Result<serde_json::Value, Error> { crate::macros::sendable(Client::openapi(this)).await }
    async fn skill(this: &Client) -> Result<String, Error> { crate::macros::sendable(Client::skill(this)).await }
    fn new(url: &str) -> Result<Client, Error> { Client::new(url) }
    fn with_timeout(this: Client, timeout: std::time::Duration) -> Client { Client::with_timeout(this, timeout) }
    fn with_attempts(this: Client, attempts: u32) -> Client { Client::with_attempts(this, attempts) }
    fn with_longest_wait(this: Client, longest_wait: std::time::Duration) -> Client { Client::with_longest_wait(this, longest_wait) }
    fn url<'this>(this: &'this Client) -> &'this str { Client::url(this) }
    async fn call<R>(this: &Client, request: &R::Request) -> Result<R::Answer, Error> where R: Operation<Request: serde::Serialize, Answer: serde::de::DeserializeOwned> { Client::call::<R>(this, request).await }
    async fn call_with_key<R>(this: &Client, key: &ApiKey, request: &R::Request) -> Result<R::Answer, Error> where R: Operation<Request: serde::Serialize, Answer: serde::de::DeserializeOwned> { Client::call_with_key::<R>(this, key, request).await }
    async fn call_at<R>(this: &Client, parameter: &str, key: Option<&ApiKey>, request: &R::Request) -> Result<R::Answer, Error> where R: Operation<Request: serde::Serialize, Answer: serde::de::DeserializeOwned> { Client::call_at::<R>(this, parameter, key, request).await }
    async fn forward_auth(this: &Client, key: &ApiKey, token: &Token) -> Result<ForwardAuthAnswer, Error> { crate::macros::sendable(Client::forward_auth(this, key, token)).await }
};

// moltid_client::Error
const _: () = {
    type This = Error;
    const _: fn(ApiError) -> This = This::Api;
    exact_variant_fields!(This::Unreachable { url: String, cause: String });
    exact_variant_fields!(This::NoAnswer { url: String, cause: String });
    exact_variant_fields!(This::Unexpected { url: String, status: u16 });
    const _: fn(String) -> This = This::Setup;
    exact_variant_fields!(This::TooHard { difficulty: u32 });
    has_traits!(Error: From<ApiError> + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn code(this: &Error) -> Option<ErrorCode> { Error::code(this) }
    fn is_temporary(this: &Error) -> bool { Error::is_temporary(this) }
    fn retry_after(this: &Error) -> Option<std::time::Duration> { Error::retry_after(this) }
    fn changed_nothing(this: &Error) -> bool { Error::changed_nothing(this) }
};

// moltid_client::Identity
const _: () = {
    type This = Identity;
    has_traits!(Identity: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn generate() -> Result<Identity, IdentityError> { Identity::generate() }
    fn from_seed(seed: &[u8; 32]) -> Identity { Identity::from_seed(seed) }
    fn with_passport_id(this: Identity, passport_id: PassportId) -> Identity { Identity::with_passport_id(this, passport_id) }
    fn has_changed_key(this: &Identity) -> bool { Identity::has_changed_key(this) }
    fn default_path() -> Option<std::path::PathBuf> { Identity::default_path() }
    fn load(path: &std::path::Path) -> Result<Identity, IdentityError> { Identity::load(path) }
    fn load_or_create(path: &std::path::Path) -> Result<(Identity, bool), IdentityError> { Identity::load_or_create(path) }
    fn public_key(this: &Identity) -> PublicKey { Identity::public_key(this) }
    fn passport_id(this: &Identity) -> PassportId { Identity::passport_id(this) }
    fn sign(this: &Identity, text: &str) -> Signature { Identity::sign(this, text) }
    fn private_key(this: &Identity) -> String { Identity::private_key(this) }
    fn to_json(this: &Identity) -> String { Identity::to_json(this) }
    fn to_pem(this: &Identity) -> String { Identity::to_pem(this) }
    fn to_jwk(this: &Identity) -> serde_json::Value { Identity::to_jwk(this) }
    fn sign_jws(this: &Identity, claims: &serde_json::Value) -> Token { Identity::sign_jws(this, claims) }
};

// moltid_client::IdentityError
const _: () = {
    type This = IdentityError;
    exact_variant_fields!(This::Io { path: std::path::PathBuf, cause: std::io::Error });
    exact_variant_fields!(This::Malformed { path: std::path::PathBuf, cause: Invalid });
    const _: fn(String) -> This = This::Random;
    has_traits!(IdentityError: Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display);
};

// moltid_client::NewGuardian
const _: () = {
    type This = NewGuardian<'static>;
    unit_variants!(This { None });
    const _: fn(&'static Identity) -> This = This::Key;
    const _: fn(&'static Handle) -> This = This::Telegram;
    has_traits!(NewGuardian<'static>: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_client::TokenSource
const _: () = {
    type This = TokenSource;
    has_traits!(TokenSource: Send + Sync + Unpin + std::fmt::Debug);
    fn sign_request(this: &TokenSource, method: &str, url: &str) -> Result<[(&'static str, String); 3], Error> { TokenSource::sign_request(this, method, url) }
    fn assertion(this: &TokenSource, issuer: &str) -> Result<Token, Error> { TokenSource::assertion(this, issuer) }
    async fn access_token(this: &TokenSource, platform: &PlatformId, resource: Option<&str>) -> Result<AccessToken, Error> { crate::macros::sendable(TokenSource::access_token(this, platform, resource)).await }
    fn new(client: Client, identity: Identity) -> TokenSource { TokenSource::new(client, identity) }
    fn with_cache_file(this: TokenSource, path: std::path::PathBuf) -> TokenSource { TokenSource::with_cache_file(this, path) }
    fn with_progress(this: TokenSource, report: impl Fn(Progress) + Send + Sync + 'static) -> TokenSource { TokenSource::with_progress(this, report) }
    fn with_clock(this: TokenSource, clock: impl Fn() -> Timestamp + Send + Sync + 'static) -> TokenSource { TokenSource::with_clock(this, clock) }
    fn client<'this>(this: &'this TokenSource) -> &'this Client { TokenSource::client(this) }
    fn identity<'this>(this: &'this TokenSource) -> &'this Identity { TokenSource::identity(this) }
    async fn token(this: &TokenSource) -> Result<Token, Error> { crate::macros::sendable(TokenSource::token(this)).await }
    async fn renew(this: &TokenSource) -> Result<Token, Error> { crate::macros::sendable(TokenSource::renew(this)).await }
    async fn forget(this: &TokenSource, token: &Token) { crate::macros::sendable(TokenSource::forget(this, token)).await }
    async fn call<T, F: Future<Output = Result<T, Error>>>(this: &TokenSource, call: impl Fn(Token) -> F) -> Result<T, Error> { TokenSource::call::<T, F>(this, call).await }
    async fn scoped_token(this: &TokenSource, audience: &PlatformId) -> Result<IssuedToken, Error> { crate::macros::sendable(TokenSource::scoped_token(this, audience)).await }
    async fn cached_scoped_token(this: &TokenSource, audience: &PlatformId) -> Result<Token, Error> { crate::macros::sendable(TokenSource::cached_scoped_token(this, audience)).await }
    async fn enrol(this: &TokenSource) -> Result<Solved, Error> { crate::macros::sendable(TokenSource::enrol(this)).await }
    async fn answer(this: &TokenSource) -> Result<SolveRequest, Error> { crate::macros::sendable(TokenSource::answer(this)).await }
};

// moltid_client::private_file::create
const _: () = {
    fn create(path: &std::path::Path, text: &str) -> std::io::Result<()> { moltid_client::private_file::create(path, text) }
};

// moltid_client::private_file::create_folder
const _: () = {
    fn create_folder(folder: &std::path::Path) -> std::io::Result<()> { moltid_client::private_file::create_folder(folder) }
};

// moltid_client::private_file::read
const _: () = {
    fn read(path: &std::path::Path) -> std::io::Result<String> { moltid_client::private_file::read(path) }
};

// moltid_client::private_file::replace
const _: () = {
    fn replace(path: &std::path::Path, text: &str) -> std::io::Result<()> { moltid_client::private_file::replace(path, text) }
};

// moltid_client::solver::Kernel
const _: () = {
    type This = Kernel;
    has_traits!(Kernel: Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn available() -> Vec<Kernel> { Kernel::available() }
    fn fastest() -> Kernel { Kernel::fastest() }
    fn name(this: Kernel) -> &'static str { Kernel::name(this) }
};

// moltid_client::solver::Progress
const _: () = {
    type This = Progress;
    fields!(This { tries: u64, expected_tries: f64, elapsed: std::time::Duration, finished: bool });
    has_traits!(Progress: Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_client::solver::Solver
const _: () = {
    type This = Solver;
    has_traits!(Solver: Clone + Default + Send + Sync + Unpin + std::fmt::Debug);
    fn with_threads(this: Solver, threads: std::num::NonZero<usize>) -> Solver { Solver::with_threads(this, threads) }
    fn with_kernel(this: Solver, kernel: Kernel) -> Solver { Solver::with_kernel(this, kernel) }
    fn with_progress(this: Solver, report: std::sync::Arc<dyn Fn(Progress) + Send + Sync>) -> Solver { Solver::with_progress(this, report) }
    fn solve(this: &Solver, nonce: &str, difficulty: u32, limit: std::time::Duration) -> Option<Solution> { Solver::solve(this, nonce, difficulty, limit) }
    async fn solve_in_background(this: &Solver, nonce: String, difficulty: u32, limit: std::time::Duration) -> Option<Solution> { crate::macros::sendable(Solver::solve_in_background(this, nonce, difficulty, limit)).await }
};

// moltid_shared::address::Address
const _: () = {
    type This = Address;
    has_traits!(Address: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Address) -> &'this str { Address::as_str(this) }
    fn mailbox(this: &Address) -> String { Address::mailbox(this) }
    fn hint(this: &Address) -> String { Address::hint(this) }
};

// moltid_shared::api::Access
const _: () = {
    type This = Access;
    same_type!(This, moltid_client::api::Access);
    unit_variants!(This { Anyone, Holder, Proxy, OAuthClient, Signer, Telegram });
    const _: fn(Role) -> This = This::Platform;
    has_traits!(Access: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::AgentJwks
const _: () = {
    type This = AgentJwks;
    same_type!(This, moltid_client::api::AgentJwks);
    const _: This = AgentJwks;
    has_traits!(AgentJwks: Operation<Caller = Anyone, Request = Empty, Answer = JwkSet> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::AnswerAppeal
const _: () = {
    type This = AnswerAppeal;
    same_type!(This, moltid_client::api::AnswerAppeal);
    const _: This = AnswerAppeal;
    has_traits!(AnswerAppeal: Operation<Caller = moltid_shared::api::callers::Platform, Request = AnswerAppealRequest, Answer = AppealAnswered> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::AnswerFormat
const _: () = {
    type This = AnswerFormat;
    same_type!(This, moltid_client::api::AnswerFormat);
    unit_variants!(This { Envelope, Bare, OAuth });
    const _: fn(&'static str) -> This = This::Text;
    has_traits!(AnswerFormat: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Appeal
const _: () = {
    type This = Appeal;
    same_type!(This, moltid_client::api::Appeal);
    const _: This = Appeal;
    has_traits!(Appeal: Operation<Caller = Holder, Request = AppealRequest, Answer = Appealed> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Appeals
const _: () = {
    type This = Appeals;
    same_type!(This, moltid_client::api::Appeals);
    const _: This = Appeals;
    has_traits!(Appeals: Operation<Caller = moltid_shared::api::callers::Platform, Request = PassportPage, Answer = OpenAppeals> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Asset
const _: () = {
    type This = Asset;
    same_type!(This, moltid_client::api::Asset);
    const _: This = Asset;
    has_traits!(Asset: Operation<Caller = Anyone, Request = Empty, Answer = String> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Attest
const _: () = {
    type This = Attest;
    same_type!(This, moltid_client::api::Attest);
    const _: This = Attest;
    has_traits!(Attest: Operation<Caller = moltid_shared::api::callers::Platform, Request = RatingRequest, Answer = Attested> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Attestations
const _: () = {
    type This = moltid_shared::api::Attestations;
    same_type!(This, moltid_client::api::Attestations);
    const _: This = moltid_shared::api::Attestations;
    has_traits!(moltid_shared::api::Attestations: Operation<Caller = moltid_shared::api::callers::Platform, Request = AttestationsRequest, Answer = moltid_shared::wire::platform::Attestations> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Block
const _: () = {
    type This = moltid_shared::api::Block;
    same_type!(This, moltid_client::api::Block);
    const _: This = moltid_shared::api::Block;
    has_traits!(moltid_shared::api::Block: Operation<Caller = moltid_shared::api::callers::Platform, Request = BlockRequest, Answer = BlocksChanged> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Blocks
const _: () = {
    type This = moltid_shared::api::Blocks;
    same_type!(This, moltid_client::api::Blocks);
    const _: This = moltid_shared::api::Blocks;
    has_traits!(moltid_shared::api::Blocks: Operation<Caller = moltid_shared::api::callers::Platform, Request = PassportPage, Answer = moltid_shared::wire::blocks::Blocks> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::BodyFormat
const _: () = {
    type This = BodyFormat;
    same_type!(This, moltid_client::api::BodyFormat);
    unit_variants!(This { Json, StrictJson, Form, None });
    has_traits!(BodyFormat: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Challenge
const _: () = {
    type This = moltid_shared::api::Challenge;
    same_type!(This, moltid_client::api::Challenge);
    const _: This = moltid_shared::api::Challenge;
    has_traits!(moltid_shared::api::Challenge: Operation<Caller = Anyone, Request = ChallengeRequest, Answer = NewChallenge> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::ChangeContact
const _: () = {
    type This = ChangeContact;
    same_type!(This, moltid_client::api::ChangeContact);
    const _: This = ChangeContact;
    has_traits!(ChangeContact: Operation<Caller = moltid_shared::api::callers::Platform, Request = ChangeContactRequest, Answer = ContactCodesSent> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Configure
const _: () = {
    type This = Configure;
    same_type!(This, moltid_client::api::Configure);
    const _: This = Configure;
    has_traits!(Configure: Operation<Caller = moltid_shared::api::callers::Platform, Request = ConfigureRequest, Answer = PlatformSettings> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::ConfirmContact
const _: () = {
    type This = ConfirmContact;
    same_type!(This, moltid_client::api::ConfirmContact);
    const _: This = ConfirmContact;
    has_traits!(ConfirmContact: Operation<Caller = moltid_shared::api::callers::Platform, Request = ConfirmContactRequest, Answer = PlatformSettings> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::CreateKey
const _: () = {
    type This = CreateKey;
    same_type!(This, moltid_client::api::CreateKey);
    const _: This = CreateKey;
    has_traits!(CreateKey: Operation<Caller = moltid_shared::api::callers::Platform, Request = CreateKeyRequest, Answer = CreatedKey> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::DeleteKey
const _: () = {
    type This = DeleteKey;
    same_type!(This, moltid_client::api::DeleteKey);
    const _: This = DeleteKey;
    has_traits!(DeleteKey: Operation<Caller = moltid_shared::api::callers::Platform, Request = DeleteKeyRequest, Answer = KeyDeleted> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Directory
const _: () = {
    type This = moltid_shared::api::Directory;
    same_type!(This, moltid_client::api::Directory);
    const _: This = moltid_shared::api::Directory;
    has_traits!(moltid_shared::api::Directory: Operation<Caller = moltid_shared::api::callers::Platform, Request = PlatformPage, Answer = moltid_shared::wire::directory::Directory> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Flags
const _: () = {
    type This = moltid_shared::api::Flags;
    same_type!(This, moltid_client::api::Flags);
    const _: This = moltid_shared::api::Flags;
    has_traits!(moltid_shared::api::Flags: Operation<Caller = moltid_shared::api::callers::Platform, Request = FlagsRequest, Answer = moltid_shared::wire::flags::Flags> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::ForwardAuth
const _: () = {
    type This = ForwardAuth;
    same_type!(This, moltid_client::api::ForwardAuth);
    const _: This = ForwardAuth;
    has_traits!(ForwardAuth: Operation<Caller = Proxy, Request = Empty, Answer = ForwardAuthAnswer> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Guardian
const _: () = {
    type This = Guardian;
    same_type!(This, moltid_client::api::Guardian);
    const _: This = Guardian;
    has_traits!(Guardian: Operation<Caller = Signer, Request = GuardianRequest, Answer = GuardianChanged> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Health
const _: () = {
    type This = moltid_shared::api::Health;
    same_type!(This, moltid_client::api::Health);
    const _: This = moltid_shared::api::Health;
    has_traits!(moltid_shared::api::Health: Operation<Caller = Anyone, Request = Empty, Answer = moltid_shared::wire::site::Health> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Heartbeat
const _: () = {
    type This = moltid_shared::api::Heartbeat;
    same_type!(This, moltid_client::api::Heartbeat);
    const _: This = moltid_shared::api::Heartbeat;
    has_traits!(moltid_shared::api::Heartbeat: Operation<Caller = Holder, Request = TokenRequest, Answer = moltid_shared::wire::agent::Heartbeat> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Jwks
const _: () = {
    type This = Jwks;
    same_type!(This, moltid_client::api::Jwks);
    const _: This = Jwks;
    has_traits!(Jwks: Operation<Caller = Anyone, Request = Empty, Answer = JwkSet> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Lookup
const _: () = {
    type This = Lookup;
    same_type!(This, moltid_client::api::Lookup);
    const _: This = Lookup;
    has_traits!(Lookup: Operation<Caller = moltid_shared::api::callers::Platform, Request = LookupRequest, Answer = GateAnswer> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Me
const _: () = {
    type This = Me;
    same_type!(This, moltid_client::api::Me);
    const _: This = Me;
    has_traits!(Me: Operation<Caller = moltid_shared::api::callers::Platform, Request = Empty, Answer = PlatformSettings> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::OAuthAuthorize
const _: () = {
    type This = OAuthAuthorize;
    same_type!(This, moltid_client::api::OAuthAuthorize);
    const _: This = OAuthAuthorize;
    has_traits!(OAuthAuthorize: Operation<Caller = Anyone, Request = Empty, Answer = OAuthError> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::OAuthIntrospect
const _: () = {
    type This = OAuthIntrospect;
    same_type!(This, moltid_client::api::OAuthIntrospect);
    const _: This = OAuthIntrospect;
    has_traits!(OAuthIntrospect: Operation<Caller = OAuthClient, Request = IntrospectRequest, Answer = Introspection> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::OAuthMetadata
const _: () = {
    type This = OAuthMetadata;
    same_type!(This, moltid_client::api::OAuthMetadata);
    const _: This = OAuthMetadata;
    has_traits!(OAuthMetadata: Operation<Caller = Anyone, Request = Empty, Answer = IssuerMetadata> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::OAuthToken
const _: () = {
    type This = OAuthToken;
    same_type!(This, moltid_client::api::OAuthToken);
    const _: This = OAuthToken;
    has_traits!(OAuthToken: Operation<Caller = Signer, Request = AccessTokenRequest, Answer = AccessToken> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::OpenApi
const _: () = {
    type This = OpenApi;
    same_type!(This, moltid_client::api::OpenApi);
    const _: This = OpenApi;
    has_traits!(OpenApi: Operation<Caller = Anyone, Request = Empty, Answer = String> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Operation
const _: () = {
    struct Own;
    impl Operation for Own {
        const ROUTE: Route = unimplemented!();
        type Caller = ();
        type Request = ();
        type Answer = ();
    }
};

// moltid_shared::api::OwnFlags
const _: () = {
    type This = moltid_shared::api::OwnFlags;
    same_type!(This, moltid_client::api::OwnFlags);
    const _: This = moltid_shared::api::OwnFlags;
    has_traits!(moltid_shared::api::OwnFlags: Operation<Caller = Holder, Request = OwnFlagsRequest, Answer = moltid_shared::wire::flags::OwnFlags> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Page
const _: () = {
    type This = Page;
    same_type!(This, moltid_client::api::Page);
    const _: This = Page;
    has_traits!(Page: Operation<Caller = Anyone, Request = Empty, Answer = String> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Repeat
const _: () = {
    type This = Repeat;
    same_type!(This, moltid_client::api::Repeat);
    unit_variants!(This { Safe, Unsafe });
    exact_variants!(This { Safe, Unsafe });
    has_traits!(Repeat: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::RequestOtp
const _: () = {
    type This = RequestOtp;
    same_type!(This, moltid_client::api::RequestOtp);
    const _: This = RequestOtp;
    has_traits!(RequestOtp: Operation<Caller = Anyone, Request = OtpRequest, Answer = OtpSent> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Revoke
const _: () = {
    type This = Revoke;
    same_type!(This, moltid_client::api::Revoke);
    const _: This = Revoke;
    has_traits!(Revoke: Operation<Caller = moltid_shared::api::callers::Platform, Request = RevokeRequest, Answer = Revoked> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::RevokeTokens
const _: () = {
    type This = RevokeTokens;
    same_type!(This, moltid_client::api::RevokeTokens);
    const _: This = RevokeTokens;
    has_traits!(RevokeTokens: Operation<Caller = Holder, Request = TokenRequest, Answer = TokensRevoked> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::RotateAgentKey
const _: () = {
    type This = RotateAgentKey;
    same_type!(This, moltid_client::api::RotateAgentKey);
    const _: This = RotateAgentKey;
    has_traits!(RotateAgentKey: Operation<Caller = Signer, Request = RotateAgentKeyRequest, Answer = KeyChanged> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::RotateKey
const _: () = {
    type This = RotateKey;
    same_type!(This, moltid_client::api::RotateKey);
    const _: This = RotateKey;
    has_traits!(RotateKey: Operation<Caller = moltid_shared::api::callers::Platform, Request = KeyRotation, Answer = RotatedKey> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Route
const _: () = {
    type This = Route;
    same_type!(This, moltid_client::api::Route);
    unit_variants!(This {
        RequestOtp,
        VerifyOtp,
        Verify,
        Lookup,
        Attest,
        Attestations,
        Revoke,
        RotateKey,
        Challenge,
        Solve,
        VerifyToken,
        Heartbeat,
        ScopeToken,
        RevokeTokens,
        TelegramConnect,
        TelegramVerify,
        TelegramWebhook,
        Jwks,
        Health,
        OpenApi,
        Skill,
        Me,
        Configure,
        CreateKey,
        DeleteKey,
        ForwardAuth,
        OAuthMetadata,
        OAuthAuthorize,
        OAuthToken,
        OAuthIntrospect,
        AgentJwks,
        RotateAgentKey,
        Guardian,
        OwnFlags,
        Appeal,
        Flags,
        Appeals,
        AnswerAppeal,
        Block,
        Blocks,
        Directory,
        ChangeContact,
        ConfirmContact,
        Page,
        Asset,
    });
    has_traits!(Route: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn at(path: &str) -> Option<Route> { Route::at(path) }
    const fn method(this: Route) -> &'static str { Route::method(this) }
    const fn path(this: Route) -> &'static str { Route::path(this) }
    fn path_for(this: Route, parameter: &str) -> String { Route::path_for(this, parameter) }
    const fn binary(this: Route) -> &'static str { Route::binary(this) }
    const fn status(this: Route) -> u16 { Route::status(this) }
    const _: &[Route] = Route::ALL;
    const fn spec(this: Route) -> &'static Spec { Route::spec(this) }
};

// moltid_shared::api::ScopeToken
const _: () = {
    type This = ScopeToken;
    same_type!(This, moltid_client::api::ScopeToken);
    const _: This = ScopeToken;
    has_traits!(ScopeToken: Operation<Caller = Holder, Request = ScopeRequest, Answer = IssuedToken> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Skill
const _: () = {
    type This = Skill;
    same_type!(This, moltid_client::api::Skill);
    const _: This = Skill;
    has_traits!(Skill: Operation<Caller = Anyone, Request = Empty, Answer = String> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Solve
const _: () = {
    type This = Solve;
    same_type!(This, moltid_client::api::Solve);
    const _: This = Solve;
    has_traits!(Solve: Operation<Caller = Anyone, Request = SolveRequest, Answer = Solved> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Spec
const _: () = {
    type This = Spec;
    same_type!(This, moltid_client::api::Spec);
    fields!(This {
        summary: &'static str,
        method: &'static str,
        path: &'static str,
        aliases: &'static [&'static str],
        binary: &'static str,
        status: u16,
        access: Access,
        repeat: Repeat,
        errors: &'static [ErrorCode],
        rights: &'static [&'static str],
        body: BodyFormat,
        format: AnswerFormat,
        public: Option<&'static str>,
        throttle: Throttle,
    });
    has_traits!(Spec: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn is_door(this: &Spec) -> bool { Spec::is_door(this) }
    fn paths(this: &Spec) -> impl Iterator<Item = &'static str> { Spec::paths(this) }
    fn parameter<'a>(this: &Spec, path: &'a str) -> Option<&'a str> { Spec::parameter(this, path) }
};

// moltid_shared::api::TelegramConnect
const _: () = {
    type This = TelegramConnect;
    same_type!(This, moltid_client::api::TelegramConnect);
    const _: This = TelegramConnect;
    has_traits!(TelegramConnect: Operation<Caller = Holder, Request = ConnectRequest, Answer = Connecting> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::TelegramVerify
const _: () = {
    type This = TelegramVerify;
    same_type!(This, moltid_client::api::TelegramVerify);
    const _: This = TelegramVerify;
    has_traits!(TelegramVerify: Operation<Caller = Holder, Request = TokenRequest, Answer = LinkStatus> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::TelegramWebhook
const _: () = {
    type This = TelegramWebhook;
    same_type!(This, moltid_client::api::TelegramWebhook);
    const _: This = TelegramWebhook;
    has_traits!(TelegramWebhook: Operation<Caller = Telegram, Request = Empty, Answer = BotReply> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Throttle
const _: () = {
    type This = Throttle;
    same_type!(This, moltid_client::api::Throttle);
    unit_variants!(This { Default, Gate });
    const _: fn(u32) -> This = This::PerSecond;
    has_traits!(Throttle: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::Verify
const _: () = {
    type This = Verify;
    same_type!(This, moltid_client::api::Verify);
    const _: This = Verify;
    has_traits!(Verify: Operation<Caller = moltid_shared::api::callers::Platform, Request = GateRequest, Answer = GateAnswer> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::VerifyOtp
const _: () = {
    type This = VerifyOtp;
    same_type!(This, moltid_client::api::VerifyOtp);
    const _: This = VerifyOtp;
    has_traits!(VerifyOtp: Operation<Caller = Anyone, Request = VerifyOtpRequest, Answer = NewKey> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::VerifyToken
const _: () = {
    type This = VerifyToken;
    same_type!(This, moltid_client::api::VerifyToken);
    const _: This = VerifyToken;
    has_traits!(VerifyToken: Operation<Caller = Anyone, Request = TokenRequest, Answer = TokenReport> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::Anyone
const _: () = {
    type This = Anyone;
    same_type!(This, moltid_client::api::callers::Anyone);
    const _: This = Anyone;
    has_traits!(Anyone: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::Holder
const _: () = {
    type This = Holder;
    same_type!(This, moltid_client::api::callers::Holder);
    const _: This = Holder;
    has_traits!(Holder: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::OAuthClient
const _: () = {
    type This = OAuthClient;
    same_type!(This, moltid_client::api::callers::OAuthClient);
    const _: This = OAuthClient;
    has_traits!(OAuthClient: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::Platform
const _: () = {
    type This = moltid_shared::api::callers::Platform;
    same_type!(This, moltid_client::api::callers::Platform);
    const _: This = moltid_shared::api::callers::Platform;
    has_traits!(moltid_shared::api::callers::Platform: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::Proxy
const _: () = {
    type This = Proxy;
    same_type!(This, moltid_client::api::callers::Proxy);
    const _: This = Proxy;
    has_traits!(Proxy: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::Signer
const _: () = {
    type This = Signer;
    same_type!(This, moltid_client::api::callers::Signer);
    const _: This = Signer;
    has_traits!(Signer: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::api::callers::Telegram
const _: () = {
    type This = Telegram;
    same_type!(This, moltid_client::api::callers::Telegram);
    const _: This = Telegram;
    has_traits!(Telegram: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::error::ApiError
const _: () = {
    type This = ApiError;
    same_type!(This, moltid_client::ApiError);
    exact_fields!(This { code: ErrorCode, message: String, status: u16, retry_after: Option<u64> });
    has_traits!(ApiError: Clone + Eq + From<Denial> + From<ErrorCode> + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn field(name: &str, cause: impl std::fmt::Display) -> ApiError { ApiError::field(name, cause) }
    fn rate_limited(limit: &str, seconds: u64) -> ApiError { ApiError::rate_limited(limit, seconds) }
    fn unavailable() -> ApiError { ApiError::unavailable() }
    fn not_a_token() -> ApiError { ApiError::not_a_token() }
};

// moltid_shared::error::ErrorCode
const _: () = {
    type This = ErrorCode;
    same_type!(This, moltid_client::ErrorCode);
    unit_variants!(This {
        InvalidRequest,
        NotFound,
        MethodNotAllowed,
        BodyTooLarge,
        RateLimited,
        Unavailable,
        Unauthorized,
        InvalidApiKey,
        PlatformSuspended,
        PlatformNotFound,
        NameTaken,
        OtpIncorrect,
        OtpLocked,
        OtpExpired,
        OtpNotFound,
        PassportIdMismatch,
        PassportNotFound,
        PassportInactive,
        ChallengeNotFound,
        ChallengeExpired,
        ChallengeUsed,
        PowInvalid,
        SignatureInvalid,
        TokenInvalid,
        TokenRevoked,
        TokenScoped,
        WrongAudience,
        LinkNotRequested,
        LinkExpired,
        TelegramDisabled,
        KeyNotAllowed,
        KeyExists,
        KeyNotFound,
        UpgradeNeeded,
        InvalidClient,
        InvalidTarget,
        UnauthorizedClient,
        UnsupportedGrantType,
        StatementInvalid,
        KeyRetired,
        KeyInUse,
        GuardianSet,
        LinkMismatch,
        FlagNotFound,
        AppealClosed,
        AppealNotFound,
        Unknown,
    });
    has_traits!(ApiError: From<ErrorCode>);
    has_traits!(ErrorCode: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: &[ErrorCode] = ErrorCode::ALL;
    const fn as_str(this: ErrorCode) -> &'static str { ErrorCode::as_str(this) }
    fn saying(this: ErrorCode, message: impl Into<String>) -> ApiError { ErrorCode::saying(this, message) }
};

// moltid_shared::gate::Denial
const _: () = {
    type This = Denial;
    unit_variants!(This {
        TokenInvalid,
        WrongAudience,
        TokenRevoked,
        PassportNotFound,
        PassportInactive,
        PassportFlagged,
        LinkRequired,
    });
    exact_variant_fields!(This::TrustTooLow { score: Trust, minimum: f64 });
    exact_variant_fields!(This::TooYoung { days: u64, minimum: u32 });
    exact_variant_fields!(This::TooFewRatings { count: u64, minimum: u32 });
    exact_variants!(This {
        TokenInvalid,
        WrongAudience,
        TokenRevoked,
        PassportNotFound,
        PassportInactive,
        PassportFlagged,
        TrustTooLow,
        TooYoung,
        TooFewRatings,
        LinkRequired,
    });
    has_traits!(ApiError: From<Denial>);
    has_traits!(Denial: Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn explain(this: Denial) -> (DenialCode, String) { Denial::explain(this) }
    fn refusal(this: Denial, passport_id: Option<PassportId>) -> Refusal { Denial::refusal(this, passport_id) }
};

// moltid_shared::gate::check_audience
const _: () = {
    fn check_audience(audience: Option<&PlatformId>, caller: &PlatformId, required: bool) -> Result<(), Denial> { moltid_shared::gate::check_audience(audience, caller, required) }
};

// moltid_shared::gate::check_merit
const _: () = {
    fn check_merit(passport: &Passport, ratings: Tally, options: &GateOptions, now: Timestamp) -> Result<(), Denial> { moltid_shared::gate::check_merit(passport, ratings, options, now) }
};

// moltid_shared::gate::check_revocation
const _: () = {
    fn check_revocation(revoked: bool, epoch: u64, passport: Option<&Passport>) -> Result<(), Denial> { moltid_shared::gate::check_revocation(revoked, epoch, passport) }
};

// moltid_shared::gate::check_standing
const _: () = {
    fn check_standing(passport: Option<&Passport>) -> Result<&Passport, Denial> { moltid_shared::gate::check_standing(passport) }
};

// moltid_shared::ids::ChallengeId
const _: () = {
    type This = ChallengeId;
    has_traits!(ChallengeId: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this ChallengeId) -> &'this str { ChallengeId::as_str(this) }
    fn new(random: [u8; 16]) -> ChallengeId { ChallengeId::new(random) }
};

// moltid_shared::ids::PassportId
const _: () = {
    type This = PassportId;
    same_type!(This, moltid_client::PassportId);
    has_traits!(PassportId: Clone + Eq + Field + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this PassportId) -> &'this str { PassportId::as_str(this) }
};

// moltid_shared::ids::PlatformId
const _: () = {
    type This = PlatformId;
    same_type!(This, moltid_client::PlatformId);
    has_traits!(PlatformId: Clone + Eq + Field + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this PlatformId) -> &'this str { PlatformId::as_str(this) }
};

// moltid_shared::ids::PlatformName
const _: () = {
    type This = PlatformName;
    has_traits!(PlatformName: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this PlatformName) -> &'this str { PlatformName::as_str(this) }
    fn id(this: &PlatformName) -> PlatformId { PlatformName::id(this) }
};

// moltid_shared::keys::PublicKey
const _: () = {
    type This = PublicKey;
    has_traits!(PublicKey: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this PublicKey) -> &'this str { PublicKey::as_str(this) }
    fn of(key: &ed25519_dalek::SigningKey) -> PublicKey { PublicKey::of(key) }
    fn as_bytes<'this>(this: &'this PublicKey) -> &'this [u8; 32] { PublicKey::as_bytes(this) }
    fn passport_id(this: &PublicKey) -> PassportId { PublicKey::passport_id(this) }
    fn signed(this: &PublicKey, text: &str, signature: &Signature) -> bool { PublicKey::signed(this, text, signature) }
    fn jwk_x(this: &PublicKey) -> String { PublicKey::jwk_x(this) }
    fn thumbprint(this: &PublicKey) -> String { PublicKey::thumbprint(this) }
};

// moltid_shared::keys::Signature
const _: () = {
    type This = Signature;
    has_traits!(Signature: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Signature) -> &'this str { Signature::as_str(this) }
    fn of(text: &str, key: &ed25519_dalek::SigningKey) -> Signature { Signature::of(text, key) }
};

// moltid_shared::keys::decode
const _: () = {
    fn decode<const N: usize>(text: &str) -> Option<[u8; N]> { moltid_shared::keys::decode::<N>(text) }
};

// moltid_shared::limits::MAILS_PER_MAILBOX_HOUR
const _: () = {
    const _: u32 = moltid_shared::limits::MAILS_PER_MAILBOX_HOUR;
};

// moltid_shared::limits::Sends
const _: () = {
    type This = Sends;
    has_traits!(Sends: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn admit(this: &mut Sends, limit: u32, now: Timestamp) -> Result<(), u64> { Sends::admit(this, limit, now) }
};

// moltid_shared::limits::source
const _: () = {
    fn source(address: Option<std::net::IpAddr>) -> String { moltid_shared::limits::source(address) }
};

// moltid_shared::origin::Origin
const _: () = {
    type This = Origin;
    has_traits!(Origin: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Origin) -> &'this str { Origin::as_str(this) }
    fn scheme<'this>(this: &'this Origin) -> &'this str { Origin::scheme(this) }
    fn authority<'this>(this: &'this Origin) -> &'this str { Origin::authority(this) }
    fn new(scheme: &str, authority: &str) -> Option<Origin> { Origin::new(scheme, authority) }
    fn split_url(url: &str) -> Option<(Origin, &str)> { Origin::split_url(url) }
};

// moltid_shared::passport::Passport
const _: () = {
    type This = Passport;
    exact_fields!(This {
        public_key: String,
        created_at: Timestamp,
        active: bool,
        epoch: u64,
        solves: u64,
        solve_credits: u64,
        solve_day: u64,
        day_credits: u32,
        heartbeats: u64,
        heartbeat_at: Option<Timestamp>,
        positive: i64,
        flags: i64,
        rating_changes: u64,
        telegram: Option<TelegramLink>,
    });
    has_traits!(Passport: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(key: &PublicKey, now: Timestamp) -> Passport { Passport::new(key, now) }
    fn record_solve(this: &mut Passport, credits_per_day: u32, now: Timestamp) { Passport::record_solve(this, credits_per_day, now) }
    fn record_heartbeat(this: &mut Passport, interval: std::time::Duration, now: Timestamp) -> bool { Passport::record_heartbeat(this, interval, now) }
    fn next_heartbeat_in(this: &Passport, interval: std::time::Duration, now: Timestamp) -> u64 { Passport::next_heartbeat_in(this, interval, now) }
    fn revoke_tokens(this: &mut Passport, now: Timestamp) { Passport::revoke_tokens(this, now) }
    fn age_days(this: &Passport, now: Timestamp) -> u64 { Passport::age_days(this, now) }
    fn tally(this: &Passport) -> Tally { Passport::tally(this) }
    fn breakdown(this: &Passport, ratings: Tally) -> Breakdown { Passport::breakdown(this, ratings) }
    fn score(this: &Passport) -> Trust { Passport::score(this) }
    fn linked_accounts(this: &Passport) -> Option<LinkedAccounts> { Passport::linked_accounts(this) }
};

// moltid_shared::passport::TelegramLink
const _: () = {
    type This = TelegramLink;
    exact_fields!(This { user: i64, handle: Handle });
    has_traits!(TelegramLink: Clone + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::platform::MOST_KEYS_IN_GRACE
const _: () = {
    const _: usize = moltid_shared::platform::MOST_KEYS_IN_GRACE;
};

// moltid_shared::platform::OldKey
const _: () = {
    type This = OldKey;
    exact_fields!(This { key: Hashed, until: Timestamp });
    has_traits!(OldKey: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::platform::Platform
const _: () = {
    type This = moltid_shared::platform::Platform;
    exact_fields!(This {
        name: Option<PlatformName>,
        address: Option<Address>,
        created_at: Timestamp,
        approved: bool,
        suspended: bool,
        key: Hashed,
        old_keys: Vec<OldKey>,
    });
    has_traits!(moltid_shared::platform::Platform: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(name: PlatformName, address: Address, key: &ApiKey, approved: bool, now: Timestamp) -> moltid_shared::platform::Platform { moltid_shared::platform::Platform::new(name, address, key, approved, now) }
    fn counts(this: &moltid_shared::platform::Platform) -> bool { moltid_shared::platform::Platform::counts(this) }
    fn status(this: &moltid_shared::platform::Platform) -> &'static str { moltid_shared::platform::Platform::status(this) }
    fn authenticate(this: &moltid_shared::platform::Platform, key: &ApiKey, now: Timestamp) -> Result<(), ApiError> { moltid_shared::platform::Platform::authenticate(this, key, now) }
    fn rotate_key(this: &mut moltid_shared::platform::Platform, old: &ApiKey, new: &ApiKey, grace: std::time::Duration, now: Timestamp) -> Result<(), ApiError> { moltid_shared::platform::Platform::rotate_key(this, old, new, grace, now) }
    fn reset_keys(this: &mut moltid_shared::platform::Platform, new: &ApiKey) { moltid_shared::platform::Platform::reset_keys(this, new) }
};

// moltid_shared::registration::CODE_LIFETIME
const _: () = {
    const _: std::time::Duration = moltid_shared::registration::CODE_LIFETIME;
};

// moltid_shared::registration::Guess
const _: () = {
    type This = Guess;
    unit_variants!(This { Right });
    const _: fn(ApiError) -> This = This::Wrong;
    exact_variants!(This { Right, Wrong });
    has_traits!(Guess: Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::registration::Recovery
const _: () = {
    type This = Recovery;
    exact_fields!(This { mails: Vec<RecoveryMail> });
    has_traits!(Recovery: Clone + Default + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn open(this: &mut Recovery, platform: &PlatformId, code: &Otp, now: Timestamp) -> bool { Recovery::open(this, platform, code, now) }
    fn redeem(this: &mut Recovery, platform: &PlatformId, code: &Otp, now: Timestamp) -> Result<(), ErrorCode> { Recovery::redeem(this, platform, code, now) }
};

// moltid_shared::registration::RecoveryMail
const _: () = {
    type This = RecoveryMail;
    exact_fields!(This { at: Timestamp, code: Option<Hashed> });
    has_traits!(RecoveryMail: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::registration::Registration
const _: () = {
    type This = Registration;
    exact_fields!(This {
        name: PlatformName,
        address: Address,
        code: Hashed,
        expires_at: Timestamp,
        wrong_guesses: u8,
    });
    has_traits!(Registration: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(name: PlatformName, address: Address, code: &Otp, now: Timestamp) -> Registration { Registration::new(name, address, code, now) }
    fn holds_name_against(this: &Registration, other: &Address, now: Timestamp) -> bool { Registration::holds_name_against(this, other, now) }
    fn guess(this: &mut Registration, code: &Otp, now: Timestamp) -> Result<Guess, ErrorCode> { Registration::guess(this, code, now) }
};

// moltid_shared::roles::KeyName
const _: () = {
    type This = KeyName;
    has_traits!(KeyName: Clone + Default + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this KeyName) -> &'this str { KeyName::as_str(this) }
};

// moltid_shared::roles::Role
const _: () = {
    type This = Role;
    unit_variants!(This { Gate, Moderate, Admin });
    has_traits!(Role: Clone + Copy + Eq + Field + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
};

// moltid_shared::secrets::ApiKey
const _: () = {
    type This = ApiKey;
    same_type!(This, moltid_client::ApiKey);
    has_traits!(ApiKey: Clone + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this ApiKey) -> &'this str { ApiKey::as_str(this) }
    fn new(platform: &PlatformId, random: [[u8; 16]; 3]) -> ApiKey { ApiKey::new(platform, random) }
    fn platform<'this>(this: &'this ApiKey) -> &'this PlatformId { ApiKey::platform(this) }
    fn hashed(this: &ApiKey) -> Hashed { ApiKey::hashed(this) }
};

// moltid_shared::secrets::Hashed
const _: () = {
    type This = Hashed;
    has_traits!(Hashed: Clone + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn of(secret: &str) -> Hashed { Hashed::of(secret) }
    fn as_str<'this>(this: &'this Hashed) -> &'this str { Hashed::as_str(this) }
};

// moltid_shared::secrets::Otp
const _: () = {
    type This = Otp;
    has_traits!(Otp: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Otp) -> &'this str { Otp::as_str(this) }
    fn for_registration(random: [u8; 16]) -> Otp { Otp::for_registration(random) }
    fn for_recovery(random: [u8; 16]) -> Otp { Otp::for_recovery(random) }
    fn is_for_recovery(this: &Otp) -> bool { Otp::is_for_recovery(this) }
    fn hashed(this: &Otp, platform: &PlatformId) -> Hashed { Otp::hashed(this, platform) }
};

// moltid_shared::secrets::Token
const _: () = {
    type This = Token;
    same_type!(This, moltid_client::Token);
    has_traits!(Token: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> From<&'any str> + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Token) -> &'this str { Token::as_str(this) }
};

// moltid_shared::telegram::Account
const _: () = {
    type This = Account;
    fields!(This { places: Vec<Place> });
    has_traits!(Account: Clone + Default + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn held<'this>(this: &'this Account, now: Timestamp) -> impl Iterator<Item = &'this Place> { Account::held(this, now) }
    fn linked<'this>(this: &'this Account) -> impl Iterator<Item = (&'this PassportId, &'this Handle)> { Account::linked(this) }
    fn take_place(this: &mut Account, passport: &PassportId, handle: &Handle, most: usize, now: Timestamp) -> Result<(), NoRoom> { Account::take_place(this, passport, handle, most, now) }
    fn release(this: &mut Account, passport: &PassportId, now: Timestamp) { Account::release(this, passport, now) }
    fn first_sight(this: &mut Account, delivery: Option<&str>) -> bool { Account::first_sight(this, delivery) }
    fn needed_until(this: &Account, now: Timestamp) -> Option<Timestamp> { Account::needed_until(this, now) }
};

// moltid_shared::telegram::Command
const _: () = {
    type This = Command;
    unit_variants!(This { Agents, Help });
    const _: fn(LinkCode) -> This = This::Link;
    const _: fn(Option<String>) -> This = This::Unlink;
    exact_variants!(This { Link, Agents, Unlink, Help });
    has_traits!(Command: PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::telegram::Connect
const _: () = {
    type This = Connect;
    exact_fields!(This { handle: Handle, code: Hashed, epoch: u64, expires_at: Timestamp, confirmed: bool });
    has_traits!(Connect: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(handle: Handle, code: &LinkCode, epoch: u64, now: Timestamp) -> Connect { Connect::new(handle, code, epoch, now) }
    fn is_pending(this: &Connect, passport: &Passport, now: Timestamp) -> bool { Connect::is_pending(this, passport, now) }
};

// moltid_shared::telegram::Handle
const _: () = {
    type This = Handle;
    has_traits!(Handle: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Handle) -> &'this str { Handle::as_str(this) }
    fn from_user(text: &str) -> Result<Handle, Invalid> { Handle::from_user(text) }
};

// moltid_shared::telegram::LINK_CODE_LIFETIME
const _: () = {
    const _: std::time::Duration = moltid_shared::telegram::LINK_CODE_LIFETIME;
};

// moltid_shared::telegram::LinkCode
const _: () = {
    type This = LinkCode;
    has_traits!(LinkCode: Clone + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this LinkCode) -> &'this str { LinkCode::as_str(this) }
    fn new(random: [u8; 16]) -> LinkCode { LinkCode::new(random) }
    fn hashed(this: &LinkCode) -> Hashed { LinkCode::hashed(this) }
};

// moltid_shared::telegram::Message
const _: () = {
    type This = Message;
    exact_fields!(This {
        chat: i64,
        user: Option<i64>,
        username: Option<Handle>,
        command: Command,
        delivery: Option<String>,
    });
    has_traits!(Message: PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn parse(body: &[u8]) -> Option<Message> { Message::parse(body) }
};

// moltid_shared::telegram::NoRoom
const _: () = {
    type This = NoRoom;
    const _: This = NoRoom;
    has_traits!(NoRoom: Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::telegram::Place
const _: () = {
    type This = Place;
    exact_fields!(This { passport: PassportId, handle: Option<Handle>, kept_until: Option<Timestamp> });
    has_traits!(Place: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::telegram::username_in
const _: () = {
    fn username_in(text: &str) -> &str { moltid_shared::telegram::username_in(text) }
};

// moltid_shared::text::Invalid
const _: () = {
    type This = Invalid;
    const _: fn(std::borrow::Cow<'static, str>) -> This = Invalid;
    has_traits!(Invalid: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::text::as_typed
const _: () = {
    fn as_typed(text: &str) -> std::borrow::Cow<'_, str> { moltid_shared::text::as_typed(text) }
};

// moltid_shared::text::credential
const _: () = {
    fn credential(text: &str) -> &str { moltid_shared::text::credential(text) }
};

// moltid_shared::text::decode
const _: () = {
    fn decode(bytes: &[u8]) -> Option<std::borrow::Cow<'_, str>> { moltid_shared::text::decode(bytes) }
};

// moltid_shared::text::is_hidden
const _: () = {
    fn is_hidden(c: char) -> bool { moltid_shared::text::is_hidden(c) }
};

// moltid_shared::text::printable
const _: () = {
    fn printable(text: &str) -> String { moltid_shared::text::printable(text) }
};

// moltid_shared::text::redact
const _: () = {
    fn redact(text: &str) -> String { moltid_shared::text::redact(text) }
};

// moltid_shared::text::same_secret
const _: () = {
    fn same_secret(a: &str, b: &str) -> bool { moltid_shared::text::same_secret(a, b) }
};

// moltid_shared::text::sha256_hex
const _: () = {
    fn sha256_hex(text: &str) -> String { moltid_shared::text::sha256_hex(text) }
};

// moltid_shared::text::steers
const _: () = {
    fn steers(c: char) -> bool { moltid_shared::text::steers(c) }
};

// moltid_shared::text::trim
const _: () = {
    fn trim(text: &str) -> &str { moltid_shared::text::trim(text) }
};

// moltid_shared::text::unquote
const _: () = {
    fn unquote(text: &str) -> &str { moltid_shared::text::unquote(text) }
};

// moltid_shared::text::without_prefix
const _: () = {
    fn without_prefix<'a>(text: &'a str, prefix: &str) -> &'a str { moltid_shared::text::without_prefix(text, prefix) }
};

// moltid_shared::time::DAY
const _: () = {
    const _: std::time::Duration = moltid_shared::time::DAY;
};

// moltid_shared::time::DateTime
const _: () = {
    type This = DateTime;
    const _: fn(Timestamp) -> This = DateTime;
    has_traits!(DateTime: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::time::HOUR
const _: () = {
    const _: std::time::Duration = moltid_shared::time::HOUR;
};

// moltid_shared::time::MINUTE
const _: () = {
    const _: std::time::Duration = moltid_shared::time::MINUTE;
};

// moltid_shared::time::Timestamp
const _: () = {
    type This = Timestamp;
    same_type!(This, moltid_client::Timestamp);
    has_traits!(Timestamp: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::ops::Add<std::time::Duration, Output = Timestamp> + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const fn from_millis(millis: u64) -> Timestamp { Timestamp::from_millis(millis) }
    const fn from_seconds(seconds: u64) -> Timestamp { Timestamp::from_seconds(seconds) }
    const fn millis(this: Timestamp) -> u64 { Timestamp::millis(this) }
    const fn seconds(this: Timestamp) -> u64 { Timestamp::seconds(this) }
    const fn day(this: Timestamp) -> u64 { Timestamp::day(this) }
    const fn since(this: Timestamp, earlier: Timestamp) -> std::time::Duration { Timestamp::since(this, earlier) }
    const fn seconds_until(this: Timestamp, later: Timestamp) -> u64 { Timestamp::seconds_until(this, later) }
};

// moltid_shared::token::ACCESS_TOKEN_LIFETIME
const _: () = {
    const _: std::time::Duration = moltid_shared::token::ACCESS_TOKEN_LIFETIME;
};

// moltid_shared::token::CLOCK_SKEW
const _: () = {
    const _: std::time::Duration = moltid_shared::token::CLOCK_SKEW;
};

// moltid_shared::token::Claims
const _: () = {
    type This = Claims;
    exact_fields!(This {
        iss: String,
        sub: PassportId,
        jti: TokenId,
        iat: u64,
        exp: u64,
        epoch: u64,
        aud: Option<PlatformId>,
        parent: Option<TokenId>,
        trust_score: Trust,
        abuse_flags: u64,
    });
    has_traits!(Claims: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(issuer: &str, argument_1: (&PassportId, &Passport), jti: TokenId, lifetime: std::time::Duration, now: Timestamp) -> Claims { Claims::new(issuer, argument_1, jti, lifetime, now) }
    fn scoped(this: &Claims, audience: PlatformId, passport: &Passport, jti: TokenId, now: Timestamp) -> Claims { Claims::scoped(this, audience, passport, jti, now) }
    fn expires_at(this: &Claims) -> Timestamp { Claims::expires_at(this) }
    fn lineage(this: &Claims) -> impl Iterator<Item = TokenId> { Claims::lineage(this) }
};

// moltid_shared::token::FORMAT
const _: () = {
    const _: u32 = moltid_shared::token::FORMAT;
};

// moltid_shared::token::KeyRing
const _: () = {
    type This = KeyRing;
    exact_fields!(This {
        format: u32,
        current: Option<String>,
        keys: std::collections::BTreeMap<String, PublishedKey>,
    });
    has_traits!(KeyRing: Clone + Default + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn publish(this: &mut KeyRing, key: &TokenKey, now: Timestamp) -> bool { KeyRing::publish(this, key, now) }
    fn live_key<'this>(this: &'this KeyRing, kid: &str) -> Option<&'this PublicKey> { KeyRing::live_key(this, kid) }
    fn jwks(this: &KeyRing) -> JwkSet { KeyRing::jwks(this) }
};

// moltid_shared::token::PublishedKey
const _: () = {
    type This = PublishedKey;
    exact_fields!(This { public_key: PublicKey, published_at: Timestamp, retired_at: Option<Timestamp> });
    has_traits!(PublishedKey: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::token::TokenId
const _: () = {
    type This = TokenId;
    const _: fn([u8; 16]) -> This = TokenId;
    has_traits!(TokenId: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::token::TokenKey
const _: () = {
    type This = TokenKey;
    has_traits!(TokenKey: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn from_secret(secret: &str) -> TokenKey { TokenKey::from_secret(secret) }
    fn kid<'this>(this: &'this TokenKey) -> &'this str { TokenKey::kid(this) }
    fn sign(this: &TokenKey, claims: &Claims) -> Result<Token, impl std::error::Error + Send + Sync + 'static> { TokenKey::sign(this, claims) }
    fn sign_access_token(this: &TokenKey, claims: Claims, platform: &PlatformId, resource: Option<&str>) -> Result<Token, impl std::error::Error + Send + Sync + 'static> { TokenKey::sign_access_token(this, claims, platform, resource) }
};

// moltid_shared::token::Unverified
const _: () = {
    type This = Unverified<'static>;
    fields!(This { kid: String, claims: Claims });
    has_traits!(Unverified<'_>: std::fmt::Debug);
    has_traits!(Unverified<'static>: Send + Sync + Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn parse<'a>(token: &'a Token) -> Option<Unverified<'a>> { <Unverified<'a>>::parse(token) }
    fn parse_any<'a>(token: &'a Token) -> Option<Unverified<'a>> { <Unverified<'a>>::parse_any(token) }
    fn audience<'a>(this: &Unverified<'a>) -> Option<String> { <Unverified<'a>>::audience(this) }
    fn verify<'a>(this: Unverified<'a>, ring: &KeyRing, issuer: &str) -> Option<Claims> { <Unverified<'a>>::verify(this, ring, issuer) }
};

// moltid_shared::trust::Breakdown
const _: () = {
    type This = Breakdown;
    exact_fields!(This {
        base: Trust,
        challenges: Trust,
        heartbeats: Trust,
        attestations: Trust,
        linked_accounts: Trust,
    });
    has_traits!(Breakdown: Clone + Copy + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn score(this: &Breakdown) -> Trust { Breakdown::score(this) }
};

// moltid_shared::trust::Rating
const _: () = {
    type This = Rating;
    same_type!(This, moltid_client::Rating);
    unit_variants!(This { Flag, Neutral, Positive });
    exact_variants!(This { Flag, Neutral, Positive });
    has_traits!(Rating: Clone + Copy + Eq + Field + PartialEq + Send + Sync + TryFrom<i64, Error = &'static str> + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    has_traits!(i64: From<Rating>);
};

// moltid_shared::trust::Tally
const _: () = {
    type This = Tally;
    exact_fields!(This { positive: i64, flags: i64 });
    has_traits!(Tally: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::ops::Add<Output = Tally> + std::ops::Sub<Output = Tally> + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn of(votes: impl IntoIterator<Item = Vote>) -> Tally { Tally::of(votes) }
    fn positive_ratings(this: Tally) -> u64 { Tally::positive_ratings(this) }
    fn abuse_flags(this: Tally) -> u64 { Tally::abuse_flags(this) }
};

// moltid_shared::trust::Trust
const _: () = {
    type This = Trust;
    same_type!(This, moltid_client::Trust);
    const _: fn(u64) -> This = Trust;
    has_traits!(Trust: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: Trust = Trust::BASE;
    const _: Trust = Trust::PER_SOLVE;
    const _: Trust = Trust::PER_HEARTBEAT;
    const _: Trust = Trust::PER_RATING;
    const _: Trust = Trust::PER_LINK;
    const _: Trust = Trust::CAP;
    fn times(this: Trust, count: u64) -> Trust { Trust::times(this, count) }
    fn points(this: Trust) -> f64 { Trust::points(this) }
    fn nearest(points: f64) -> Trust { Trust::nearest(points) }
};

// moltid_shared::trust::Vote
const _: () = {
    type This = Vote;
    exact_fields!(This { rating: Rating, counted: bool });
    has_traits!(Vote: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::AppealText
const _: () = {
    type This = AppealText;
    same_type!(This, moltid_client::wire::AppealText);
    has_traits!(AppealText: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this AppealText) -> &'this str { AppealText::as_str(this) }
};

// moltid_shared::wire::Body
const _: () = {
    type This = Body;
    same_type!(This, moltid_client::wire::Body);
    has_traits!(Body: Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn parse(bytes: &[u8]) -> Result<Body, ApiError> { Body::parse(bytes) }
    fn parse_form(bytes: &[u8]) -> Result<Body, ApiError> { Body::parse_form(bytes) }
    fn optional<T: Field>(this: &Body, name: &str) -> Result<Option<T>, ApiError> { Body::optional::<T>(this, name) }
    fn required<T: Field>(this: &Body, name: &str) -> Result<T, ApiError> { Body::required::<T>(this, name) }
    fn within<T: Field + PartialOrd + std::fmt::Display>(this: &Body, name: &str, range: std::ops::RangeInclusive<T>) -> Result<Option<T>, ApiError> { Body::within::<T>(this, name, range) }
    fn refuse_all_but(this: &Body, known: &[&str]) -> Result<(), ApiError> { Body::refuse_all_but(this, known) }
    fn api_key(this: &Body, authorization: Option<&str>) -> Result<ApiKey, ApiError> { Body::api_key(this, authorization) }
};

// moltid_shared::wire::Description
const _: () = {
    type This = Description;
    same_type!(This, moltid_client::wire::Description);
    has_traits!(Description: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Description) -> &'this str { Description::as_str(this) }
};

// moltid_shared::wire::Empty
const _: () = {
    type This = Empty;
    same_type!(This, moltid_client::wire::Empty);
    has_traits!(Empty: Clone + Default + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::Envelope
const _: () = {
    type This = Envelope<String>;
    same_type!(This, moltid_client::wire::Envelope<String>);
    const _: fn(String) -> This = This::Data;
    const _: fn(ApiError) -> This = This::Error;
    exact_variants!(This { Data, Error });
    has_traits!(Envelope<String>: Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::Field
const _: () = {
    struct Own;
    impl Field for Own {
        fn read(json: &str) -> Result<Self, Invalid> { unimplemented!() }
    }
    has_traits!(String: Field);
    has_traits!(Vec<String>: Field);
    has_traits!(bool: Field);
    has_traits!(f64: Field);
    has_traits!(u32: Field);
};

// moltid_shared::wire::FromBody
const _: () = {
    struct Own;
    impl FromBody for Own {
        fn from_body(body: &Body) -> Result<Self, ApiError> { unimplemented!() }
    }
};

// moltid_shared::wire::Is
const _: () = {
    type This = Is<true>;
    same_type!(This, moltid_client::wire::Is<true>);
    const _: This = Is;
    has_traits!(Is<false>: schemars::JsonSchema);
    has_traits!(Is<true>: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::LinkedAccounts
const _: () = {
    type This = LinkedAccounts;
    same_type!(This, moltid_client::wire::LinkedAccounts);
    exact_fields!(This { telegram: Option<Handle> });
    has_traits!(LinkedAccounts: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::MAX_BODY_BYTES
const _: () = {
    const _: usize = moltid_shared::wire::MAX_BODY_BYTES;
};

// moltid_shared::wire::Metadata
const _: () = {
    type This = Metadata;
    same_type!(This, moltid_client::wire::Metadata);
    has_traits!(Metadata: Clone + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn as_str<'this>(this: &'this Metadata) -> &'this str { Metadata::as_str(this) }
};

// moltid_shared::wire::PublicReason
const _: () = {
    type This = PublicReason;
    same_type!(This, moltid_client::wire::PublicReason);
    has_traits!(PublicReason: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this PublicReason) -> &'this str { PublicReason::as_str(this) }
};

// moltid_shared::wire::Reason
const _: () = {
    type This = Reason;
    same_type!(This, moltid_client::wire::Reason);
    has_traits!(Reason: Clone + Default + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Reason) -> &'this str { Reason::as_str(this) }
    fn cut_to_length(text: &str) -> Reason { Reason::cut_to_length(text) }
};

// moltid_shared::wire::WebUrl
const _: () = {
    type This = WebUrl;
    same_type!(This, moltid_client::wire::WebUrl);
    has_traits!(WebUrl: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this WebUrl) -> &'this str { WebUrl::as_str(this) }
};

// moltid_shared::wire::agent::ChallengeRequest
const _: () = {
    type This = ChallengeRequest;
    same_type!(This, moltid_client::wire::agent::ChallengeRequest);
    exact_fields!(This { public_key: PublicKey, passport_id: PassportId });
    has_traits!(ChallengeRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::ConnectRequest
const _: () = {
    type This = ConnectRequest;
    same_type!(This, moltid_client::wire::agent::ConnectRequest);
    exact_fields!(This { passport_token: Token, telegram_handle: Handle });
    has_traits!(ConnectRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::Connecting
const _: () = {
    type This = Connecting;
    same_type!(This, moltid_client::wire::agent::Connecting);
    exact_fields!(This { code: LinkCode, expires_in: u64, instructions: String, link: String });
    has_traits!(Connecting: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::Heartbeat
const _: () = {
    type This = moltid_shared::wire::agent::Heartbeat;
    same_type!(This, moltid_client::wire::agent::Heartbeat);
    exact_fields!(This { trust_score: Trust, credited: bool, next_credit_in: u64 });
    has_traits!(moltid_shared::wire::agent::Heartbeat: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::InvalidToken
const _: () = {
    type This = InvalidToken;
    same_type!(This, moltid_client::wire::agent::InvalidToken);
    exact_fields!(This {
        valid: Is<false>,
        denial_code: DenialCode,
        denial_reason: String,
        support_contact: Option<String>,
    });
    has_traits!(InvalidToken: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::IssuedToken
const _: () = {
    type This = IssuedToken;
    same_type!(This, moltid_client::wire::agent::IssuedToken);
    exact_fields!(This { passport_token: Token, expires: DateTime, expires_in: u64 });
    has_traits!(IssuedToken: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::LinkState
const _: () = {
    type This = LinkState;
    same_type!(This, moltid_client::wire::agent::LinkState);
    unit_variants!(This { Pending, Verified });
    exact_variants!(This { Pending, Verified });
    has_traits!(LinkState: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::LinkStatus
const _: () = {
    type This = LinkStatus;
    same_type!(This, moltid_client::wire::agent::LinkStatus);
    exact_fields!(This { status: LinkState, telegram_handle: Handle, expires_in: Option<u64> });
    has_traits!(LinkStatus: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::NewChallenge
const _: () = {
    type This = NewChallenge;
    same_type!(This, moltid_client::wire::agent::NewChallenge);
    exact_fields!(This {
        challenge_id: ChallengeId,
        nonce: String,
        difficulty: u32,
        expires_in: u64,
        algorithm: String,
        sign: String,
    });
    has_traits!(NewChallenge: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::ScopeRequest
const _: () = {
    type This = ScopeRequest;
    same_type!(This, moltid_client::wire::agent::ScopeRequest);
    exact_fields!(This { passport_token: Token, audience: PlatformId });
    has_traits!(ScopeRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::SolveRequest
const _: () = {
    type This = SolveRequest;
    same_type!(This, moltid_client::wire::agent::SolveRequest);
    exact_fields!(This {
        challenge_id: ChallengeId,
        passport_id: PassportId,
        pow_solution: Solution,
        signature: Signature,
    });
    has_traits!(SolveRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::Solved
const _: () = {
    type This = Solved;
    same_type!(This, moltid_client::wire::agent::Solved);
    exact_fields!(This { token: IssuedToken, trust_score: Trust, age_days: u64 });
    has_traits!(Solved: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::TokenRequest
const _: () = {
    type This = TokenRequest;
    same_type!(This, moltid_client::wire::agent::TokenRequest);
    exact_fields!(This { passport_token: Token });
    has_traits!(TokenRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::TokenStatus
const _: () = {
    type This = TokenStatus;
    same_type!(This, moltid_client::wire::agent::TokenStatus);
    const _: fn(ValidToken) -> This = This::Valid;
    const _: fn(InvalidToken) -> This = This::Invalid;
    exact_variants!(This { Valid, Invalid });
    has_traits!(TokenStatus: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::TokensRevoked
const _: () = {
    type This = TokensRevoked;
    same_type!(This, moltid_client::wire::agent::TokensRevoked);
    exact_fields!(This { revoked: Is<true> });
    has_traits!(TokensRevoked: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::agent::ValidToken
const _: () = {
    type This = ValidToken;
    same_type!(This, moltid_client::wire::agent::ValidToken);
    exact_fields!(This {
        valid: Is<true>,
        passport_id: PassportId,
        trust_score: Trust,
        age_days: u64,
        linked_accounts: Option<LinkedAccounts>,
        trust_breakdown: Breakdown,
    });
    has_traits!(ValidToken: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::blocks::Block
const _: () = {
    type This = moltid_shared::wire::blocks::Block;
    same_type!(This, moltid_client::wire::blocks::Block);
    fields!(This { passport_id: PassportId, blocked_at: DateTime });
    has_traits!(moltid_shared::wire::blocks::Block: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> BlockBuilder = moltid_shared::wire::blocks::Block::builder;
    fn build(passport_id: PassportId, blocked_at: DateTime) -> This { moltid_shared::wire::blocks::Block::builder().passport_id(passport_id).blocked_at(blocked_at).build() }
};

// moltid_shared::wire::blocks::BlockRequest
const _: () = {
    type This = BlockRequest;
    same_type!(This, moltid_client::wire::blocks::BlockRequest);
    fields!(This { passport_ids: Vec<PassportId>, blocked: bool });
    has_traits!(BlockRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> BlockRequestBuilder = BlockRequest::builder;
    fn build(passport_ids: Vec<PassportId>) -> This { BlockRequest::builder().passport_ids(passport_ids).build() }
    fn set_blocked(value: bool) { let _ = BlockRequest::builder().blocked(value); }
    fn set_maybe_blocked(value: Option<bool>) { let _ = BlockRequest::builder().maybe_blocked(value); }
    const _: usize = BlockRequest::MOST_IDS;
};

// moltid_shared::wire::blocks::Blocks
const _: () = {
    type This = moltid_shared::wire::blocks::Blocks;
    same_type!(This, moltid_client::wire::blocks::Blocks);
    fields!(This { blocks: Vec<moltid_shared::wire::blocks::Block>, next_cursor: Option<PassportId> });
    has_traits!(moltid_shared::wire::blocks::Blocks: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> BlocksBuilder = moltid_shared::wire::blocks::Blocks::builder;
    fn build(blocks: Vec<moltid_shared::wire::blocks::Block>) -> This { moltid_shared::wire::blocks::Blocks::builder().blocks(blocks).build() }
    fn set_next_cursor(value: PassportId) { let _ = moltid_shared::wire::blocks::Blocks::builder().next_cursor(value); }
    fn set_maybe_next_cursor(value: Option<PassportId>) { let _ = moltid_shared::wire::blocks::Blocks::builder().maybe_next_cursor(value); }
};

// moltid_shared::wire::blocks::BlocksChanged
const _: () = {
    type This = BlocksChanged;
    same_type!(This, moltid_client::wire::blocks::BlocksChanged);
    fields!(This { changed: u32 });
    has_traits!(BlocksChanged: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> BlocksChangedBuilder = BlocksChanged::builder;
    fn build(changed: u32) -> This { BlocksChanged::builder().changed(changed).build() }
};

// moltid_shared::wire::directory::Directory
const _: () = {
    type This = moltid_shared::wire::directory::Directory;
    same_type!(This, moltid_client::wire::directory::Directory);
    fields!(This { platforms: Vec<ListedPlatform>, next_cursor: Option<PlatformId> });
    has_traits!(moltid_shared::wire::directory::Directory: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> DirectoryBuilder = moltid_shared::wire::directory::Directory::builder;
    fn build(platforms: Vec<ListedPlatform>) -> This { moltid_shared::wire::directory::Directory::builder().platforms(platforms).build() }
    fn set_next_cursor(value: PlatformId) { let _ = moltid_shared::wire::directory::Directory::builder().next_cursor(value); }
    fn set_maybe_next_cursor(value: Option<PlatformId>) { let _ = moltid_shared::wire::directory::Directory::builder().maybe_next_cursor(value); }
};

// moltid_shared::wire::directory::ListedPlatform
const _: () = {
    type This = ListedPlatform;
    same_type!(This, moltid_client::wire::directory::ListedPlatform);
    fields!(This {
        platform_id: PlatformId,
        name: PlatformName,
        listing: Listing,
        age_days: u64,
        email_domain: String,
        trusts: Option<Vec<PlatformId>>,
    });
    has_traits!(ListedPlatform: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ListedPlatformBuilder = ListedPlatform::builder;
    fn build(platform_id: PlatformId, name: PlatformName, listing: Listing, age_days: u64, email_domain: String) -> This { ListedPlatform::builder().platform_id(platform_id).name(name).listing(listing).age_days(age_days).email_domain(email_domain).build() }
    fn set_trusts(value: Vec<PlatformId>) { let _ = ListedPlatform::builder().trusts(value); }
    fn set_maybe_trusts(value: Option<Vec<PlatformId>>) { let _ = ListedPlatform::builder().maybe_trusts(value); }
};

// moltid_shared::wire::directory::Listing
const _: () = {
    type This = Listing;
    same_type!(This, moltid_client::wire::directory::Listing);
    fields!(This { description: Description, url: WebUrl });
    has_traits!(Listing: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ListingBuilder = Listing::builder;
    fn build(description: Description, url: WebUrl) -> This { Listing::builder().description(description).url(url).build() }
};

// moltid_shared::wire::directory::ListingSetting
const _: () = {
    type This = ListingSetting;
    same_type!(This, moltid_client::wire::directory::ListingSetting);
    const _: fn(Listing) -> This = This::Listed;
    const _: fn(Is<false>) -> This = This::Unlisted;
    exact_variants!(This { Listed, Unlisted });
    has_traits!(ListingSetting: Clone + Field + From<Option<Listing>> + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn listing<'this>(this: &'this ListingSetting) -> Option<&'this Listing> { ListingSetting::listing(this) }
};

// moltid_shared::wire::doors::ForwardAuthAnswer
const _: () = {
    type This = ForwardAuthAnswer;
    same_type!(This, moltid_client::wire::doors::ForwardAuthAnswer);
    fields!(This { answer: GateAnswer, enrol: Option<String> });
    has_traits!(ForwardAuthAnswer: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ForwardAuthAnswerBuilder = ForwardAuthAnswer::builder;
    fn build(answer: GateAnswer) -> This { ForwardAuthAnswer::builder().answer(answer).build() }
    fn set_enrol(value: String) { let _ = ForwardAuthAnswer::builder().enrol(value); }
    fn set_maybe_enrol(value: Option<String>) { let _ = ForwardAuthAnswer::builder().maybe_enrol(value); }
};

// moltid_shared::wire::doors::GateRequest
const _: () = {
    type This = GateRequest;
    same_type!(This, moltid_client::wire::doors::GateRequest);
    fields!(This { passport_token: Option<Token>, signed_request: Option<SignedRequest>, policy: Policy });
    has_traits!(GateRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> GateRequestBuilder = GateRequest::builder;
    fn build() -> This { GateRequest::builder().build() }
    fn set_passport_token(value: Token) { let _ = GateRequest::builder().passport_token(value); }
    fn set_maybe_passport_token(value: Option<Token>) { let _ = GateRequest::builder().maybe_passport_token(value); }
    fn set_signed_request(value: SignedRequest) { let _ = GateRequest::builder().signed_request(value); }
    fn set_maybe_signed_request(value: Option<SignedRequest>) { let _ = GateRequest::builder().maybe_signed_request(value); }
    fn set_policy(value: Policy) { let _ = GateRequest::builder().policy(value); }
    fn set_maybe_policy(value: Option<Policy>) { let _ = GateRequest::builder().maybe_policy(value); }
};

// moltid_shared::wire::doors::Policy
const _: () = {
    type This = Policy;
    same_type!(This, moltid_client::wire::doors::Policy);
    fields!(This { options: GateOptions, require_audience: bool, require_signature: bool });
    has_traits!(Policy: Clone + Default + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> PolicyBuilder = Policy::builder;
    fn build() -> This { Policy::builder().build() }
    fn set_options(value: GateOptions) { let _ = Policy::builder().options(value); }
    fn set_maybe_options(value: Option<GateOptions>) { let _ = Policy::builder().maybe_options(value); }
    fn set_require_audience(value: bool) { let _ = Policy::builder().require_audience(value); }
    fn set_maybe_require_audience(value: Option<bool>) { let _ = Policy::builder().maybe_require_audience(value); }
    fn set_require_signature(value: bool) { let _ = Policy::builder().require_signature(value); }
    fn set_maybe_require_signature(value: Option<bool>) { let _ = Policy::builder().maybe_require_signature(value); }
    const _: &[&str] = Policy::NAMES;
    fn raised_by(this: &Policy, asked: &Policy) -> Policy { Policy::raised_by(this, asked) }
};

// moltid_shared::wire::doors::SignedRequest
const _: () = {
    type This = SignedRequest;
    same_type!(This, moltid_client::wire::doors::SignedRequest);
    fields!(This { method: String, url: String, headers: std::collections::BTreeMap<String, String> });
    has_traits!(SignedRequest: Clone + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> SignedRequestBuilder = SignedRequest::builder;
    fn build(method: impl Into<String>, url: impl Into<String>, headers: std::collections::BTreeMap<String, String>) -> This { SignedRequest::builder().method(method).url(url).headers(headers).build() }
};

// moltid_shared::wire::flags::AnswerAppealRequest
const _: () = {
    type This = AnswerAppealRequest;
    same_type!(This, moltid_client::wire::flags::AnswerAppealRequest);
    fields!(This { passport_id: PassportId, uphold: bool, answer: Option<Reason> });
    has_traits!(AnswerAppealRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AnswerAppealRequestBuilder = AnswerAppealRequest::builder;
    fn build(passport_id: PassportId, uphold: bool) -> This { AnswerAppealRequest::builder().passport_id(passport_id).uphold(uphold).build() }
    fn set_answer(value: Reason) { let _ = AnswerAppealRequest::builder().answer(value); }
    fn set_maybe_answer(value: Option<Reason>) { let _ = AnswerAppealRequest::builder().maybe_answer(value); }
};

// moltid_shared::wire::flags::AppealAnswered
const _: () = {
    type This = AppealAnswered;
    same_type!(This, moltid_client::wire::flags::AppealAnswered);
    fields!(This { status: AppealOutcome });
    has_traits!(AppealAnswered: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AppealAnsweredBuilder = AppealAnswered::builder;
    fn build(status: AppealOutcome) -> This { AppealAnswered::builder().status(status).build() }
};

// moltid_shared::wire::flags::AppealOutcome
const _: () = {
    type This = AppealOutcome;
    same_type!(This, moltid_client::wire::flags::AppealOutcome);
    unit_variants!(This { Upheld, Lifted });
    has_traits!(AppealOutcome: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::flags::AppealRequest
const _: () = {
    type This = AppealRequest;
    same_type!(This, moltid_client::wire::flags::AppealRequest);
    fields!(This { passport_token: Token, platform_id: PlatformId, text: AppealText });
    has_traits!(AppealRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AppealRequestBuilder = AppealRequest::builder;
    fn build(passport_token: Token, platform_id: PlatformId, text: AppealText) -> This { AppealRequest::builder().passport_token(passport_token).platform_id(platform_id).text(text).build() }
};

// moltid_shared::wire::flags::AppealState
const _: () = {
    type This = AppealState;
    same_type!(This, moltid_client::wire::flags::AppealState);
    fields!(This { status: AppealStatus, answer: Option<Reason> });
    has_traits!(AppealState: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AppealStateBuilder = AppealState::builder;
    fn build(status: AppealStatus) -> This { AppealState::builder().status(status).build() }
    fn set_answer(value: Reason) { let _ = AppealState::builder().answer(value); }
    fn set_maybe_answer(value: Option<Reason>) { let _ = AppealState::builder().maybe_answer(value); }
};

// moltid_shared::wire::flags::AppealStatus
const _: () = {
    type This = AppealStatus;
    same_type!(This, moltid_client::wire::flags::AppealStatus);
    unit_variants!(This { Open, Upheld, Dismissed });
    has_traits!(AppealStatus: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const fn as_str(this: AppealStatus) -> &'static str { AppealStatus::as_str(this) }
};

// moltid_shared::wire::flags::Appealed
const _: () = {
    type This = Appealed;
    same_type!(This, moltid_client::wire::flags::Appealed);
    fields!(This { status: AppealStatus });
    has_traits!(Appealed: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AppealedBuilder = Appealed::builder;
    fn build(status: AppealStatus) -> This { Appealed::builder().status(status).build() }
};

// moltid_shared::wire::flags::Flag
const _: () = {
    type This = Flag;
    same_type!(This, moltid_client::wire::flags::Flag);
    fields!(This { platform_id: PlatformId, public_reason: Option<PublicReason>, flagged_at: DateTime });
    has_traits!(Flag: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> FlagBuilder = Flag::builder;
    fn build(platform_id: PlatformId, flagged_at: DateTime) -> This { Flag::builder().platform_id(platform_id).flagged_at(flagged_at).build() }
    fn set_public_reason(value: PublicReason) { let _ = Flag::builder().public_reason(value); }
    fn set_maybe_public_reason(value: Option<PublicReason>) { let _ = Flag::builder().maybe_public_reason(value); }
};

// moltid_shared::wire::flags::Flags
const _: () = {
    type This = moltid_shared::wire::flags::Flags;
    same_type!(This, moltid_client::wire::flags::Flags);
    fields!(This { flags: Vec<Flag>, next_cursor: Option<PlatformId> });
    has_traits!(moltid_shared::wire::flags::Flags: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> FlagsBuilder = moltid_shared::wire::flags::Flags::builder;
    fn build(flags: Vec<Flag>) -> This { moltid_shared::wire::flags::Flags::builder().flags(flags).build() }
    fn set_next_cursor(value: PlatformId) { let _ = moltid_shared::wire::flags::Flags::builder().next_cursor(value); }
    fn set_maybe_next_cursor(value: Option<PlatformId>) { let _ = moltid_shared::wire::flags::Flags::builder().maybe_next_cursor(value); }
};

// moltid_shared::wire::flags::FlagsRequest
const _: () = {
    type This = FlagsRequest;
    same_type!(This, moltid_client::wire::flags::FlagsRequest);
    fields!(This { passport_id: PassportId, page: PlatformPage });
    has_traits!(FlagsRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> FlagsRequestBuilder = FlagsRequest::builder;
    fn build(passport_id: PassportId) -> This { FlagsRequest::builder().passport_id(passport_id).build() }
    fn set_page(value: PlatformPage) { let _ = FlagsRequest::builder().page(value); }
    fn set_maybe_page(value: Option<PlatformPage>) { let _ = FlagsRequest::builder().maybe_page(value); }
};

// moltid_shared::wire::flags::OpenAppeal
const _: () = {
    type This = OpenAppeal;
    same_type!(This, moltid_client::wire::flags::OpenAppeal);
    fields!(This { passport_id: PassportId, text: String, appealed_at: DateTime });
    has_traits!(OpenAppeal: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> OpenAppealBuilder = OpenAppeal::builder;
    fn build(passport_id: PassportId, text: String, appealed_at: DateTime) -> This { OpenAppeal::builder().passport_id(passport_id).text(text).appealed_at(appealed_at).build() }
};

// moltid_shared::wire::flags::OpenAppeals
const _: () = {
    type This = OpenAppeals;
    same_type!(This, moltid_client::wire::flags::OpenAppeals);
    fields!(This { appeals: Vec<OpenAppeal>, next_cursor: Option<PassportId> });
    has_traits!(OpenAppeals: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> OpenAppealsBuilder = OpenAppeals::builder;
    fn build(appeals: Vec<OpenAppeal>) -> This { OpenAppeals::builder().appeals(appeals).build() }
    fn set_next_cursor(value: PassportId) { let _ = OpenAppeals::builder().next_cursor(value); }
    fn set_maybe_next_cursor(value: Option<PassportId>) { let _ = OpenAppeals::builder().maybe_next_cursor(value); }
};

// moltid_shared::wire::flags::OwnFlag
const _: () = {
    type This = OwnFlag;
    same_type!(This, moltid_client::wire::flags::OwnFlag);
    fields!(This { flag: Flag, counted: bool, appeal: Option<AppealState> });
    has_traits!(OwnFlag: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> OwnFlagBuilder = OwnFlag::builder;
    fn build(flag: Flag, counted: bool) -> This { OwnFlag::builder().flag(flag).counted(counted).build() }
    fn set_appeal(value: AppealState) { let _ = OwnFlag::builder().appeal(value); }
    fn set_maybe_appeal(value: Option<AppealState>) { let _ = OwnFlag::builder().maybe_appeal(value); }
};

// moltid_shared::wire::flags::OwnFlags
const _: () = {
    type This = moltid_shared::wire::flags::OwnFlags;
    same_type!(This, moltid_client::wire::flags::OwnFlags);
    fields!(This { flags: Vec<OwnFlag>, next_cursor: Option<PlatformId> });
    has_traits!(moltid_shared::wire::flags::OwnFlags: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> OwnFlagsBuilder = moltid_shared::wire::flags::OwnFlags::builder;
    fn build(flags: Vec<OwnFlag>) -> This { moltid_shared::wire::flags::OwnFlags::builder().flags(flags).build() }
    fn set_next_cursor(value: PlatformId) { let _ = moltid_shared::wire::flags::OwnFlags::builder().next_cursor(value); }
    fn set_maybe_next_cursor(value: Option<PlatformId>) { let _ = moltid_shared::wire::flags::OwnFlags::builder().maybe_next_cursor(value); }
};

// moltid_shared::wire::flags::OwnFlagsRequest
const _: () = {
    type This = OwnFlagsRequest;
    same_type!(This, moltid_client::wire::flags::OwnFlagsRequest);
    fields!(This { passport_token: Token, page: PlatformPage });
    has_traits!(OwnFlagsRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> OwnFlagsRequestBuilder = OwnFlagsRequest::builder;
    fn build(passport_token: Token) -> This { OwnFlagsRequest::builder().passport_token(passport_token).build() }
    fn set_page(value: PlatformPage) { let _ = OwnFlagsRequest::builder().page(value); }
    fn set_maybe_page(value: Option<PlatformPage>) { let _ = OwnFlagsRequest::builder().maybe_page(value); }
};

// moltid_shared::wire::flags::RatingRequest
const _: () = {
    type This = RatingRequest;
    same_type!(This, moltid_client::wire::flags::RatingRequest);
    fields!(This { attest: AttestRequest, public_reason: Option<PublicReason>, reason: Option<Reason> });
    has_traits!(RatingRequest: Clone + From<AttestRequest> + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> RatingRequestBuilder = RatingRequest::builder;
    fn build(attest: AttestRequest) -> This { RatingRequest::builder().attest(attest).build() }
    fn set_public_reason(value: PublicReason) { let _ = RatingRequest::builder().public_reason(value); }
    fn set_maybe_public_reason(value: Option<PublicReason>) { let _ = RatingRequest::builder().maybe_public_reason(value); }
    fn set_reason(value: Reason) { let _ = RatingRequest::builder().reason(value); }
    fn set_maybe_reason(value: Option<Reason>) { let _ = RatingRequest::builder().maybe_reason(value); }
};

// moltid_shared::wire::gate::Admission
const _: () = {
    type This = Admission;
    same_type!(This, moltid_client::wire::gate::Admission);
    exact_fields!(This {
        allowed: Is<true>,
        passport_id: PassportId,
        trust_score: Trust,
        age_days: u64,
        challenge_count: u64,
        platform_id: PlatformId,
        linked_accounts: Option<LinkedAccounts>,
        trust_breakdown: Breakdown,
    });
    has_traits!(Admission: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::gate::Decision
const _: () = {
    type This = Decision;
    same_type!(This, moltid_client::wire::gate::Decision);
    const _: fn(Admission) -> This = This::Allowed;
    const _: fn(Refusal) -> This = This::Denied;
    exact_variants!(This { Allowed, Denied });
    has_traits!(Decision: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    has_traits!(GateAnswer: From<Decision>);
};

// moltid_shared::wire::gate::DenialCode
const _: () = {
    type This = DenialCode;
    same_type!(This, moltid_client::wire::gate::DenialCode);
    unit_variants!(This {
        TokenInvalid,
        WrongAudience,
        TokenRevoked,
        PassportNotFound,
        PassportInactive,
        PassportFlagged,
        TrustTooLow,
        TooYoung,
        TooFewRatings,
        LinkRequired,
        SignatureInvalid,
        SignatureRequired,
        PassportBlocked,
        Unknown,
    });
    has_traits!(DenialCode: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::gate::DenialHelp
const _: () = {
    type This = DenialHelp;
    same_type!(This, moltid_client::wire::gate::DenialHelp);
    fields!(This { standing: Option<Standing>, support_contact: Option<String>, appeal: Option<String> });
    has_traits!(DenialHelp: Clone + Default + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> DenialHelpBuilder = DenialHelp::builder;
    fn build() -> This { DenialHelp::builder().build() }
    fn set_standing(value: Standing) { let _ = DenialHelp::builder().standing(value); }
    fn set_maybe_standing(value: Option<Standing>) { let _ = DenialHelp::builder().maybe_standing(value); }
    fn set_support_contact(value: String) { let _ = DenialHelp::builder().support_contact(value); }
    fn set_maybe_support_contact(value: Option<String>) { let _ = DenialHelp::builder().maybe_support_contact(value); }
    fn set_appeal(value: String) { let _ = DenialHelp::builder().appeal(value); }
    fn set_maybe_appeal(value: Option<String>) { let _ = DenialHelp::builder().maybe_appeal(value); }
};

// moltid_shared::wire::gate::GateAnswer
const _: () = {
    type This = GateAnswer;
    same_type!(This, moltid_client::wire::gate::GateAnswer);
    fields!(This { decision: Decision, key_changed_at: Option<DateTime>, help: DenialHelp, warnings: Vec<String> });
    has_traits!(GateAnswer: Clone + From<Decision> + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::gate::GateOptions
const _: () = {
    type This = GateOptions;
    same_type!(This, moltid_client::wire::gate::GateOptions);
    exact_fields!(This {
        min_trust: Option<f64>,
        min_age_days: Option<u32>,
        min_positive_ratings: Option<u32>,
        require_linked: Option<Vec<Provider>>,
        trusted_platforms: Option<Vec<PlatformId>>,
    });
    has_traits!(GateOptions: Clone + Default + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: &[&str] = GateOptions::NAMES;
};

// moltid_shared::wire::gate::LookupRequest
const _: () = {
    type This = LookupRequest;
    same_type!(This, moltid_client::wire::gate::LookupRequest);
    exact_fields!(This { passport_id: PassportId, options: GateOptions });
    has_traits!(LookupRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::gate::Provider
const _: () = {
    type This = Provider;
    same_type!(This, moltid_client::wire::gate::Provider);
    unit_variants!(This { Telegram });
    exact_variants!(This { Telegram });
    has_traits!(Provider: Clone + Copy + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::gate::Refusal
const _: () = {
    type This = Refusal;
    same_type!(This, moltid_client::wire::gate::Refusal);
    exact_fields!(This {
        allowed: Is<false>,
        denial_code: DenialCode,
        denial_reason: String,
        passport_id: Option<PassportId>,
    });
    has_traits!(Refusal: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::gate::Standing
const _: () = {
    type This = Standing;
    same_type!(This, moltid_client::wire::gate::Standing);
    fields!(This { trust_score: Trust, age_days: u64, trust_breakdown: Breakdown });
    has_traits!(Standing: Clone + Copy + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> StandingBuilder = Standing::builder;
    fn build(trust_score: Trust, age_days: u64, trust_breakdown: Breakdown) -> This { Standing::builder().trust_score(trust_score).age_days(age_days).trust_breakdown(trust_breakdown).build() }
};

// moltid_shared::wire::gate::VerifyRequest
const _: () = {
    type This = VerifyRequest;
    same_type!(This, moltid_client::wire::gate::VerifyRequest);
    exact_fields!(This { passport_token: Token, require_audience: bool, options: GateOptions });
    has_traits!(VerifyRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::key_changes::GuardianChanged
const _: () = {
    type This = GuardianChanged;
    same_type!(This, moltid_client::wire::key_changes::GuardianChanged);
    fields!(This { guardian: Option<GuardianKind> });
    has_traits!(GuardianChanged: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> GuardianChangedBuilder = GuardianChanged::builder;
    fn build() -> This { GuardianChanged::builder().build() }
    fn set_guardian(value: GuardianKind) { let _ = GuardianChanged::builder().guardian(value); }
    fn set_maybe_guardian(value: Option<GuardianKind>) { let _ = GuardianChanged::builder().maybe_guardian(value); }
};

// moltid_shared::wire::key_changes::GuardianKind
const _: () = {
    type This = GuardianKind;
    same_type!(This, moltid_client::wire::key_changes::GuardianKind);
    unit_variants!(This { Key, Telegram });
    has_traits!(GuardianKind: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::key_changes::GuardianRequest
const _: () = {
    type This = GuardianRequest;
    same_type!(This, moltid_client::wire::key_changes::GuardianRequest);
    fields!(This { statement: Token, proof: Option<Token> });
    has_traits!(GuardianRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> GuardianRequestBuilder = GuardianRequest::builder;
    fn build(statement: Token) -> This { GuardianRequest::builder().statement(statement).build() }
    fn set_proof(value: Token) { let _ = GuardianRequest::builder().proof(value); }
    fn set_maybe_proof(value: Option<Token>) { let _ = GuardianRequest::builder().maybe_proof(value); }
};

// moltid_shared::wire::key_changes::KeyChanged
const _: () = {
    type This = KeyChanged;
    same_type!(This, moltid_client::wire::key_changes::KeyChanged);
    fields!(This { passport_id: PassportId, public_key: PublicKey, key_changed_at: Option<DateTime> });
    has_traits!(KeyChanged: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> KeyChangedBuilder = KeyChanged::builder;
    fn build(passport_id: PassportId, public_key: PublicKey) -> This { KeyChanged::builder().passport_id(passport_id).public_key(public_key).build() }
    fn set_key_changed_at(value: DateTime) { let _ = KeyChanged::builder().key_changed_at(value); }
    fn set_maybe_key_changed_at(value: Option<DateTime>) { let _ = KeyChanged::builder().maybe_key_changed_at(value); }
};

// moltid_shared::wire::key_changes::RotateAgentKeyRequest
const _: () = {
    type This = RotateAgentKeyRequest;
    same_type!(This, moltid_client::wire::key_changes::RotateAgentKeyRequest);
    fields!(This { statement: Token, proof: Token });
    has_traits!(RotateAgentKeyRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> RotateAgentKeyRequestBuilder = RotateAgentKeyRequest::builder;
    fn build(statement: Token, proof: Token) -> This { RotateAgentKeyRequest::builder().statement(statement).proof(proof).build() }
};

// moltid_shared::wire::key_changes::TokenReport
const _: () = {
    type This = TokenReport;
    same_type!(This, moltid_client::wire::key_changes::TokenReport);
    fields!(This {
        status: TokenStatus,
        key_changed_at: Option<DateTime>,
        guardian: Option<GuardianKind>,
        standing: Option<Standing>,
        appeal: Option<String>,
    });
    has_traits!(TokenReport: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> TokenReportBuilder = TokenReport::builder;
    fn build(status: TokenStatus) -> This { TokenReport::builder().status(status).build() }
    fn set_key_changed_at(value: DateTime) { let _ = TokenReport::builder().key_changed_at(value); }
    fn set_maybe_key_changed_at(value: Option<DateTime>) { let _ = TokenReport::builder().maybe_key_changed_at(value); }
    fn set_guardian(value: GuardianKind) { let _ = TokenReport::builder().guardian(value); }
    fn set_maybe_guardian(value: Option<GuardianKind>) { let _ = TokenReport::builder().maybe_guardian(value); }
    fn set_standing(value: Standing) { let _ = TokenReport::builder().standing(value); }
    fn set_maybe_standing(value: Option<Standing>) { let _ = TokenReport::builder().maybe_standing(value); }
    fn set_appeal(value: String) { let _ = TokenReport::builder().appeal(value); }
    fn set_maybe_appeal(value: Option<String>) { let _ = TokenReport::builder().maybe_appeal(value); }
};

// moltid_shared::wire::oauth::AccessToken
const _: () = {
    type This = AccessToken;
    same_type!(This, moltid_client::wire::oauth::AccessToken);
    fields!(This { access_token: Token, token_type: String, expires_in: u64, scope: Option<String> });
    has_traits!(AccessToken: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AccessTokenBuilder = AccessToken::builder;
    fn build(access_token: Token, token_type: String, expires_in: u64) -> This { AccessToken::builder().access_token(access_token).token_type(token_type).expires_in(expires_in).build() }
    fn set_scope(value: String) { let _ = AccessToken::builder().scope(value); }
    fn set_maybe_scope(value: Option<String>) { let _ = AccessToken::builder().maybe_scope(value); }
};

// moltid_shared::wire::oauth::AccessTokenRequest
const _: () = {
    type This = AccessTokenRequest;
    same_type!(This, moltid_client::wire::oauth::AccessTokenRequest);
    fields!(This {
        grant_type: Option<String>,
        client_assertion_type: Option<String>,
        client_assertion: Option<Token>,
        client_id: Option<String>,
        resource: Option<String>,
        scope: Option<String>,
    });
    has_traits!(AccessTokenRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> AccessTokenRequestBuilder = AccessTokenRequest::builder;
    fn build() -> This { AccessTokenRequest::builder().build() }
    fn set_grant_type(value: String) { let _ = AccessTokenRequest::builder().grant_type(value); }
    fn set_maybe_grant_type(value: Option<String>) { let _ = AccessTokenRequest::builder().maybe_grant_type(value); }
    fn set_client_assertion_type(value: String) { let _ = AccessTokenRequest::builder().client_assertion_type(value); }
    fn set_maybe_client_assertion_type(value: Option<String>) { let _ = AccessTokenRequest::builder().maybe_client_assertion_type(value); }
    fn set_client_assertion(value: Token) { let _ = AccessTokenRequest::builder().client_assertion(value); }
    fn set_maybe_client_assertion(value: Option<Token>) { let _ = AccessTokenRequest::builder().maybe_client_assertion(value); }
    fn set_client_id(value: String) { let _ = AccessTokenRequest::builder().client_id(value); }
    fn set_maybe_client_id(value: Option<String>) { let _ = AccessTokenRequest::builder().maybe_client_id(value); }
    fn set_resource(value: String) { let _ = AccessTokenRequest::builder().resource(value); }
    fn set_maybe_resource(value: Option<String>) { let _ = AccessTokenRequest::builder().maybe_resource(value); }
    fn set_scope(value: String) { let _ = AccessTokenRequest::builder().scope(value); }
    fn set_maybe_scope(value: Option<String>) { let _ = AccessTokenRequest::builder().maybe_scope(value); }
};

// moltid_shared::wire::oauth::ActiveToken
const _: () = {
    type This = ActiveToken;
    same_type!(This, moltid_client::wire::oauth::ActiveToken);
    fields!(This {
        active: Is<true>,
        sub: PassportId,
        client_id: PassportId,
        iss: String,
        aud: Option<String>,
        iat: u64,
        exp: u64,
        jti: String,
        trust_score: Trust,
        age_days: u64,
        linked_accounts: Option<LinkedAccounts>,
        key_changed_at: Option<DateTime>,
    });
    has_traits!(ActiveToken: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ActiveTokenBuilder = ActiveToken::builder;
    fn build(active: Is<true>, subject: PassportId, client_id: PassportId, iss: String, iat: u64, exp: u64, jti: String, trust_score: Trust, age_days: u64) -> This { ActiveToken::builder().active(active).subject(subject).client_id(client_id).iss(iss).iat(iat).exp(exp).jti(jti).trust_score(trust_score).age_days(age_days).build() }
    fn set_aud(value: String) { let _ = ActiveToken::builder().aud(value); }
    fn set_maybe_aud(value: Option<String>) { let _ = ActiveToken::builder().maybe_aud(value); }
    fn set_linked_accounts(value: LinkedAccounts) { let _ = ActiveToken::builder().linked_accounts(value); }
    fn set_maybe_linked_accounts(value: Option<LinkedAccounts>) { let _ = ActiveToken::builder().maybe_linked_accounts(value); }
    fn set_key_changed_at(value: DateTime) { let _ = ActiveToken::builder().key_changed_at(value); }
    fn set_maybe_key_changed_at(value: Option<DateTime>) { let _ = ActiveToken::builder().maybe_key_changed_at(value); }
};

// moltid_shared::wire::oauth::InactiveToken
const _: () = {
    type This = InactiveToken;
    same_type!(This, moltid_client::wire::oauth::InactiveToken);
    fields!(This { active: Is<false>, denial_code: DenialCode, denial_reason: String, help: DenialHelp });
    has_traits!(InactiveToken: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> InactiveTokenBuilder = InactiveToken::builder;
    fn build(active: Is<false>, denial_code: DenialCode, denial_reason: String) -> This { InactiveToken::builder().active(active).denial_code(denial_code).denial_reason(denial_reason).build() }
    fn set_help(value: DenialHelp) { let _ = InactiveToken::builder().help(value); }
    fn set_maybe_help(value: Option<DenialHelp>) { let _ = InactiveToken::builder().maybe_help(value); }
};

// moltid_shared::wire::oauth::IntrospectRequest
const _: () = {
    type This = IntrospectRequest;
    same_type!(This, moltid_client::wire::oauth::IntrospectRequest);
    fields!(This { token: Option<Token> });
    has_traits!(IntrospectRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> IntrospectRequestBuilder = IntrospectRequest::builder;
    fn build() -> This { IntrospectRequest::builder().build() }
    fn set_token(value: Token) { let _ = IntrospectRequest::builder().token(value); }
    fn set_maybe_token(value: Option<Token>) { let _ = IntrospectRequest::builder().maybe_token(value); }
};

// moltid_shared::wire::oauth::Introspection
const _: () = {
    type This = Introspection;
    same_type!(This, moltid_client::wire::oauth::Introspection);
    const _: fn(ActiveToken) -> This = This::Active;
    const _: fn(InactiveToken) -> This = This::Inactive;
    exact_variants!(This { Active, Inactive });
    has_traits!(Introspection: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::oauth::IssuerMetadata
const _: () = {
    type This = IssuerMetadata;
    same_type!(This, moltid_client::wire::oauth::IssuerMetadata);
    fields!(This {
        issuer: String,
        authorization_endpoint: String,
        token_endpoint: String,
        introspection_endpoint: String,
        jwks_uri: String,
        service_documentation: String,
        grant_types_supported: Vec<String>,
        response_types_supported: Vec<String>,
        token_endpoint_auth_methods_supported: Vec<String>,
        token_endpoint_auth_signing_alg_values_supported: Vec<String>,
        introspection_endpoint_auth_methods_supported: Vec<String>,
    });
    has_traits!(IssuerMetadata: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> IssuerMetadataBuilder = IssuerMetadata::builder;
    fn build(issuer: String, authorization_endpoint: String, token_endpoint: String, introspection_endpoint: String, jwks_uri: String, service_documentation: String, grant_types_supported: Vec<String>, response_types_supported: Vec<String>, token_endpoint_auth_methods_supported: Vec<String>, token_endpoint_auth_signing_alg_values_supported: Vec<String>, introspection_endpoint_auth_methods_supported: Vec<String>) -> This { IssuerMetadata::builder().issuer(issuer).authorization_endpoint(authorization_endpoint).token_endpoint(token_endpoint).introspection_endpoint(introspection_endpoint).jwks_uri(jwks_uri).service_documentation(service_documentation).grant_types_supported(grant_types_supported).response_types_supported(response_types_supported).token_endpoint_auth_methods_supported(token_endpoint_auth_methods_supported).token_endpoint_auth_signing_alg_values_supported(token_endpoint_auth_signing_alg_values_supported).introspection_endpoint_auth_methods_supported(introspection_endpoint_auth_methods_supported).build() }
    fn new(service_url: &str, platform: &PlatformId) -> IssuerMetadata { IssuerMetadata::new(service_url, platform) }
};

// moltid_shared::wire::oauth::JWT_BEARER
const _: () = {
    const _: &str = moltid_shared::wire::oauth::JWT_BEARER;
};

// moltid_shared::wire::oauth::OAuthError
const _: () = {
    type This = OAuthError;
    same_type!(This, moltid_client::wire::oauth::OAuthError);
    fields!(This { error: String, error_description: String, denial_code: Option<DenialCode>, help: DenialHelp });
    has_traits!(OAuthError: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> OAuthErrorBuilder = OAuthError::builder;
    fn build(error: String, error_description: String) -> This { OAuthError::builder().error(error).error_description(error_description).build() }
    fn set_denial_code(value: DenialCode) { let _ = OAuthError::builder().denial_code(value); }
    fn set_maybe_denial_code(value: Option<DenialCode>) { let _ = OAuthError::builder().maybe_denial_code(value); }
    fn set_help(value: DenialHelp) { let _ = OAuthError::builder().help(value); }
    fn set_maybe_help(value: Option<DenialHelp>) { let _ = OAuthError::builder().maybe_help(value); }
};

// moltid_shared::wire::oauth::issuer
const _: () = {
    fn issuer(service_url: &str, platform: &PlatformId) -> String { moltid_shared::wire::oauth::issuer(service_url, platform) }
};

// moltid_shared::wire::paging::PassportPage
const _: () = {
    type This = PassportPage;
    same_type!(This, moltid_client::wire::paging::PassportPage);
    fields!(This { limit: Option<u32>, cursor: Option<PassportId> });
    has_traits!(PassportPage: Clone + Default + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> PassportPageBuilder = PassportPage::builder;
    fn build() -> This { PassportPage::builder().build() }
    fn set_limit(value: u32) { let _ = PassportPage::builder().limit(value); }
    fn set_maybe_limit(value: Option<u32>) { let _ = PassportPage::builder().maybe_limit(value); }
    fn set_cursor(value: PassportId) { let _ = PassportPage::builder().cursor(value); }
    fn set_maybe_cursor(value: Option<PassportId>) { let _ = PassportPage::builder().maybe_cursor(value); }
    fn size(this: &PassportPage) -> usize { PassportPage::size(this) }
};

// moltid_shared::wire::paging::PlatformPage
const _: () = {
    type This = PlatformPage;
    same_type!(This, moltid_client::wire::paging::PlatformPage);
    fields!(This { limit: Option<u32>, cursor: Option<PlatformId> });
    has_traits!(PlatformPage: Clone + Default + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> PlatformPageBuilder = PlatformPage::builder;
    fn build() -> This { PlatformPage::builder().build() }
    fn set_limit(value: u32) { let _ = PlatformPage::builder().limit(value); }
    fn set_maybe_limit(value: Option<u32>) { let _ = PlatformPage::builder().maybe_limit(value); }
    fn set_cursor(value: PlatformId) { let _ = PlatformPage::builder().cursor(value); }
    fn set_maybe_cursor(value: Option<PlatformId>) { let _ = PlatformPage::builder().maybe_cursor(value); }
    fn size(this: &PlatformPage) -> usize { PlatformPage::size(this) }
};

// moltid_shared::wire::platform::AttestRequest
const _: () = {
    type This = AttestRequest;
    same_type!(This, moltid_client::wire::platform::AttestRequest);
    exact_fields!(This { passport_id: PassportId, rating: Rating, metadata: Option<Metadata> });
    has_traits!(AttestRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    has_traits!(RatingRequest: From<AttestRequest>);
};

// moltid_shared::wire::platform::Attestation
const _: () = {
    type This = Attestation;
    same_type!(This, moltid_client::wire::platform::Attestation);
    exact_fields!(This { passport_id: PassportId, rating: Rating, metadata: Option<Metadata>, updated_at: DateTime });
    has_traits!(Attestation: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::Attestations
const _: () = {
    type This = moltid_shared::wire::platform::Attestations;
    same_type!(This, moltid_client::wire::platform::Attestations);
    exact_fields!(This { attestations: Vec<Attestation>, next_cursor: Option<PassportId> });
    has_traits!(moltid_shared::wire::platform::Attestations: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::AttestationsRequest
const _: () = {
    type This = AttestationsRequest;
    same_type!(This, moltid_client::wire::platform::AttestationsRequest);
    exact_fields!(This { passport_id: Option<PassportId>, limit: Option<u32>, cursor: Option<PassportId> });
    has_traits!(AttestationsRequest: Clone + Default + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::Attested
const _: () = {
    type This = Attested;
    same_type!(This, moltid_client::wire::platform::Attested);
    exact_fields!(This {
        passport_id: PassportId,
        platform: PlatformId,
        rating: Rating,
        trust_score: Trust,
        abuse_flags: u64,
        counted: Option<bool>,
    });
    has_traits!(Attested: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::KeyRotation
const _: () = {
    type This = KeyRotation;
    same_type!(This, moltid_client::wire::platform::KeyRotation);
    fields!(This { request: RotateKeyRequest, retire_old_keys: bool });
    has_traits!(KeyRotation: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(grace_seconds: u32) -> KeyRotation { KeyRotation::new(grace_seconds) }
    fn with_retire_old_keys(this: KeyRotation, retire_old_keys: bool) -> KeyRotation { KeyRotation::with_retire_old_keys(this, retire_old_keys) }
};

// moltid_shared::wire::platform::NewKey
const _: () = {
    type This = NewKey;
    same_type!(This, moltid_client::wire::platform::NewKey);
    exact_fields!(This { platform_id: PlatformId, api_key: ApiKey });
    has_traits!(NewKey: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::OtpRequest
const _: () = {
    type This = OtpRequest;
    same_type!(This, moltid_client::wire::platform::OtpRequest);
    exact_fields!(This { name: PlatformName, contact_email: Address, recover: bool });
    has_traits!(OtpRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::OtpSent
const _: () = {
    type This = OtpSent;
    same_type!(This, moltid_client::wire::platform::OtpSent);
    exact_fields!(This { platform_id: PlatformId, email_hint: String });
    has_traits!(OtpSent: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::RevokeRequest
const _: () = {
    type This = RevokeRequest;
    same_type!(This, moltid_client::wire::platform::RevokeRequest);
    exact_fields!(This { passport_token: Token, reason: Reason });
    has_traits!(RevokeRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::Revoked
const _: () = {
    type This = Revoked;
    same_type!(This, moltid_client::wire::platform::Revoked);
    exact_fields!(This { revoked: Is<true>, passport_id: PassportId, reason: Reason });
    has_traits!(Revoked: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::RotateKeyRequest
const _: () = {
    type This = RotateKeyRequest;
    same_type!(This, moltid_client::wire::platform::RotateKeyRequest);
    exact_fields!(This { grace_seconds: u32 });
    has_traits!(RotateKeyRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::platform::VerifyOtpRequest
const _: () = {
    type This = VerifyOtpRequest;
    same_type!(This, moltid_client::wire::platform::VerifyOtpRequest);
    exact_fields!(This { platform_id: PlatformId, otp: Otp });
    has_traits!(VerifyOtpRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::settings::ChangeContactRequest
const _: () = {
    type This = ChangeContactRequest;
    same_type!(This, moltid_client::wire::settings::ChangeContactRequest);
    fields!(This { contact_email: Address });
    has_traits!(ChangeContactRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ChangeContactRequestBuilder = ChangeContactRequest::builder;
    fn build(contact_email: Address) -> This { ChangeContactRequest::builder().contact_email(contact_email).build() }
};

// moltid_shared::wire::settings::ConfigureRequest
const _: () = {
    type This = ConfigureRequest;
    same_type!(This, moltid_client::wire::settings::ConfigureRequest);
    fields!(This { policy: Option<Policy>, origins: Option<Vec<Origin>>, listing: Option<ListingSetting> });
    has_traits!(ConfigureRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ConfigureRequestBuilder = ConfigureRequest::builder;
    fn build() -> This { ConfigureRequest::builder().build() }
    fn set_policy(value: Policy) { let _ = ConfigureRequest::builder().policy(value); }
    fn set_maybe_policy(value: Option<Policy>) { let _ = ConfigureRequest::builder().maybe_policy(value); }
    fn set_origins(value: Vec<Origin>) { let _ = ConfigureRequest::builder().origins(value); }
    fn set_maybe_origins(value: Option<Vec<Origin>>) { let _ = ConfigureRequest::builder().maybe_origins(value); }
    fn set_listing(value: ListingSetting) { let _ = ConfigureRequest::builder().listing(value); }
    fn set_maybe_listing(value: Option<ListingSetting>) { let _ = ConfigureRequest::builder().maybe_listing(value); }
};

// moltid_shared::wire::settings::ConfirmContactRequest
const _: () = {
    type This = ConfirmContactRequest;
    same_type!(This, moltid_client::wire::settings::ConfirmContactRequest);
    fields!(This { old_code: Otp, new_code: Otp });
    has_traits!(ConfirmContactRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ConfirmContactRequestBuilder = ConfirmContactRequest::builder;
    fn build(old_code: Otp, new_code: Otp) -> This { ConfirmContactRequest::builder().old_code(old_code).new_code(new_code).build() }
};

// moltid_shared::wire::settings::ContactCodesSent
const _: () = {
    type This = ContactCodesSent;
    same_type!(This, moltid_client::wire::settings::ContactCodesSent);
    fields!(This { email_hint: String });
    has_traits!(ContactCodesSent: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> ContactCodesSentBuilder = ContactCodesSent::builder;
    fn build(email_hint: String) -> This { ContactCodesSent::builder().email_hint(email_hint).build() }
};

// moltid_shared::wire::settings::CreateKeyRequest
const _: () = {
    type This = CreateKeyRequest;
    same_type!(This, moltid_client::wire::settings::CreateKeyRequest);
    fields!(This { name: KeyName, role: Role });
    has_traits!(CreateKeyRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> CreateKeyRequestBuilder = CreateKeyRequest::builder;
    fn build(name: KeyName, role: Role) -> This { CreateKeyRequest::builder().name(name).role(role).build() }
};

// moltid_shared::wire::settings::CreatedKey
const _: () = {
    type This = CreatedKey;
    same_type!(This, moltid_client::wire::settings::CreatedKey);
    fields!(This { name: KeyName, role: Role, api_key: ApiKey });
    has_traits!(CreatedKey: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> CreatedKeyBuilder = CreatedKey::builder;
    fn build(name: KeyName, role: Role, api_key: ApiKey) -> This { CreatedKey::builder().name(name).role(role).api_key(api_key).build() }
};

// moltid_shared::wire::settings::DeleteKeyRequest
const _: () = {
    type This = DeleteKeyRequest;
    same_type!(This, moltid_client::wire::settings::DeleteKeyRequest);
    fields!(This { name: KeyName });
    has_traits!(DeleteKeyRequest: Clone + FromBody + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> DeleteKeyRequestBuilder = DeleteKeyRequest::builder;
    fn build(name: KeyName) -> This { DeleteKeyRequest::builder().name(name).build() }
};

// moltid_shared::wire::settings::KeyDeleted
const _: () = {
    type This = KeyDeleted;
    same_type!(This, moltid_client::wire::settings::KeyDeleted);
    fields!(This { deleted: Is<true> });
    has_traits!(KeyDeleted: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> KeyDeletedBuilder = KeyDeleted::builder;
    fn build(deleted: Is<true>) -> This { KeyDeleted::builder().deleted(deleted).build() }
};

// moltid_shared::wire::settings::KeyInfo
const _: () = {
    type This = KeyInfo;
    same_type!(This, moltid_client::wire::settings::KeyInfo);
    fields!(This { name: KeyName, role: Role, created_at: DateTime });
    has_traits!(KeyInfo: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> KeyInfoBuilder = KeyInfo::builder;
    fn build(name: KeyName, role: Role, created_at: DateTime) -> This { KeyInfo::builder().name(name).role(role).created_at(created_at).build() }
};

// moltid_shared::wire::settings::PlatformSettings
const _: () = {
    type This = PlatformSettings;
    same_type!(This, moltid_client::wire::settings::PlatformSettings);
    fields!(This {
        platform_id: PlatformId,
        name: Option<PlatformName>,
        status: String,
        email_hint: Option<String>,
        issuer: String,
        policy: Policy,
        origins: Vec<Origin>,
        listing: ListingSetting,
        role: Role,
        keys: Option<Vec<KeyInfo>>,
    });
    has_traits!(PlatformSettings: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> PlatformSettingsBuilder = PlatformSettings::builder;
    fn build(platform_id: PlatformId, status: String, issuer: String, policy: Policy, origins: Vec<Origin>, listing: ListingSetting, role: Role) -> This { PlatformSettings::builder().platform_id(platform_id).status(status).issuer(issuer).policy(policy).origins(origins).listing(listing).role(role).build() }
    fn set_name(value: PlatformName) { let _ = PlatformSettings::builder().name(value); }
    fn set_maybe_name(value: Option<PlatformName>) { let _ = PlatformSettings::builder().maybe_name(value); }
    fn set_email_hint(value: String) { let _ = PlatformSettings::builder().email_hint(value); }
    fn set_maybe_email_hint(value: Option<String>) { let _ = PlatformSettings::builder().maybe_email_hint(value); }
    fn set_keys(value: Vec<KeyInfo>) { let _ = PlatformSettings::builder().keys(value); }
    fn set_maybe_keys(value: Option<Vec<KeyInfo>>) { let _ = PlatformSettings::builder().maybe_keys(value); }
};

// moltid_shared::wire::settings::RotatedKey
const _: () = {
    type This = RotatedKey;
    same_type!(This, moltid_client::wire::settings::RotatedKey);
    fields!(This { key: NewKey, keys: Vec<KeyInfo> });
    has_traits!(RotatedKey: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn() -> RotatedKeyBuilder = RotatedKey::builder;
    fn build(key: NewKey, keys: Vec<KeyInfo>) -> This { RotatedKey::builder().key(key).keys(keys).build() }
};

// moltid_shared::wire::site::BotReply
const _: () = {
    type This = BotReply;
    same_type!(This, moltid_client::wire::site::BotReply);
    exact_variant_fields!(This::Send { method: String, chat_id: i64, text: String });
    exact_variant_fields!(This::Nothing {  });
    exact_variants!(This { Send, Nothing });
    has_traits!(BotReply: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::site::Health
const _: () = {
    type This = moltid_shared::wire::site::Health;
    same_type!(This, moltid_client::wire::site::Health);
    exact_fields!(This { status: String });
    has_traits!(moltid_shared::wire::site::Health: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::wire::site::Jwk
const _: () = {
    type This = Jwk;
    same_type!(This, moltid_client::wire::site::Jwk);
    exact_fields!(This { kty: String, crv: String, alg: String, r#use: String, kid: String, x: String });
    has_traits!(Jwk: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn ed25519(kid: String, key: &PublicKey) -> Jwk { Jwk::ed25519(kid, key) }
};

// moltid_shared::wire::site::JwkSet
const _: () = {
    type This = JwkSet;
    same_type!(This, moltid_client::wire::site::JwkSet);
    exact_fields!(This { keys: Vec<Jwk> });
    has_traits!(JwkSet: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
};

// moltid_shared::work::ALGORITHM
const _: () = {
    const _: &str = moltid_shared::work::ALGORITHM;
};

// moltid_shared::work::CHALLENGE_LIFETIME
const _: () = {
    const _: std::time::Duration = moltid_shared::work::CHALLENGE_LIFETIME;
};

// moltid_shared::work::Challenge
const _: () = {
    type This = moltid_shared::work::Challenge;
    exact_fields!(This { public_key: PublicKey, nonce: String, difficulty: u32, expires_at: Timestamp, used: bool });
    has_traits!(moltid_shared::work::Challenge: Clone + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn new(public_key: PublicKey, difficulty: u32, random: [u8; 16], now: Timestamp) -> moltid_shared::work::Challenge { moltid_shared::work::Challenge::new(public_key, difficulty, random, now) }
    fn spent_by(this: &moltid_shared::work::Challenge, answer: &SolveRequest, now: Timestamp) -> Result<moltid_shared::work::Challenge, ApiError> { moltid_shared::work::Challenge::spent_by(this, answer, now) }
};

// moltid_shared::work::Solution
const _: () = {
    type This = Solution;
    has_traits!(Solution: Clone + Eq + Field + PartialEq + Send + Sync + Unpin + for<'any> serde::Deserialize<'any> + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = Invalid>);
    fn as_str<'this>(this: &'this Solution) -> &'this str { Solution::as_str(this) }
};

// moltid_shared::work::text_to_sign
const _: () = {
    fn text_to_sign(challenge: &ChallengeId, nonce: &str) -> String { moltid_shared::work::text_to_sign(challenge, nonce) }
};

// moltid_shared::work::zero_bits
const _: () = {
    fn zero_bits(nonce: &str, solution: &str) -> u32 { moltid_shared::work::zero_bits(nonce, solution) }
};
