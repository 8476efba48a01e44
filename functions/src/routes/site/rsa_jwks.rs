//! The keys for checking an RS256 access token offline.

use crate::routes::prelude::*;

impl Handler for operations::RsaJwks {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, _: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(service.table.key_ring().await?.rsa_jwks().into())
    }
}
