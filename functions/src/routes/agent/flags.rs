//! Tells an agent who has flagged it, and why.

use crate::routes::prelude::*;
use crate::service::moderation::flags;

impl Handler for operations::OwnFlags {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(flags::own(service, &call.request).await?.into())
    }
}
