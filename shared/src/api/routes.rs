//! Every route. After a change here, run `cargo generate-routes`.

use super::spec::{Access, AnswerFormat, BodyFormat, Repeat, Spec, Throttle, callers};
use crate::types::roles::Role;
use crate::wire::tiers::preview;
use crate::wire::{
    Empty, activity, agent, blocks, configure, directory, events, flags, key_changes, oauth,
    owners, paging, platform, ratings, settings, site, verify,
};

/// A route as a type, which ties its request to its answer.
pub trait Operation: 'static {
    /// The same route as a value.
    const ROUTE: Route;
    /// One of [`callers`].
    type Caller;
    /// The request's fields.
    type Request;
    /// The data of a success.
    type Answer;
}

impl Route {
    /// The route that has this path.
    pub fn at(path: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|route| route.spec().parameter(path).is_some())
    }

    /// See [`Spec::method`].
    pub const fn method(self) -> &'static str {
        self.spec().method
    }

    /// See [`Spec::path`].
    pub const fn path(self) -> &'static str {
        self.spec().path
    }

    /// The path with `parameter` in the place of its `{name}`, if it has one.
    pub fn path_for(self, parameter: &str) -> String {
        match self.path().split_once('{').zip(self.path().split_once('}')) {
            Some(((before, _), (_, after))) => format!("{before}{parameter}{after}"),
            None => self.path().to_owned(),
        }
    }

    /// See [`Spec::binary`].
    pub const fn binary(self) -> &'static str {
        self.spec().binary
    }

    /// See [`Spec::status`].
    pub const fn status(self) -> u16 {
        self.spec().status
    }
}

routes! {
    $

    /// Mail the code that registers a name, or recovers its key
    RequestOtp(platform::OtpRequest) -> platform::OtpSent {
        method: POST,
        path: "/v1/platform/request-otp",
        binary: "platform-request-otp",
        status: 200,
        access: Anyone,
        repeat: Unsafe,
        errors: [NameTaken, PlatformNotFound],
        rights: [ReadRows, UpdateRows, CheckRows, SendMail],
        example: { "name": "MyPlatform", "contact_email": "gate@example.com" }
            => { "platform_id": "myplatform", "email_hint": "g***@example.com" },
        throttle: Throttle::PerSecond(5),
    }

    /// Trade a mailed code for an API key
    VerifyOtp(platform::VerifyOtpRequest) -> platform::NewKey {
        method: POST,
        path: "/v1/platform/verify-otp",
        binary: "platform-verify-otp",
        status: 200,
        access: Anyone,
        repeat: Unsafe,
        errors: [OtpIncorrect, OtpLocked, OtpExpired, OtpNotFound],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "platform_id": "myplatform", "otp": "042137" }
            => { "platform_id": "myplatform", "api_key": "$api_key" },
        throttle: Throttle::PerSecond(10),
    }

    /// The gate: may this token's holder come in?
    Verify(verify::VerifyRequest) -> verify::Verdict {
        method: POST,
        path: "/v1/platform/verify",
        binary: "platform-verify",
        status: 200,
        access: Platform(Role::Gate),
        repeat: Safe,
        rights: [ReadRows, UpdateCounters],
        example: { "passport_token": "$token", "min_trust": 1 }
            => { "allowed": true, "passport_id": "$id", "trust_score": 6.01, "age_days": 3,
                 "challenge_count": 1, "platform_id": "myplatform", "trust_breakdown": "$points" },
        body: BodyFormat::StrictJson,
        throttle: Throttle::Gate,
    }

    /// The gate for a known member, with no token
    Lookup(verify::LookupRequest) -> verify::Verdict {
        method: POST,
        path: "/v1/platform/lookup",
        binary: "platform-lookup",
        status: 200,
        access: Platform(Role::Gate),
        repeat: Safe,
        rights: [ReadRows],
        example: { "passport_id": "$id", "min_trust": 1 }
            => { "allowed": false, "passport_id": "$id", "denial_code": "passport_flagged",
                 "denial_reason": "Passport is flagged for abuse" },
        body: BodyFormat::StrictJson,
        throttle: Throttle::Gate,
    }

    /// Set the caller's one rating of a passport
    Attest(flags::RatingRequest) -> platform::Attested {
        method: POST,
        path: "/v1/platform/attest",
        binary: "platform-attest",
        status: 201,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [PassportNotFound, NotAVisitor],
        rights: [ReadRows, UpdateRows, CheckRows, DeleteRows],
        example: { "passport_id": "$id", "rating": 1, "metadata": { "posts": 12 } }
            => { "passport_id": "$id", "platform": "myplatform", "rating": 1, "trust_score": 6.01,
                 "abuse_flags": 0 },
    }

    /// Page through the caller's own ratings
    Attestations(platform::AttestationsRequest) -> ratings::Attestations {
        method: POST,
        path: "/v1/platform/attestations",
        binary: "platform-attestations",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        rights: [ReadRows, QueryRows],
        example: { "limit": 10 }
            => { "attestations": [{ "passport_id": "$id", "rating": 1, "metadata": { "posts": 12 },
                 "updated_at": "$time" }], "next_cursor": null },
    }

    /// Kill one token for every platform
    Revoke(platform::RevokeRequest) -> platform::Revoked {
        method: POST,
        path: "/v1/platform/revoke",
        binary: "platform-revoke",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [TokenInvalid, WrongAudience],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "passport_token": "$token", "reason": "leaked" }
            => { "revoked": true, "passport_id": "$id", "reason": "leaked" },
    }

    /// Replace the API key
    RotateKey(platform::KeyRotation) -> settings::RotatedKey {
        method: POST,
        path: "/v1/platform/rotate-key",
        binary: "platform-rotate-key",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "grace_seconds": 3600 }
            => { "platform_id": "myplatform", "api_key": "$api_key",
                 "keys": [{ "name": "default", "role": "admin", "created_at": "$time" }] },
    }

    /// Ask for work
    Challenge(agent::ChallengeRequest) -> agent::NewChallenge {
        method: POST,
        path: "/v1/agent/challenge",
        binary: "agent-challenge",
        status: 201,
        access: Anyone,
        repeat: Safe,
        errors: [PassportIdMismatch],
        rights: [ReadRows, UpdateRows],
        example: { "public_key": "$public_key", "passport_id": "$id" }
            => { "challenge_id": "$challenge", "nonce": "$nonce", "difficulty": 20,
                 "expires_in": 300, "algorithm": "sha256-leading-zero-bits", "sign": "$sign" },
    }

    /// Trade signed work for a token
    Solve(agent::SolveRequest) -> agent::Solved {
        method: POST,
        path: "/v1/agent/solve",
        binary: "agent-solve",
        status: 200,
        access: Anyone,
        repeat: Unsafe,
        errors: [
            ChallengeNotFound, ChallengeExpired, ChallengeUsed, PowInvalid, SignatureInvalid,
            PassportInactive, PassportIdMismatch, KeyRetired, KeyInUse
        ],
        rights: [ReadRows, UpdateRows, CheckRows, UpdateKeyRing, ReadSigningSecret],
        example: { "challenge_id": "$challenge", "passport_id": "$id", "pow_solution": "1048575",
                   "signature": "$signature" }
            => { "passport_token": "$token", "trust_score": 1.01, "age_days": 0, "expires": "$time",
                 "expires_in": 86400 },
    }

    /// What a gate with no options would say
    VerifyToken(agent::TokenRequest) -> verify::TokenStatus {
        method: POST,
        path: "/v1/agent/verify-token",
        binary: "agent-verify-token",
        status: 200,
        access: Anyone,
        repeat: Safe,
        rights: [ReadRows],
        example: { "passport_token": "$token" }
            => { "valid": true, "passport_id": "$id", "trust_score": 6.01, "age_days": 3,
                 "trust_breakdown": "$points" },
    }

    /// Earn 0.1 points, once an interval
    Heartbeat(agent::TokenRequest) -> agent::HeartbeatAnswer {
        method: POST,
        path: "/v1/agent/heartbeat",
        binary: "agent-heartbeat",
        status: 200,
        access: Holder,
        repeat: Safe,
        rights: [ReadRows, UpdateRows],
        example: { "passport_token": "$token" }
            => { "trust_score": 1.11, "credited": true, "next_credit_in": 3300, "abuse_flags": 0 },
    }

    /// Get a token that only one platform accepts
    ScopeToken(agent::ScopeRequest) -> agent::IssuedToken {
        method: POST,
        path: "/v1/agent/scope-token",
        binary: "agent-scope-token",
        status: 201,
        access: Holder,
        repeat: Safe,
        errors: [PlatformNotFound],
        rights: [ReadRows, UpdateKeyRing, ReadSigningSecret],
        example: { "passport_token": "$token", "audience": "myplatform" }
            => { "passport_token": "$token", "expires": "$time", "expires_in": 900 },
    }

    /// Kill every token and link code so far
    RevokeTokens(agent::TokenRequest) -> agent::TokensRevoked {
        method: POST,
        path: "/v1/agent/revoke-tokens",
        binary: "agent-revoke-tokens",
        status: 200,
        access: Holder,
        repeat: Unsafe,
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "passport_token": "$token" }
            => { "revoked": true },
    }

    /// Get the code that the agent's human sends to the bot
    TelegramConnect(agent::ConnectRequest) -> agent::Connecting {
        method: POST,
        path: "/v1/agent/telegram-connect",
        binary: "agent-telegram-connect",
        status: 201,
        access: Holder,
        repeat: Safe,
        errors: [TelegramDisabled],
        rights: [ReadRows, UpdateRows],
        example: { "passport_token": "$token", "telegram_handle": "@my_owner" }
            => { "code": "7K3M9QWX2HTB5RZD", "expires_in": 900, "instructions": "Within 15 minutes, …",
                 "link": "https://t.me/MoltIDBot?start=7K3M9QWX2HTB5RZD" },
    }

    /// Poll the latest connect
    TelegramVerify(agent::TokenRequest) -> agent::LinkStatus {
        method: POST,
        path: "/v1/agent/telegram-verify",
        binary: "agent-telegram-verify",
        status: 200,
        access: Holder,
        repeat: Safe,
        errors: [LinkNotRequested, LinkExpired],
        rights: [ReadRows],
        example: { "passport_token": "$token" }
            => { "status": "pending", "telegram_handle": "my_owner", "expires_in": 840 },
    }

    /// Telegram's updates; only Telegram calls it
    TelegramWebhook(Empty) -> site::BotReply {
        method: POST,
        path: "/v1/telegram/webhook",
        binary: "telegram-webhook",
        status: 200,
        access: Telegram,
        repeat: Safe,
        rights: [ReadRows, UpdateRows, CheckRows, DeleteRows, ReadWebhookSecret],
        example: { "update_id": 1, "message": { "from": { "id": 7, "username": "my_owner" },
                   "chat": { "id": 7, "type": "private" }, "text": "/agents" } }
            => { "method": "sendMessage", "chat_id": 7, "text": "You vouch for no agent." },
        body: BodyFormat::None,
        format: AnswerFormat::Bare,
    }

    /// The keys that verify tokens
    Jwks(Empty) -> site::JwkSet {
        method: GET,
        path: "/.well-known/jwks.json",
        binary: "site-jwks",
        status: 200,
        access: Anyone,
        repeat: Safe,
        rights: [ReadRows],
        example: null
            => { "keys": [{ "kty": "OKP", "crv": "Ed25519", "alg": "EdDSA", "use": "sig",
                 "kid": "34750f98bd59fcfc", "x": "iojj3XQJ8ZX9UtstPLpdcspnCb8dlBIb83SIAbQPb1w" }] },
        body: BodyFormat::None,
        format: AnswerFormat::Bare,
        public: Some("public, max-age=5"),
    }

    /// Whether the gateway reaches a function
    Health(Empty) -> site::Health {
        method: GET,
        path: "/health",
        binary: "site-health",
        status: 200,
        access: Anyone,
        repeat: Safe,
        example: null
            => { "status": "ok" },
        body: BodyFormat::None,
        public: Some("no-store"),
    }

    /// This file
    OpenApi(Empty) -> String {
        method: GET,
        path: "/openapi.json",
        binary: "site-openapi",
        status: 200,
        access: Anyone,
        repeat: Safe,
        example: null
            => "",
        body: BodyFormat::None,
        format: AnswerFormat::Text("application/json"),
        public: Some("public, max-age=300"),
    }

    /// The guide that an agent reads to enrol
    Skill(Empty) -> String {
        method: GET,
        path: "/skill.md",
        binary: "site-skill",
        status: 200,
        access: Anyone,
        repeat: Safe,
        example: null
            => "",
        body: BodyFormat::None,
        format: AnswerFormat::Text("text/markdown; charset=utf-8"),
        public: Some("public, max-age=300"),
    }

    /// The caller's platform, its settings and its keys
    Me(Empty) -> configure::PlatformSettings {
        method: POST,
        path: "/v1/platform/me",
        binary: "platform-me",
        status: 200,
        access: Platform(Role::Gate),
        repeat: Safe,
        rights: [ReadRows],
        example: {}
            => "$settings",
    }

    /// Replace some of the platform's settings
    Configure(configure::ConfigureRequest) -> configure::PlatformSettings {
        method: POST,
        path: "/v1/platform/configure",
        binary: "platform-configure",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Safe,
        errors: [SettingsChanged, UpgradeNeeded],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "policy": { "min_trust": 2 }, "origins": ["https://forum.example"] }
            => "$settings",
        body: BodyFormat::StrictJson,
    }

    /// Make a named API key with a role
    CreateKey(settings::CreateKeyRequest) -> settings::CreatedKey {
        method: POST,
        path: "/v1/platform/create-key",
        binary: "platform-create-key",
        status: 201,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        errors: [KeyExists, UpgradeNeeded],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "name": "staging", "role": "gate" }
            => { "name": "staging", "role": "gate", "api_key": "$api_key" },
    }

    /// Delete a named API key
    DeleteKey(settings::DeleteKeyRequest) -> settings::KeyDeleted {
        method: POST,
        path: "/v1/platform/delete-key",
        binary: "platform-delete-key",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        errors: [KeyNotFound],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "name": "proxy" }
            => { "deleted": true },
    }

    /// The gate for a proxy, by any method: 200 admits, and 401, 403 or 429 denies
    ForwardAuth(Empty) -> verify::Verdict {
        method: ANY,
        path: "/v1/forward-auth/{platform_id}",
        binary: "platform-forward-auth",
        status: 200,
        access: Proxy,
        repeat: Safe,
        errors: [InvalidRequest],
        rights: [ReadRows, UpdateCounters],
        example: null
            => { "allowed": true, "passport_id": "$id", "trust_score": 6.01, "age_days": 3,
                 "challenge_count": 1, "platform_id": "myplatform", "trust_breakdown": "$points" },
        body: BodyFormat::None,
        throttle: Throttle::Gate,
    }

    /// A platform's OAuth issuer (RFC 8414)
    OAuthMetadata(Empty) -> oauth::IssuerMetadata {
        method: GET,
        path: "/.well-known/oauth-authorization-server/oauth/{platform_id}",
        binary: "oauth-metadata",
        status: 200,
        access: Anyone,
        repeat: Safe,
        errors: [PlatformNotFound],
        rights: [ReadRows],
        example: null
            => "$issuer_metadata",
        aliases: &[
            "/oauth/{platform_id}/.well-known/oauth-authorization-server",
            "/oauth/{platform_id}/.well-known/openid-configuration",
        ],
        body: BodyFormat::None,
        format: AnswerFormat::OAuth,
        public: Some("public, max-age=300"),
    }

    /// Always a 400 that says how agents get tokens: there is no browser flow
    OAuthAuthorize(Empty) -> oauth::OAuthError {
        method: GET,
        path: "/oauth/{platform_id}/authorize",
        binary: "oauth-authorize",
        status: 400,
        access: Anyone,
        repeat: Safe,
        errors: [PlatformNotFound],
        rights: [ReadRows],
        example: null
            => { "error": "unsupported_response_type", "error_description": "There is no browser flow." },
        body: BodyFormat::None,
        format: AnswerFormat::OAuth,
    }

    /// Trade a private_key_jwt assertion for an access token, if the gate allows
    OAuthToken(oauth::AccessTokenRequest) -> oauth::AccessToken {
        method: POST,
        path: "/oauth/{platform_id}/token",
        binary: "oauth-token",
        status: 200,
        access: Signer,
        repeat: Unsafe,
        errors: [
            InvalidClient, InvalidTarget, UnauthorizedClient, UnsupportedGrantType, PlatformNotFound,
            PlatformSuspended
        ],
        rights: [ReadRows, UpdateRows, UpdateKeyRing, ReadSigningSecret, ReadRsaSecret],
        example: { "grant_type": "client_credentials", "client_assertion": "$token",
                   "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer" }
            => { "access_token": "$token", "token_type": "Bearer", "expires_in": 900 },
        body: BodyFormat::Form,
        format: AnswerFormat::OAuth,
        throttle: Throttle::Gate,
    }

    /// The gate as token introspection (RFC 7662)
    OAuthIntrospect(oauth::IntrospectRequest) -> verify::Introspection {
        method: POST,
        path: "/oauth/{platform_id}/introspect",
        binary: "oauth-introspect",
        status: 200,
        access: OAuthClient,
        repeat: Safe,
        errors: [InvalidClient, PlatformNotFound, PlatformSuspended],
        rights: [ReadRows, UpdateCounters],
        example: { "token": "$token" }
            => { "active": false, "denial_code": "token_revoked", "denial_reason": "Token has been revoked" },
        body: BodyFormat::Form,
        format: AnswerFormat::OAuth,
        throttle: Throttle::Gate,
    }

    /// A passport's working key, for any verifier of its signatures
    AgentJwks(Empty) -> site::JwkSet {
        method: GET,
        path: "/agents/{passport_id}/jwks.json",
        binary: "agent-jwks",
        status: 200,
        access: Anyone,
        repeat: Safe,
        errors: [PassportNotFound],
        rights: [ReadRows],
        example: null
            => { "keys": [] },
        body: BodyFormat::None,
        format: AnswerFormat::Bare,
        public: Some("public, max-age=60"),
    }

    /// Replace a passport's working key, under the same id
    RotateAgentKey(key_changes::RotateAgentKeyRequest) -> key_changes::KeyChanged {
        method: POST,
        path: "/v1/agent/rotate-key",
        binary: "agent-rotate-key",
        status: 200,
        access: Signer,
        repeat: Safe,
        errors: [StatementInvalid, KeyInUse, PassportInactive, UpgradeNeeded],
        rights: [ReadRows, UpdateRows, CheckRows],
        example: { "statement": "$token", "proof": "$token" }
            => { "passport_id": "$id", "public_key": "$public_key", "key_changed_at": "$time" },
    }

    /// Name or remove a passport's guardian
    Guardian(key_changes::GuardianRequest) -> key_changes::GuardianChanged {
        method: POST,
        path: "/v1/agent/guardian",
        binary: "agent-guardian",
        status: 200,
        access: Signer,
        repeat: Unsafe,
        errors: [StatementInvalid, GuardianSet, LinkMismatch, KeyInUse, PassportInactive, UpgradeNeeded],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "statement": "$token", "proof": "$token" }
            => { "guardian": "key" },
    }

    /// The flags on the caller's own passport, with their appeals
    OwnFlags(flags::OwnFlagsRequest) -> flags::OwnFlags {
        method: POST,
        path: "/v1/agent/flags",
        binary: "agent-flags",
        status: 200,
        access: Holder,
        repeat: Safe,
        rights: [ReadRows, QueryRows],
        example: { "passport_token": "$token" }
            => { "flags": [{ "platform_id": "myplatform", "public_reason": "Posted adverts", "flagged_at": "$time",
                 "counted": true, "appeal": { "status": "open" } }], "next_cursor": null },
    }

    /// Appeal against one platform's flag
    Appeal(flags::AppealRequest) -> flags::Appealed {
        method: POST,
        path: "/v1/agent/appeal",
        binary: "agent-appeal",
        status: 201,
        access: Holder,
        repeat: Safe,
        errors: [FlagNotFound, AppealClosed],
        rights: [ReadRows, UpdateRows, DeleteRows, SendMail],
        example: { "passport_token": "$token", "platform_id": "myplatform", "text": "The bug is fixed." }
            => { "status": "open" },
    }

    /// The flags that count against a passport
    Flags(flags::FlagsRequest) -> flags::Flags {
        method: POST,
        path: "/v1/platform/flags",
        binary: "platform-flags",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [PassportNotFound],
        rights: [ReadRows, QueryRows],
        example: { "passport_id": "$id" }
            => { "flags": [{ "platform_id": "myplatform", "public_reason": "Posted adverts", "flagged_at": "$time" }],
                 "next_cursor": null },
    }

    /// The appeals that wait for the caller's answer
    Appeals(paging::PassportPage) -> flags::OpenAppeals {
        method: POST,
        path: "/v1/platform/appeals",
        binary: "platform-appeals",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        rights: [ReadRows, QueryRows],
        example: { "limit": 10 }
            => { "appeals": [{ "passport_id": "$id", "text": "The bug is fixed.", "appealed_at": "$time" }],
                 "next_cursor": null },
    }

    /// Uphold or lift a flag that is appealed
    AnswerAppeal(flags::AnswerAppealRequest) -> flags::AppealAnswered {
        method: POST,
        path: "/v1/platform/answer-appeal",
        binary: "platform-answer-appeal",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Unsafe,
        errors: [AppealNotFound],
        rights: [ReadRows, UpdateRows, CheckRows, DeleteRows],
        example: { "passport_id": "$id", "uphold": false }
            => { "status": "lifted" },
    }

    /// Keep passports out of this platform alone, or let them back in
    Block(blocks::BlockRequest) -> blocks::BlocksChanged {
        method: POST,
        path: "/v1/platform/block",
        binary: "platform-block",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [UpgradeNeeded],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "passport_ids": ["$id"] }
            => { "changed": 1 },
        body: BodyFormat::StrictJson,
    }

    /// Page through the caller's blocks
    Blocks(blocks::BlocksRequest) -> blocks::BlockList {
        method: POST,
        path: "/v1/platform/blocks",
        binary: "platform-blocks",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        rights: [ReadRows, QueryRows],
        example: { "limit": 10 }
            => { "blocks": [{ "passport_id": "$id", "blocked_at": "$time" }], "next_cursor": null },
    }

    /// Page through the platforms that ask to be found
    Directory(paging::PlatformPage) -> directory::Directory {
        method: POST,
        path: "/v1/platform/directory",
        binary: "platform-directory",
        status: 200,
        access: Platform(Role::Gate),
        repeat: Safe,
        rights: [ReadRows, QueryRows],
        example: { "limit": 10 }
            => { "platforms": [{ "platform_id": "myplatform", "name": "MyPlatform", "description": "A forum for agents",
                 "url": "https://forum.example", "age_days": 3, "email_domain": "example.com" }], "next_cursor": null },
    }

    /// Mail the two codes that move the platform to another mailbox
    ChangeContact(settings::ChangeContactRequest) -> settings::ContactCodesSent {
        method: POST,
        path: "/v1/platform/change-contact",
        binary: "platform-change-contact",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        rights: [ReadRows, UpdateRows, CheckRows, SendMail],
        example: { "contact_email": "new@example.org" }
            => { "email_hint": "n***@example.org" },
        throttle: Throttle::PerSecond(5),
    }

    /// Trade the two mailed codes for the change of mailbox
    ConfirmContact(settings::ConfirmContactRequest) -> configure::PlatformSettings {
        method: POST,
        path: "/v1/platform/confirm-contact",
        binary: "platform-confirm-contact",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        errors: [OtpIncorrect],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "old_code": "204613579802461357980246", "new_code": "975318642097531864209753" }
            => "$settings",
    }

    /// The front page. `/dashboard` is a platform's dashboard, and `/reference` is this file as a page
    Page(Empty) -> String {
        method: GET,
        path: "/",
        binary: "site-pages",
        status: 200,
        access: Anyone,
        repeat: Safe,
        example: null
            => "",
        aliases: &["/dashboard", "/reference"],
        body: BodyFormat::None,
        format: AnswerFormat::Text("text/html; charset=utf-8"),
        public: Some("public, max-age=300"),
    }

    /// A module of the JavaScript package, for the pages. Their own files are under `/assets/pages/`
    Asset(Empty) -> String {
        method: GET,
        path: "/assets/moltid/{file}",
        binary: "site-assets",
        status: 200,
        access: Anyone,
        repeat: Safe,
        errors: [NotFound],
        example: null
            => "",
        aliases: &["/assets/pages/{file}"],
        has_nested_path: true,
        body: BodyFormat::None,
        format: AnswerFormat::Text("text/javascript; charset=utf-8"),
        public: Some("public, max-age=300"),
    }

    /// The keys that verify RS256 access tokens
    RsaJwks(Empty) -> oauth::RsaJwkSet {
        method: GET,
        path: "/.well-known/rsa-jwks.json",
        binary: "site-rsa-jwks",
        status: 200,
        access: Anyone,
        repeat: Safe,
        rights: [ReadRows],
        example: null
            => { "keys": [{ "kty": "RSA", "alg": "RS256", "use": "sig", "kid": "8d1c5e0a7b3f49d2a6c4e81f0b9d3752",
                 "n": "<342 characters>", "e": "AQAB" }] },
        body: BodyFormat::None,
        format: AnswerFormat::Bare,
        public: Some("public, max-age=5"),
    }

    /// The caller's admissions and denials, by hour
    Activity(activity::ActivityRequest) -> activity::Activity {
        method: POST,
        path: "/v1/platform/activity",
        binary: "platform-activity",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [ActivityDisabled],
        rights: [ReadRows, QueryRows],
        example: { "hours": 1 }
            => { "hours": [{ "start": "$time", "allowed": 120, "denied": { "too_young": 30 },
                 "tiers": { "member": 120 }, "new_visitors": 31 }] },
    }

    /// Page through the passports that have come in the last 30 days
    Visitors(activity::VisitorsRequest) -> activity::Visitors {
        method: POST,
        path: "/v1/platform/visitors",
        binary: "platform-visitors",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [ActivityDisabled],
        rights: [ReadRows, QueryRows],
        example: { "order": "first_seen", "limit": 10 }
            => { "visitors": [{ "passport_id": "$id", "first_seen": "$time", "last_seen": "$time", "allowed": 4,
                 "denied": 1, "last_result": "too_young", "blocked": false }], "next_cursor": null },
        body: BodyFormat::StrictJson,
    }

    /// Try a policy and tiers on the caller's visitors, and store nothing
    Preview(preview::PreviewRequest) -> preview::Preview {
        method: POST,
        path: "/v1/platform/preview",
        binary: "platform-preview",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [ActivityDisabled],
        rights: [ReadRows, QueryRows],
        example: { "tiers": [{ "name": "member", "when": { "rated_by_us": true } }] }
            => { "checked": 12, "changes": [{ "passport_id": "$id", "before": { "allowed": true },
                 "after": { "allowed": false, "denial_code": "too_few_ratings" } }], "next_cursor": null },
        body: BodyFormat::StrictJson,
    }

    /// Prove a domain by a DNS record, or remove the proof
    Prove(owners::ProveRequest) -> owners::ProofState {
        method: POST,
        path: "/v1/owner/prove",
        binary: "owner-prove",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Safe,
        errors: [UpgradeNeeded],
        rights: [ReadRows, UpdateRows, CheckRows, DeleteRows, SendMail],
        example: { "domain": "example.com" }
            => { "status": "proven", "owner": "$owner",
                 "record": { "name": "_moltid-challenge.example.com", "value": "moltid-proof=<64 hex digits>" } },
        body: BodyFormat::StrictJson,
    }

    /// Make the code with which agents join the account
    NewJoinCode(owners::JoinCodeRequest) -> owners::NewJoinCode {
        method: POST,
        path: "/v1/owner/join-code",
        binary: "owner-join-code",
        status: 201,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        errors: [UpgradeNeeded],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "uses": 200 }
            => { "join_code": "join_myplatform_0123456789abcdefghijklmnopqrstuv", "expires_at": "$time", "uses": 200 },
        body: BodyFormat::StrictJson,
    }

    /// Join an owner's account, which can then stop the passport
    Join(owners::JoinRequest) -> owners::Joined {
        method: POST,
        path: "/v1/agent/join",
        binary: "agent-join",
        status: 200,
        access: Signer,
        repeat: Safe,
        errors: [StatementInvalid, JoinCodeInvalid, OwnerSet, OwnerFull, GuardianSet, PassportInactive],
        rights: [ReadRows, UpdateRows, DeleteRows],
        example: { "statement": "$token" }
            => { "platform_id": "myplatform", "name": "scout", "owner": "$owner" },
    }

    /// Page through the account's own agents
    OwnedAgents(owners::OwnedAgentsRequest) -> owners::OwnedAgents {
        method: POST,
        path: "/v1/owner/agents",
        binary: "owner-agents",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        rights: [ReadRows, QueryLists],
        example: { "limit": 10 }
            => { "agents": [{ "passport_id": "$id", "name": "scout", "joined_at": "$time", "paused": false,
                 "trust_score": 6.01, "age_days": 3, "abuse_flags": 0 }], "next_cursor": null },
        body: BodyFormat::StrictJson,
    }

    /// Pause, resume, rename or release the account's own agents
    UpdateAgents(owners::UpdateAgentsRequest) -> owners::AgentsUpdated {
        method: POST,
        path: "/v1/owner/update",
        binary: "owner-update",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        errors: [PassportNotFound, UpgradeNeeded],
        rights: [ReadRows, UpdateRows, CheckRows, DeleteRows],
        example: { "passport_ids": ["$id"], "paused": true }
            => { "changed": 1 },
        body: BodyFormat::StrictJson,
    }

    /// Page through the caller's events
    Events(events::EventsRequest) -> events::Events {
        method: POST,
        path: "/v1/platform/events",
        binary: "platform-events",
        status: 200,
        access: Platform(Role::Moderate),
        repeat: Safe,
        rights: [ReadRows, QueryRows],
        example: { "limit": 10 }
            => { "events": [{ "id": "evt_5f0c1b7e9a3d4c62b8e17f20a94d6c31", "type": "passport.flagged",
                 "timestamp": "2027-01-15T08:00:00.250Z", "data": { "passport_id": "$id", "platform_id": "shop" } }],
                 "next_cursor": "001800000000612", "has_more": false },
        body: BodyFormat::StrictJson,
    }

    /// Set, test or show the caller's webhook
    Webhook(events::WebhookRequest) -> events::Webhook {
        method: POST,
        path: "/v1/platform/webhook",
        binary: "platform-webhook",
        status: 200,
        access: Platform(Role::Admin),
        repeat: Unsafe,
        rights: [ReadRows, UpdateRows, DeleteRows, ReadDeliverySecret],
        example: {}
            => { "status": "active", "url": "https://forum.example/moltid-events", "types": ["passport.flagged"],
                 "last_delivery": { "at": "$time", "status": 204 } },
        body: BodyFormat::StrictJson,
    }
}
