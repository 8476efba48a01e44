//! The service's messages name its routes and fields. The command's name its own commands and options.

use crate::terminal::exit;

/// Longer phrases come before those that they contain.
const PHRASES: &[(&str, &str)] = &[
    ("send recover: true", "run `moltid platform recover`"),
    (
        "Ask /v1/platform/request-otp for",
        "Run the command again, without --code, for",
    ),
    (
        "No code is open for that platform_id",
        "No code is open for that name",
    ),
    ("otp is not the code", "That is not the code"),
    (
        "api_key is missing, unknown or retired. Send the platform's current key in the body or as Authorization: Bearer.",
        "The API key is unknown or retired. Give the current one with --key-file or MOLTID_API_KEY, or run `moltid platform recover`.",
    ),
    ("api_key is in its grace", "The API key is in its grace"),
    (
        "Ask /v1/agent/challenge for a new one",
        "Run the command again",
    ),
    ("Ask /v1/agent/challenge for one", "Run the command again"),
    (
        "Call /v1/agent/telegram-connect",
        "Run `moltid agent link-telegram`",
    ),
    ("/v1/agent/flags", "`moltid agent flags`"),
    ("/v1/platform/appeals", "`moltid platform appeals`"),
    ("/v1/platform/me", "`moltid platform keys list`"),
    (
        "passport_id does not belong to public_key",
        "This key is not the passport's working key",
    ),
    ("passport_token is", "The token is"),
    ("passport_token has", "The token has"),
    ("passport_ids would", "These ids would"),
    ("old_code and new_code", "The two codes"),
    ("contact_email ", "The new address "),
    ("audience is not", "--audience is not"),
    ("policy's trusted_platforms", "--policy's trusted_platforms"),
    ("trusted_platforms must", "--trusted-platforms must"),
    ("min_trust must", "--min-trust must"),
    ("grace_seconds", "--grace-seconds"),
    ("origins must", "--origin must"),
    ("This route needs", "This command needs"),
    (
        "Try again after the seconds in Retry-After",
        "Try again in a moment",
    ),
    (
        "Wait for the seconds in Retry-After",
        "Try again in a moment",
    ),
];

/// The error and its causes. Only the service's own refusal is reworded, never a path or a user's text around it.
pub fn for_the_command(error: &anyhow::Error) -> String {
    let message = format!("{error:#}");
    let Some(refusal) = exit::refusal(error) else {
        return message;
    };
    let reworded = PHRASES
        .iter()
        .fold(refusal.message.clone(), |text, (api, command)| {
            text.replace(api, command)
        });
    message.replace(&refusal.message, &reworded)
}

#[cfg(test)]
mod tests {
    use moltid_client::{ApiError, Error, ErrorCode};

    use super::*;

    #[test]
    fn no_usual_refusal_of_a_command_names_a_route() {
        // The command solves again by itself before this one could show.
        for code in ErrorCode::ALL
            .iter()
            .filter(|code| **code != ErrorCode::TokenScoped)
        {
            let message = for_the_command(&Error::from(ApiError::from(*code)).into());
            assert!(
                !message.contains("/v1/") && !message.contains("passport_token"),
                "{message}"
            );
        }
    }
}
