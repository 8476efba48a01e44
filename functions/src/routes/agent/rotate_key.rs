//! Replaces a passport's working key.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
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
