//! Gives the code that the named account's owner sends to the bot.

use moltid_shared::telegram::LINK_CODE_LIFETIME;
use moltid_shared::wire::agent::Connecting;

use crate::routes::prelude::*;
use crate::service::links;

impl Handler for operations::TelegramConnect {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let bot = service
            .settings
            .bot_name
            .as_ref()
            .ok_or(ErrorCode::TelegramDisabled)?;
        let handle = &call.request.telegram_handle;
        let code = links::request(service, &call.request.passport_token, handle).await?;
        let answer = Connecting {
            instructions: format!(
                "Within 15 minutes, from the Telegram account @{handle}, open the link and press Start, or send \
                 {} to @{bot} in a private chat.",
                code.as_str()
            ),
            link: format!("https://t.me/{bot}?start={}", code.as_str()),
            expires_in: LINK_CODE_LIFETIME.as_secs(),
            code,
        };
        Ok(answer.into())
    }
}
