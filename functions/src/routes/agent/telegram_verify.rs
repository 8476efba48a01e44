//! Reports on a passport's latest request for a link.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::{Service, links};

impl Handler for operations::TelegramVerify {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(links::status(service, &call.request.passport_token)
            .await?
            .into())
    }
}
