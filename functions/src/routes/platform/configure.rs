//! Replaces some of a platform's settings.

use crate::routes::prelude::*;
use crate::service::platforms;

impl Handler for operations::Configure {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        // Ignoring it would let a stale change through.
        let has_version = call.request.if_version.is_some();
        call.http.refuse_only_in_query("if_version", has_version)?;
        let url = call.http.public_url(&service.settings);
        Ok(
            platforms::configure(service, &call.key, &call.request, &url)
                .await?
                .into(),
        )
    }
}
