//! `register` and `recover`, for a platform or an owner.

use std::path::Path;
use std::time::Duration;

use anyhow::bail;
use moltid_client::ErrorCode;
use moltid_client::wire::platform::{OtpRequest, VerifyOtpRequest};
use moltid_shared::address::Address;
use moltid_shared::ids::PlatformName;
use moltid_shared::secrets::Otp;

use super::key_file::{
    IF_KEY_LOST, IF_OWNERS_KEY_LOST, check_key_has_destination, read_key, save_or_print,
};
use super::settings;
use crate::commands::prelude::*;
use crate::terminal::advice::Audience;
use crate::terminal::input::read_line;

#[derive(clap::Args)]
pub struct Registration {
    name: PlatformName,
    email: Address,
    /// Finish with the code from a mail that was already sent
    #[arg(long)]
    code: Option<String>,
}

pub async fn register(
    client: &Client,
    registration: Registration,
    recover: bool,
    file: Option<&Path>,
    audience: Audience,
) -> Result<Output> {
    let Registration { name, email, code } = registration;
    let platform_id = name.id();
    if let Some(path) = file.filter(|path| path.metadata().is_ok_and(|file| file.len() > 0))
        && !(recover && read_key(file).is_ok_and(|old| *old.platform() == platform_id))
    {
        bail!(
            "{} holds something else already; name another --key-file",
            path.display()
        );
    }
    let code = match code {
        Some(code) => code,
        None => {
            let sent = client
                .request_otp(&OtpRequest {
                    name,
                    contact_email: email,
                    recover,
                })
                .await?;
            let condition = if recover {
                ", if that is the registered mailbox"
            } else {
                ""
            };
            note(format!(
                "A code has been mailed to {}{condition}. Type it here:",
                sent.email_hint
            ));
            let Some(line) = read_line()? else {
                let minutes = if recover { 70 } else { 10 };
                let key = if recover { "new key" } else { "key" };
                note(format!(
                    "No code was typed, so there is no {key} yet. To finish, run the same command with --code CODE within {minutes} minutes."
                ));
                return Output::new(&sent, [""; 0]);
            };
            line
        }
    };
    let again = "the mailed code may still be good: run the same command with --code CODE";
    let otp: Otp = code
        .parse()
        .map_err(|cause| Usage(format!("the code {cause}; {again}")))?;
    check_key_has_destination(file).context(again)?;
    match client
        .verify_otp(&VerifyOtpRequest { platform_id, otp })
        .await
    {
        Err(error) if error.code() == Some(ErrorCode::OtpIncorrect) => Err(error).context(again),
        outcome if audience == Audience::Owner => save_or_print(outcome, file, IF_OWNERS_KEY_LOST),
        outcome => {
            let key = outcome.as_ref().ok().map(|new| new.api_key.clone());
            let output = save_or_print(outcome, file, IF_KEY_LOST)?;
            if let Some(key) = key {
                say_if_pending(client, &key).await;
            }
            Ok(output)
        }
    }
}

/// The new key must not be lost to a slow or failed call, so this asks once, briefly, and ignores a failure.
async fn say_if_pending(client: &Client, key: &ApiKey) {
    let client = client
        .clone()
        .with_attempts(1)
        .with_timeout(Duration::from_secs(2));
    if settings::read(&client, key)
        .await
        .is_ok_and(|settings| settings.status == "pending")
    {
        note(
            "This platform waits for the operator's approval, and is mailed when it comes. Until then its gate and \
             `moltid platform block` work, but its ratings do not count.",
        );
    }
}
