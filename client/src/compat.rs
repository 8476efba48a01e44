//! Released methods that take or give replaced types. They work as they did, and are hidden from the docs.

use moltid_shared::api::Route;
use moltid_shared::secrets::{ApiKey, Token};
use moltid_shared::wire::agent::{Heartbeat, TokenStatus};
use moltid_shared::wire::doors::ForwardAuthAnswer;
use moltid_shared::wire::gate::{Decision, GateAnswer, LookupRequest, VerifyRequest};
use moltid_shared::wire::platform::{Attestations, AttestationsRequest};

use crate::error::Error;
use crate::routes::token_request;
use crate::transport::Client;

#[doc(hidden)]
impl Client {
    pub async fn verify(&self, key: &ApiKey, request: &VerifyRequest) -> Result<Decision, Error> {
        self.exchange(Route::Verify, Some(key), request).await
    }

    pub async fn lookup(&self, key: &ApiKey, request: &LookupRequest) -> Result<Decision, Error> {
        self.exchange(Route::Lookup, Some(key), request).await
    }

    pub async fn verify_detailed(
        &self,
        key: &ApiKey,
        request: &VerifyRequest,
    ) -> Result<GateAnswer, Error> {
        self.exchange(Route::Verify, Some(key), request).await
    }

    pub async fn lookup_detailed(
        &self,
        key: &ApiKey,
        request: &LookupRequest,
    ) -> Result<GateAnswer, Error> {
        self.exchange(Route::Lookup, Some(key), request).await
    }

    pub async fn forward_auth(
        &self,
        key: &ApiKey,
        token: &Token,
    ) -> Result<ForwardAuthAnswer, Error> {
        self.exchange_as_proxy(key, token).await
    }

    pub async fn attestations(
        &self,
        key: &ApiKey,
        request: &AttestationsRequest,
    ) -> Result<Attestations, Error> {
        self.exchange(Route::Attestations, Some(key), request).await
    }

    pub async fn verify_token(&self, token: &Token) -> Result<TokenStatus, Error> {
        self.exchange(Route::VerifyToken, None, &token_request(token))
            .await
    }

    pub async fn heartbeat(&self, token: &Token) -> Result<Heartbeat, Error> {
        self.exchange(Route::Heartbeat, None, &token_request(token))
            .await
    }
}
