//! Tells a platform which flags count against a passport.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::moderation::flags;

impl Handler for operations::Flags {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(flags::counted(service, &call.key, &call.request)
            .await?
            .into())
    }
}
