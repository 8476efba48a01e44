//! Tells a platform its own settings.

use crate::routes::prelude::*;
use crate::service::platforms;

impl Handler for operations::Me {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let url = call.http.public_url(&service.settings);
        Ok(platforms::settings(service, &call.key, &url).await?.into())
    }
}
