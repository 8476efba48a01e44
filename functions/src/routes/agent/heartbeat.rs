//! Credits an agent for still being there, once an interval.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::{Service, passports};

impl Handler for operations::Heartbeat {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(passports::heartbeat(service, &call.request.passport_token)
            .await?
            .into())
    }
}
