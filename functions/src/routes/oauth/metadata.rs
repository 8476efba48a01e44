//! An issuer's metadata, at each path where clients look for it.

use moltid_shared::wire::oauth::IssuerMetadata;

use crate::routes::prelude::*;
use crate::service::gate::oauth;

impl Handler for operations::OAuthMetadata {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let id = call.parameter(ErrorCode::PlatformNotFound)?;
        let platform = oauth::find_issuer(service, &id).await?;
        let service_url = call.http.public_url(&service.settings);
        Ok(IssuerMetadata::with_algorithm(&service_url, &id, platform.token_algorithm).into())
    }
}
