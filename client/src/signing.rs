//! Signed requests (Web Bot Auth), and OAuth access tokens.

use moltid_shared::api::{Route, operations};
use moltid_shared::ids::PlatformId;
use moltid_shared::secrets::Token;
use moltid_shared::signing::{http_signature, jws};
use moltid_shared::wire::oauth::{self, AccessToken, JWT_BEARER};
use serde_json::json;
use url::Url;

use crate::error::Error;
use crate::token_source::TokenSource;

pub(crate) fn random<const N: usize>() -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes)
        .map_err(|error| Error::Setup(format!("the system gave no random bytes: {error}")))?;
    Ok(bytes)
}

impl TokenSource {
    /// The headers that sign one request, for 60 seconds. It makes no call, so the passport must have enrolled.
    pub fn sign_request(
        &self,
        method: &str,
        url: &str,
    ) -> Result<[(&'static str, String); 3], Error> {
        // As an HTTP client will send it: with dot segments resolved, and the path escaped.
        let url = Url::parse(url)
            .map_err(|error| Error::Setup(format!("the URL to sign is not one: {error}")))?;
        let key_path = Route::AgentJwks.path_for(self.identity().passport_id().as_str());
        let jwks_url = format!("{}{key_path}", self.client().url());
        let key = self.identity().signing_key();
        http_signature::sign_request(
            key,
            &jwks_url,
            (method, url.as_str()),
            random()?,
            self.now(),
        )
        .map_err(|cause| Error::Setup(format!("the URL to sign {cause}")))
    }

    /// A `private_key_jwt` assertion for an issuer's token route. It works once, within 5 minutes.
    pub fn assertion(&self, issuer: &str) -> Result<Token, Error> {
        let id = self.identity().passport_id();
        let jti = hex::encode(random::<16>()?);
        let claims = json!({ "iss": id, "sub": id, "aud": issuer, "exp": self.now().seconds() + 300, "jti": jti });
        Ok(jws::sign(&claims, self.identity().signing_key())
            .as_str()
            .into())
    }

    /// A new OAuth access token from `platform`'s issuer. `resource` becomes its `aud`.
    pub async fn access_token(
        &self,
        platform: &PlatformId,
        resource: Option<&str>,
    ) -> Result<AccessToken, Error> {
        self.join_once().await?;
        let request = oauth::AccessTokenRequest::builder()
            .grant_type("client_credentials".to_owned())
            .client_assertion_type(JWT_BEARER.to_owned())
            .client_assertion(self.assertion(&oauth::issuer(self.client().url(), platform))?)
            .maybe_resource(resource.map(str::to_owned));
        self.client()
            .call_at::<operations::OAuthToken>(platform.as_str(), None, &request.build())
            .await
    }
}
