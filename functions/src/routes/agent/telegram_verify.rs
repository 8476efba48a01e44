//! Reports whether a passport's latest Telegram link request is pending or verified.

use crate::routes::prelude::*;
use crate::service::links;

impl Handler for operations::TelegramVerify {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(links::status(service, &call.request.passport_token)
            .await?
            .into())
    }
}
