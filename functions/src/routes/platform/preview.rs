//! Tries a policy and tiers on the caller's visitors.

use crate::routes::prelude::*;
use crate::service::gate::preview::preview;

impl Handler for operations::Preview {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(preview(service, &call.key, &call.request).await?.into())
    }
}
