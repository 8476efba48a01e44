//! Named calls. [`Client::call`] and [`Client::call_with_key`] reach every route.

use moltid_shared::api::{Route, operations};
use moltid_shared::secrets::{ApiKey, Token};
use moltid_shared::wire::Empty;
use moltid_shared::wire::activity::{Activity, ActivityRequest, Visitors, VisitorsRequest};
use moltid_shared::wire::agent::*;
use moltid_shared::wire::flags::RatingRequest;
use moltid_shared::wire::platform::*;
use moltid_shared::wire::ratings::Attestations;
use moltid_shared::wire::site::{Health, JwkSet};
use moltid_shared::wire::tiers::preview::{Preview, PreviewRequest};
use moltid_shared::wire::verify::{LookupRequest, TokenStatus, Verdict, VerifyRequest};

use crate::error::Error;
use crate::transport::Client;

/// A platform's routes.
impl Client {
    /// Mails a code that registers a name, or with `recover`, one that replaces a lost key.
    pub async fn request_otp(&self, request: &OtpRequest) -> Result<OtpSent, Error> {
        self.call::<operations::RequestOtp>(request).await
    }

    /// Trades the mailed code for an API key, which is shown only this once.
    pub async fn verify_otp(&self, request: &VerifyOtpRequest) -> Result<NewKey, Error> {
        self.call::<operations::VerifyOtp>(request).await
    }

    /// Asks the gate about a token or a signed request, at `verify`. A denial is an `Ok`.
    ///
    /// A tier's limit counts the call, so give the request's `method`. `limit_reached` is a denial too, and is never
    /// waited for: answer the agent with a 429, and with the denial's `help.retry_in` as `Retry-After`.
    pub async fn check(&self, key: &ApiKey, request: &VerifyRequest) -> Result<Verdict, Error> {
        self.call_with_key::<operations::Verify>(key, request).await
    }

    /// Asks the gate about a known member by id, at `lookup`. It proves nothing about who is asking.
    pub async fn check_passport(
        &self,
        key: &ApiKey,
        request: &LookupRequest,
    ) -> Result<Verdict, Error> {
        self.call_with_key::<operations::Lookup>(key, request).await
    }

    /// Asks forward auth about a token, as a proxy would. A denial is an `Ok`, even the 429 of `limit_reached`.
    ///
    /// It names no method, so every limit counts the call.
    pub async fn check_as_proxy(&self, key: &ApiKey, token: &Token) -> Result<Verdict, Error> {
        self.exchange_as_proxy(key, token).await
    }

    /// Sets the platform's one rating of a passport.
    pub async fn attest(&self, key: &ApiKey, request: &AttestRequest) -> Result<Attested, Error> {
        self.rate(key, &request.clone().into()).await
    }

    /// As [`attest`](Self::attest), with reasons and the agent's token.
    ///
    /// A deployment can refuse a flag on an agent that has not come to the platform, with
    /// [`NotAVisitor`](crate::ErrorCode::NotAVisitor). The token shows a visit that is too recent to have been counted.
    /// [`operations::Block`] keeps any agent out of this platform alone.
    pub async fn rate(&self, key: &ApiKey, request: &RatingRequest) -> Result<Attested, Error> {
        self.call_with_key::<operations::Attest>(key, request).await
    }

    /// One page of the platform's own ratings.
    pub async fn own_ratings(
        &self,
        key: &ApiKey,
        request: &AttestationsRequest,
    ) -> Result<Attestations, Error> {
        self.call_with_key::<operations::Attestations>(key, request)
            .await
    }

    /// The platform's admissions and denials, by hour.
    pub async fn activity(
        &self,
        key: &ApiKey,
        request: &ActivityRequest,
    ) -> Result<Activity, Error> {
        self.call_with_key::<operations::Activity>(key, request)
            .await
    }

    /// One page of the passports that have come to the platform in the last 30 days.
    pub async fn visitors(
        &self,
        key: &ApiKey,
        request: &VisitorsRequest,
    ) -> Result<Visitors, Error> {
        self.call_with_key::<operations::Visitors>(key, request)
            .await
    }

    /// What other settings would change for one page of the platform's visitors. It stores nothing.
    pub async fn preview(&self, key: &ApiKey, request: &PreviewRequest) -> Result<Preview, Error> {
        self.call_with_key::<operations::Preview>(key, request)
            .await
    }

    /// Kills one token for every platform.
    pub async fn revoke(&self, key: &ApiKey, request: &RevokeRequest) -> Result<Revoked, Error> {
        self.call_with_key::<operations::Revoke>(key, request).await
    }

    /// If the answer is lost, so is the new key: recover it by mail, and give a grace to have time for that.
    pub async fn rotate_key(
        &self,
        key: &ApiKey,
        request: &RotateKeyRequest,
    ) -> Result<NewKey, Error> {
        self.exchange(Route::RotateKey, Some(key), request).await
    }

    /// As [`rotate_key`](Self::rotate_key), and can also end the grace of older keys.
    pub async fn rotate_key_with(
        &self,
        key: &ApiKey,
        rotation: &KeyRotation,
    ) -> Result<NewKey, Error> {
        self.exchange(Route::RotateKey, Some(key), rotation).await
    }
}

/// An agent's routes. [`TokenSource`](crate::TokenSource) calls the first two for you.
impl Client {
    /// Gets a proof of work to do and a text to sign, within 5 minutes.
    pub async fn challenge(&self, request: &ChallengeRequest) -> Result<NewChallenge, Error> {
        self.call::<operations::Challenge>(request).await
    }

    /// Trades a solved challenge for a token. The first solve creates the passport.
    pub async fn solve(&self, request: &SolveRequest) -> Result<Solved, Error> {
        self.call::<operations::Solve>(request).await
    }

    /// What a gate with no policy would say of the agent's own token, at `verify-token`.
    pub async fn token_status(&self, token: &Token) -> Result<TokenStatus, Error> {
        self.call::<operations::VerifyToken>(&token_request(token))
            .await
    }

    /// Earns 0.1 points, by default once in 55 minutes. An earlier call succeeds, but earns nothing.
    pub async fn send_heartbeat(&self, token: &Token) -> Result<HeartbeatAnswer, Error> {
        self.call::<operations::Heartbeat>(&token_request(token))
            .await
    }

    /// A short-lived token that only one platform accepts.
    pub async fn scope_token(&self, request: &ScopeRequest) -> Result<IssuedToken, Error> {
        self.call::<operations::ScopeToken>(request).await
    }

    /// Kills every token and link code that the passport has had so far.
    pub async fn revoke_tokens(&self, token: &Token) -> Result<TokensRevoked, Error> {
        self.call::<operations::RevokeTokens>(&token_request(token))
            .await
    }

    /// Gets a code for the account's owner to send to the bot within 15 minutes. It replaces any earlier code.
    pub async fn telegram_connect(&self, request: &ConnectRequest) -> Result<Connecting, Error> {
        self.call::<operations::TelegramConnect>(request).await
    }

    /// Whether the latest [`telegram_connect`](Self::telegram_connect) has been confirmed.
    pub async fn telegram_verify(&self, token: &Token) -> Result<LinkStatus, Error> {
        self.call::<operations::TelegramVerify>(&token_request(token))
            .await
    }
}

/// The GET routes.
impl Client {
    /// Whether the gateway reaches a function.
    pub async fn health(&self) -> Result<Health, Error> {
        self.call::<operations::Health>(&Empty::default()).await
    }

    /// The keys that verify tokens.
    pub async fn jwks(&self) -> Result<JwkSet, Error> {
        self.call::<operations::Jwks>(&Empty::default()).await
    }

    /// The OpenAPI file.
    pub async fn openapi(&self) -> Result<serde_json::Value, Error> {
        let text = self.call::<operations::OpenApi>(&Empty::default()).await?;
        serde_json::from_str(&text).map_err(|_| self.unexpected(200))
    }

    /// The guide that an agent reads to enrol.
    pub async fn skill(&self) -> Result<String, Error> {
        self.call::<operations::Skill>(&Empty::default()).await
    }
}

pub(crate) fn token_request(token: &Token) -> TokenRequest {
    TokenRequest {
        passport_token: token.clone(),
    }
}
