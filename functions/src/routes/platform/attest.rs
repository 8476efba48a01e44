//! Sets the caller's one rating of a passport.

use crate::routes::prelude::*;
use crate::service::moderation::ratings;

impl Handler for operations::Attest {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(ratings::rate(service, &call.key, &call.request)
            .await?
            .into())
    }
}
