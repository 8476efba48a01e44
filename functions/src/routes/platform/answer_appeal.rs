//! Upholds or lifts a flag that is appealed.

use std::sync::Arc;

use moltid_shared::api::operations;
use moltid_shared::wire::flags::AppealAnswered;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::moderation::appeals;

impl Handler for operations::AnswerAppeal {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let status = appeals::answer(service, &call.key, &call.request).await?;
        Ok(AppealAnswered::builder().status(status).build().into())
    }
}
