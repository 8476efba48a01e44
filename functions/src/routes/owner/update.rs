//! Pauses, resumes, renames or releases the account's own agents.

use moltid_shared::wire::owners::AgentsUpdated;

use crate::routes::prelude::*;
use crate::service::owners::agents;

impl Handler for operations::UpdateAgents {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let changed = agents::update(service, &call.key, &call.request).await?;
        Ok(AgentsUpdated::builder().changed(changed).build().into())
    }
}
