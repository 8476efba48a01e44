//! Gives the caller a new API key. The old one works for a grace period.

use crate::routes::prelude::*;
use crate::service::platforms::api_keys;

impl Handler for operations::RotateKey {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(api_keys::rotate(service, call.key, &call.request)
            .await?
            .into())
    }
}
