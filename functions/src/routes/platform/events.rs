//! Pages through the caller's feed.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::events::feeds;

impl Handler for operations::Events {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(feeds::read(service, &caller, &call.request).await?.into())
    }
}
