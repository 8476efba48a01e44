//! Tells a platform its own settings.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::{Service, platforms};

impl Handler for operations::Me {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let url = call.http.public_url(&service.settings);
        Ok(platforms::settings(service, &call.key, &url).await?.into())
    }
}
