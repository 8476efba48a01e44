//! Pages through the appeals that wait for the caller.

use std::sync::Arc;

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::moderation::appeals;
use crate::service::{Service, access};

impl Handler for operations::Appeals {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(appeals::open(service, &caller, &call.request).await?.into())
    }
}
