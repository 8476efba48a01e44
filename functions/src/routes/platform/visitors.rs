//! Pages through the caller's visitors.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::activity::visitors;

impl Handler for operations::Visitors {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(visitors::list(service, &caller, &call.request)
            .await?
            .into())
    }
}
