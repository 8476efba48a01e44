//! Tells a platform which flags count against a passport.

use crate::routes::prelude::*;
use crate::service::moderation::flags;

impl Handler for operations::Flags {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(flags::counted(service, &call.key, &call.request)
            .await?
            .into())
    }
}
