//! Gives the caller a new key, and the old one a grace.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::platforms::api_keys;

impl Handler for operations::RotateKey {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(api_keys::rotate(service, call.key, &call.request)
            .await?
            .into())
    }
}
