//! Pages through the caller's blocks.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::moderation::blocks;

impl Handler for operations::Blocks {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(blocks::list(service, &caller, &call.request).await?.into())
    }
}
