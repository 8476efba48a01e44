//! Replaces a passport's working key.

use crate::routes::prelude::*;
use crate::service::passports::key_changes;
use crate::service::passports::statements::Statement;

impl Handler for operations::RotateAgentKey {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let urls = call.http.own_urls(&service.settings);
        let statement = Statement::read(service, &call.request.statement, &urls, "new_key")?;
        Ok(
            key_changes::rotate(service, &statement, &call.request.proof)
                .await?
                .into(),
        )
    }
}
