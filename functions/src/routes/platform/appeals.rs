//! Pages through the open appeals against the caller's flags.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::moderation::appeals;

impl Handler for operations::Appeals {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(appeals::open(service, &caller, &call.request).await?.into())
    }
}
