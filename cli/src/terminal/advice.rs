//! Error messages for the command's user. Where the service would name a route to call, these name a command to run.

use moltid_client::{ApiError, Error, ErrorCode};

/// Who reads a message. An owner has the same kind of account as a platform, but is never called one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Anyone,
    Owner,
}

/// The error and its causes, on one line.
pub fn describe(error: &anyhow::Error, audience: Audience) -> String {
    let describe_cause = |cause: &(dyn std::error::Error + 'static)| {
        if let Some(Error::Api(refusal)) = cause.downcast_ref()
            && let Some(advice) = advice_for(refusal, audience)
        {
            return refusal.code.saying(advice).to_string();
        }
        cause.to_string()
    };
    let causes: Vec<_> = error.chain().map(describe_cause).collect();
    causes.join(": ")
}

fn advice_for(refusal: &ApiError, audience: Audience) -> Option<String> {
    if audience == Audience::Owner
        && let Some(advice) = replacement_for_owner(refusal.code)
    {
        return Some(advice.to_owned());
    }
    match refusal.code {
        ErrorCode::KeyNotAllowed if audience == Audience::Owner => None,
        // The service's message names both roles.
        ErrorCode::KeyNotAllowed => Some(format!(
            "{} Give another key, or make one with an admin key: `moltid platform keys create NAME --role ROLE`.",
            refusal.message
        )),
        _ => replacement_for(refusal).map(str::to_owned),
    }
}

fn replacement_for_owner(code: ErrorCode) -> Option<&'static str> {
    Some(match code {
        ErrorCode::InvalidApiKey => {
            "The key is unknown or retired. Give the current one with --key-file or MOLTID_OWNER_KEY, or run `moltid owner recover`."
        }
        ErrorCode::NameTaken => {
            "That name is registered or being registered. Choose another name, or if it is yours and the key is lost, run `moltid owner recover`."
        }
        ErrorCode::PlatformSuspended => "The operator has suspended this account.",
        ErrorCode::PassportNotFound => {
            "That passport is not one of your agents. `moltid owner agents` lists them."
        }
        _ => return None,
    })
}

/// `None` keeps the service's message. Use that for a code whose message has details, such as a field or a limit.
fn replacement_for(refusal: &ApiError) -> Option<&'static str> {
    use ErrorCode::*;
    Some(match refusal.code {
        // Without `Retry-After` it is a gateway's failure, whose message has the status and any proxy.
        Unavailable if refusal.retry_after.is_some() => {
            "The service could not finish the request. Try again in a moment."
        }
        InvalidApiKey => {
            "The API key is unknown or retired. Give the current one with --key-file or MOLTID_API_KEY, or run `moltid platform recover`."
        }
        NameTaken => {
            "That name is registered or being registered. Choose another name, or if it is yours and the key is lost, run `moltid platform recover`."
        }
        OtpLocked => {
            "Three wrong codes have locked this request. Run the command again, without --code, for a new code."
        }
        OtpExpired => "The code has expired. Run the command again, without --code, for a new one.",
        OtpNotFound => {
            "No code is open for that name. Run the command again, without --code, for one."
        }
        PassportIdMismatch => "This key is not the passport's working key.",
        ChallengeNotFound => "This passport has no such challenge. Run the command again.",
        ChallengeExpired => "The challenge has expired. Run the command again.",
        ChallengeUsed => "The challenge has given its one token. Run the command again.",
        // A 400 is about a token that a platform sent to `revoke`, and a 401 about the caller's own.
        TokenInvalid if refusal.status == 400 => "That is not a token that this service issued.",
        TokenInvalid => {
            "The token is invalid or expired. `moltid agent token --fresh` gives a new one."
        }
        TokenRevoked => "The token has been revoked. `moltid agent token --fresh` gives a new one.",
        WrongAudience => "The token is scoped to another platform, so this one cannot revoke it.",
        LinkNotRequested => {
            "No Telegram link was asked for. Run `moltid agent link-telegram` first."
        }
        LinkExpired => {
            "The link code is no longer good. Run `moltid agent link-telegram` for a new one."
        }
        KeyNotFound => {
            "The platform has no key of that name. `moltid platform keys list` lists them."
        }
        FlagNotFound => {
            "That platform has no flag on this passport. `moltid agent flags` lists the flags."
        }
        AppealNotFound => {
            "No appeal from that passport waits for this platform. `moltid platform appeals` lists them."
        }
        SettingsChanged => {
            "The settings have changed. Look at them with `moltid platform me`, and try again."
        }
        NotAVisitor => {
            "On this deployment a platform can flag only an agent that has come to it in the last 30 days. If this one has only just come, give a live token that it showed you, with --token-stdin. To keep it out of your own platform, run `moltid platform block PASSPORT_ID`."
        }
        ActivityDisabled => {
            "This deployment does not record activity. Its operator can turn on the stack's parameter Activity, or for `moltid serve`, MOLTID_ACTIVITY."
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(refusal: ApiError) -> String {
        describe(&Error::from(refusal).into(), Audience::Anyone)
    }

    #[test]
    fn no_usual_refusal_of_a_command_names_a_route() {
        // The command solves again by itself before this one could show.
        for code in ErrorCode::ALL
            .iter()
            .filter(|code| **code != ErrorCode::TokenScoped)
        {
            let message = shown((*code).into());
            assert!(
                !message.contains("/v1/") && !message.contains("passport_token"),
                "{message}"
            );
        }
    }

    #[test]
    fn the_code_chooses_the_advice_and_the_context_stays() {
        let refusal = Error::from(ErrorCode::ChallengeExpired.saying("Any wording."));
        assert_eq!(
            describe(
                &anyhow::Error::from(refusal).context("enrolling"),
                Audience::Anyone
            ),
            "enrolling: The challenge has expired. Run the command again. (challenge_expired)"
        );
    }

    #[test]
    fn a_message_with_details_is_kept() {
        let refusal = ErrorCode::OtpIncorrect.saying("Tries left: 2.");
        assert_eq!(shown(refusal), "Tries left: 2. (otp_incorrect)");
    }
}
