//! Trades an assertion for an access token, if the gate allows.

use moltid_shared::token::ACCESS_TOKEN_LIFETIME;
use moltid_shared::wire::oauth::AccessToken;

use crate::dependencies::WithSigner;
use crate::routes::prelude::*;
use crate::service::gate::oauth;

impl Handler for operations::OAuthToken {
    type Dependencies = WithSigner;

    async fn handle(
        dependencies: &WithSigner,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let service = &dependencies.service;
        let id = call.parameter(ErrorCode::PlatformNotFound)?;
        let (http, request) = (call.http, &call.request);
        http.refuse_only_in_query("grant_type", request.grant_type.is_some())?;
        http.refuse_only_in_query("client_assertion", request.client_assertion.is_some())?;
        http.refuse_only_in_query(
            "client_assertion_type",
            request.client_assertion_type.is_some(),
        )?;
        let urls = http.service_urls(&service.settings);
        let (token, logged) =
            oauth::redeem_assertion(service, &dependencies.signer, &id, request, &urls).await?;
        let answer = AccessToken::builder()
            .access_token(token)
            .token_type("Bearer".to_owned())
            .expires_in(ACCESS_TOKEN_LIFETIME.as_secs())
            .maybe_scope(call.request.scope.map(|_| String::new()));
        Ok(Reply::from(answer.build()).with_call(logged))
    }
}
