//! Upholds or lifts a flag that is appealed.

use moltid_shared::wire::flags::AppealAnswered;

use crate::routes::prelude::*;
use crate::service::moderation::appeals;

impl Handler for operations::AnswerAppeal {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let status = appeals::answer(service, &call.key, &call.request).await?;
        Ok(AppealAnswered::builder().status(status).build().into())
    }
}
