//! Revokes one token, and any that were scoped from it, for every platform.

use moltid_shared::wire::Is;
use moltid_shared::wire::platform::{RevokeRequest, Revoked};

use crate::routes::prelude::*;
use crate::service::moderation::revocations;

impl Handler for operations::Revoke {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let RevokeRequest {
            passport_token,
            reason,
        } = call.request;
        let passport_id = revocations::revoke(service, &call.key, &passport_token, &reason).await?;
        Ok(Revoked {
            revoked: Is,
            passport_id,
            reason,
        }
        .into())
    }
}
