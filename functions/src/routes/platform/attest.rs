//! Sets the caller's one rating of a passport.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::moderation::ratings;

impl Handler for operations::Attest {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(ratings::rate(service, &call.key, &call.request)
            .await?
            .into())
    }
}
