//! Makes the account's join code.

use crate::routes::prelude::*;
use crate::service::owners::joining;

impl Handler for operations::NewJoinCode {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(joining::new_code(service, &call.key, &call.request)
            .await?
            .into())
    }
}
