//! Tells a client that tries the browser flow how agents get tokens.

use moltid_shared::wire::oauth::OAuthError;

use crate::routes::prelude::*;
use crate::service::gate::oauth;

impl Handler for operations::OAuthAuthorize {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        oauth::find_issuer(service, &call.parameter(ErrorCode::PlatformNotFound)?).await?;
        let advice = format!(
            "There is no browser flow. An agent sends grant_type=client_credentials and a private_key_jwt assertion to \
             the token endpoint. See {}/skill.md",
            call.http.public_url(&service.settings)
        );
        Ok(OAuthError::builder()
            .error("unsupported_response_type".to_owned())
            .error_description(advice)
            .build()
            .into())
    }
}
