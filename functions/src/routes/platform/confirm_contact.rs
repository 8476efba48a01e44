//! Trades the two mailed codes for the change of mailbox.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::platforms::handovers;

impl Handler for operations::ConfirmContact {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let url = call.http.public_url(&service.settings);
        Ok(handovers::confirm(service, &call.key, &call.request, &url)
            .await?
            .into())
    }
}
