//! Pages through the account's own agents.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::owners::agents;

impl Handler for operations::OwnedAgents {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(agents::list(service, caller.id(), &call.request)
            .await?
            .into())
    }
}
