//! Credits an agent's heartbeat, at most once in each interval.

use crate::routes::prelude::*;
use crate::service::passports;

impl Handler for operations::Heartbeat {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(
            passports::heartbeats::record(service, &call.request.passport_token)
                .await?
                .into(),
        )
    }
}
