//! Sets, tests or shows the caller's webhook.

use crate::dependencies::WithDeliverySeed;
use crate::routes::prelude::*;
use crate::service::events::webhooks;

impl Handler for operations::Webhook {
    type Dependencies = WithDeliverySeed;

    async fn handle(with: &WithDeliverySeed, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(webhooks::update(with, &call.key, &call.request)
            .await?
            .into())
    }
}
