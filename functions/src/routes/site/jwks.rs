//! The keys for checking a token offline. They are read live, so a key is listed before it signs.

use crate::routes::prelude::*;

impl Handler for operations::Jwks {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, _: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(service.table.key_ring().await?.jwks().into())
    }
}
