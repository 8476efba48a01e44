//! Tells an agent who has flagged it, and why.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::moderation::flags;

impl Handler for operations::OwnFlags {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(flags::own(service, &call.request).await?.into())
    }
}
