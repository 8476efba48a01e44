//! Deletes a named API key, and its earlier keys that are still in their grace period.

use moltid_shared::wire::Is;
use moltid_shared::wire::settings::KeyDeleted;

use crate::routes::prelude::*;
use crate::service::platforms::api_keys;

impl Handler for operations::DeleteKey {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        api_keys::delete(service, &call.key, &call.request.name).await?;
        Ok(KeyDeleted::builder().deleted(Is).build().into())
    }
}
