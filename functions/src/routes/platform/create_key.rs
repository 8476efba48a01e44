//! Makes a named key with a role.

use moltid_shared::wire::settings::{CreateKeyRequest, CreatedKey};

use crate::routes::prelude::*;
use crate::service::platforms::api_keys;

impl Handler for operations::CreateKey {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let CreateKeyRequest { name, role, .. } = call.request;
        let api_key = api_keys::create(service, &call.key, &name, role).await?;
        Ok(CreatedKey::builder()
            .name(name)
            .role(role)
            .api_key(api_key)
            .build()
            .into())
    }
}
