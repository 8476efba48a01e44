//! An issuer's metadata, at each path where clients look for it.

use moltid_shared::wire::oauth::IssuerMetadata;

use crate::routes::prelude::*;
use crate::service::gate::oauth;

impl Handler for operations::OAuthMetadata {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let id = call.parameter(ErrorCode::PlatformNotFound)?;
        oauth::check_exists(service, &id).await?;
        Ok(IssuerMetadata::new(&call.http.public_url(&service.settings), &id).into())
    }
}
