//! Pages through the platforms that ask to be found.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::platforms::directory;
use crate::service::{Service, access};

impl Handler for operations::Directory {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(directory::list(service, &caller, &call.request)
            .await?
            .into())
    }
}
