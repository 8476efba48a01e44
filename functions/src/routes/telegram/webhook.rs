//! Takes Telegram's updates. The bot's reply is sent in the HTTP response, so no function holds the bot's token.

use moltid_shared::wire::MAX_BODY_BYTES;
use moltid_shared::wire::site::BotReply;
use moltid_shared::wire::telegram::{Command, Message};

use super::replies;
use crate::dependencies::WithTelegramSecret;
use crate::routes::prelude::*;
use crate::service::links::{self, Sender, telegram_guardian};

impl Handler for operations::TelegramWebhook {
    type Dependencies = WithTelegramSecret;

    async fn handle(
        dependencies: &WithTelegramSecret,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let given = call
            .http
            .header(SECRET_HEADER)
            .ok_or(ErrorCode::Unauthorized)?;
        if !dependencies
            .telegram_secret
            .is(given, dependencies.service.now())
            .await?
        {
            return Err(ErrorCode::Unauthorized.into());
        }
        let body = Some(&call.http.body).filter(|body| body.len() <= MAX_BODY_BYTES);
        // Anything but a 200 would have Telegram send the same unreadable update for a day.
        let Some(message) = body.and_then(|body| Message::parse(body)) else {
            return Ok(BotReply::Nothing {}.into());
        };
        let text = answer(&dependencies.service, &message).await?;
        Ok(BotReply::Send {
            method: "sendMessage".into(),
            chat_id: message.chat,
            text,
        }
        .into())
    }
}

pub const SECRET_HEADER: &str = "x-telegram-bot-api-secret-token";

async fn answer(service: &Service, message: &Message) -> Result<String> {
    let Some(user) = message.user else {
        return Ok(replies::SECOND_HAND.into());
    };
    let sender = Sender {
        user,
        delivery: message.delivery.as_deref(),
    };
    let places = service.settings.passports_per_telegram_account;
    Ok(match (&message.command, &message.username) {
        (Command::Link(code), Some(handle)) => replies::linking(
            &links::confirm(service, &sender, handle, code).await?,
            places,
        ),
        (Command::Link(_), None) => replies::NO_USERNAME.into(),
        (Command::Agents, _) => {
            let account = links::account(service, user).await?;
            let guarded = telegram_guardian::guarded(service, user, &account).await?;
            replies::agents(&account, places, service.now()) + &replies::guarded(&guarded)
        }
        (Command::Unlink(Some(prefix)), _) => {
            replies::unlinking(&links::unlink(service, &sender, prefix).await?)
        }
        (Command::Unlink(None), _) => replies::HOW_TO_UNLINK.into(),
        (Command::Guardian(action, prefix), _) => replies::guardian_outcome(
            &telegram_guardian::run_command(service, &sender, action, prefix).await?,
        ),
        (Command::GuardianHelp, _) => replies::HOW_TO_GUARD.into(),
        _ => replies::HELP.into(),
    })
}
