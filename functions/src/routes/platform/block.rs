//! Keeps passports out of the caller's platform, or lets them back in.

use moltid_shared::wire::blocks::BlocksChanged;

use crate::routes::prelude::*;
use crate::service::moderation::blocks;

impl Handler for operations::Block {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let changed = blocks::set(service, &call.key, &call.request).await?;
        Ok(BlocksChanged::builder().changed(changed).build().into())
    }
}
