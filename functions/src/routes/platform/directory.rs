//! Pages through the platforms that have opted in to the directory.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::platforms::directory;

impl Handler for operations::Directory {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(directory::list(service, &caller, &call.request)
            .await?
            .into())
    }
}
