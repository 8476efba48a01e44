//! Every way that a request can be refused.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

macro_rules! error_codes {
    ($($variant:ident $text:literal $status:literal $message:literal;)*) => {
        /// The `code` of an error. Later releases may add codes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum ErrorCode {
            $(#[doc = $message] #[serde(rename = $text)] $variant,)*
            /// A code from a later release than this one.
            #[serde(other, rename = "unknown")]
            Unknown,
        }

        impl ErrorCode {
            /// Every code that this release knows, without `Unknown`.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The code as an answer spells it, such as `invalid_request`.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                    Self::Unknown => "unknown",
                }
            }

            const fn usual(self) -> (u16, &'static str) {
                match self {
                    $(Self::$variant => ($status, $message),)*
                    Self::Unknown => (400, "The request was refused."),
                }
            }
        }
    };
}

error_codes! {
    InvalidRequest "invalid_request" 400 "A field is missing, malformed or out of range.";
    NotFound "not_found" 404 "There is no such route. GET /openapi.json lists them all.";
    MethodNotAllowed "method_not_allowed" 405 "This route takes another method; the Allow header names it.";
    BodyTooLarge "body_too_large" 413 "The body is over 64 KiB. Send less.";
    RateLimited "rate_limited" 429 "Too many requests. Wait for the seconds in Retry-After.";
    Unavailable "unavailable" 503 "The service could not finish the request. Try again after the seconds in Retry-After.";
    Unauthorized "unauthorized" 401 "X-Telegram-Bot-Api-Secret-Token is missing or is not the webhook's secret.";
    InvalidApiKey "invalid_api_key" 401 "api_key is missing, unknown or retired. Send the platform's current key in the body or as Authorization: Bearer.";
    PlatformSuspended "platform_suspended" 403 "The operator has suspended this platform. Ask them to reinstate it.";
    PlatformNotFound "platform_not_found" 404 "No platform is registered under that name or id.";
    NameTaken "name_taken" 409 "That name is registered or being registered. Choose another name, or if it is yours and the key is lost, send recover: true.";
    OtpIncorrect "otp_incorrect" 400 "otp is not the code that was mailed. Check the latest mail.";
    OtpLocked "otp_locked" 423 "Three wrong codes have locked this request. Ask /v1/platform/request-otp for a new code.";
    OtpExpired "otp_expired" 410 "The code has expired. Ask /v1/platform/request-otp for a new one.";
    OtpNotFound "otp_not_found" 404 "No code is open for that platform_id. Ask /v1/platform/request-otp for one.";
    PassportIdMismatch "passport_id_mismatch" 400 "passport_id does not belong to public_key.";
    PassportNotFound "passport_not_found" 404 "There is no such passport. One exists after its first solved challenge.";
    PassportInactive "passport_inactive" 403 "The operator has deactivated this passport, or its owner has paused it.";
    ChallengeNotFound "challenge_not_found" 404 "This passport has no such challenge. Ask /v1/agent/challenge for one.";
    ChallengeExpired "challenge_expired" 410 "The challenge has expired. Ask /v1/agent/challenge for a new one.";
    ChallengeUsed "challenge_used" 409 "The challenge has given its one token. Ask /v1/agent/challenge for a new one.";
    PowInvalid "pow_invalid" 400 "SHA-256(nonce + pow_solution) does not start with enough zero bits.";
    SignatureInvalid "signature_invalid" 401 "signature is not this passport's Ed25519 signature of the challenge's `sign` text.";
    TokenInvalid "token_invalid" 401 "passport_token is invalid or expired. Solve a challenge for a new one.";
    TokenRevoked "token_revoked" 401 "passport_token has been revoked. Solve a challenge for a new one.";
    TokenScoped "token_scoped" 403 "passport_token is scoped to a platform. Send the token that /v1/agent/solve gave.";
    WrongAudience "wrong_audience" 403 "passport_token is scoped to another platform, so this one cannot revoke it.";
    LinkNotRequested "link_not_requested" 404 "No Telegram link was asked for. Call /v1/agent/telegram-connect first.";
    LinkExpired "link_expired" 410 "The link code is no longer good. Call /v1/agent/telegram-connect for a new one.";
    TelegramDisabled "telegram_disabled" 501 "This deployment has no Telegram bot, so accounts cannot be linked.";
    KeyNotAllowed "key_not_allowed" 403 "This API key's role does not allow this route. Use a key with a higher role.";
    KeyExists "key_exists" 409 "The platform has a key of that name. Choose another name, or delete that key first.";
    KeyNotFound "key_not_found" 404 "The platform has no key of that name. /v1/platform/me lists them.";
    UpgradeNeeded "upgrade_needed" 501 "This needs a later table format. Ask the operator to run `moltid admin upgrade`.";
    InvalidClient "invalid_client" 401 "The client could not be authenticated.";
    InvalidTarget "invalid_target" 400 "resource must be one URL at one of the platform's origins, with no fragment, in at most 512 characters.";
    UnauthorizedClient "unauthorized_client" 400 "The gate denies this agent.";
    UnsupportedGrantType "unsupported_grant_type" 400 "grant_type must be client_credentials.";
    StatementInvalid "statement_invalid" 401 "statement or proof is faulty, or is not signed by the right key.";
    KeyRetired "key_retired" 403 "This key has been replaced or locked. Use the passport's working key, or have its guardian recover it.";
    KeyInUse "key_in_use" 409 "That key has or had a passport, or is this passport's other key. Make a new key.";
    GuardianSet "guardian_set" 409 "The passport has a guardian, and only the guardian can change that.";
    LinkMismatch "link_mismatch" 409 "That Telegram account is not the one that is linked now. Link it first.";
    FlagNotFound "flag_not_found" 404 "That platform has no flag on this passport. /v1/agent/flags lists the flags.";
    AppealClosed "appeal_closed" 409 "The operator has dismissed the appeal against this flag, so it cannot be made again.";
    AppealNotFound "appeal_not_found" 404 "No appeal from that passport waits for this platform. /v1/platform/appeals lists them.";
    SettingsChanged "settings_changed" 409 "The settings have changed since if_version. Read them again from /v1/platform/me, and redo your change.";
    ActivityDisabled "activity_disabled" 501 "This deployment does not record activity.";
    NotAVisitor "not_a_visitor" 409 "On this deployment a platform can flag only an agent that has come to it in the last 30 days. If this one has only just come, send its token as passport_token. To keep it out of your own platform, use block.";
    JoinCodeInvalid "join_code_invalid" 401 "join_code is wrong, has expired, is used up or has been replaced. Ask the owner for a new one.";
    OwnerSet "owner_set" 409 "The passport is another account's. Only that account, or the operator, can release it.";
    OwnerFull "owner_full" 409 "The account has 10,000 agents. It must release one first.";
}

impl ErrorCode {
    /// The error with a message that fits the case better than the usual one.
    pub fn saying(self, message: impl Into<String>) -> ApiError {
        ApiError {
            message: message.into(),
            ..self.into()
        }
    }
}

/// A refusal. The message says what to fix, and never repeats a key, a code or a token.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{message} ({})", code.as_str())]
pub struct ApiError {
    /// The kind of refusal, for a program to match on.
    pub code: ErrorCode,
    /// What to fix, in plain words.
    pub message: String,
    /// The HTTP status. It is not part of the JSON body.
    #[serde(skip)]
    pub status: u16,
    /// Seconds, for the `Retry-After` header.
    #[serde(skip)]
    pub retry_after: Option<u64>,
}

impl ApiError {
    /// `cause` completes a sentence that starts with the field's name.
    pub fn field(name: &str, cause: impl Display) -> Self {
        ErrorCode::InvalidRequest.saying(format!("{name} {cause}."))
    }

    /// A 429. `limit` is a sentence, with no full stop, that names the limit; `seconds` is the wait.
    pub fn rate_limited(limit: &str, seconds: u64) -> Self {
        let message = format!("{limit}. Try again in {seconds} seconds.");
        Self {
            retry_after: Some(seconds),
            ..ErrorCode::RateLimited.saying(message)
        }
    }

    /// A 503 that asks the caller to try again in a second.
    pub fn unavailable() -> Self {
        Self {
            retry_after: Some(1),
            ..ErrorCode::Unavailable.into()
        }
    }

    /// `/platform/revoke`'s `token_invalid`. It is a 400 there, because the token is not the caller's credential.
    pub fn not_a_token() -> Self {
        Self {
            status: 400,
            ..ErrorCode::TokenInvalid
                .saying("passport_token is not a token that this service issued.")
        }
    }
}

impl From<ErrorCode> for ApiError {
    fn from(code: ErrorCode) -> Self {
        let (status, message) = code.usual();
        Self {
            code,
            message: message.to_owned(),
            status,
            retry_after: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_carry_their_status_and_their_wait() {
        let seen = |error: ApiError| (error.code.as_str(), error.status, error.retry_after);
        assert_eq!(
            seen(ApiError::rate_limited("Full", 7)),
            ("rate_limited", 429, Some(7))
        );
        assert_eq!(seen(ApiError::unavailable()), ("unavailable", 503, Some(1)));
        assert_eq!(seen(ApiError::not_a_token()), ("token_invalid", 400, None));
        assert_eq!(
            ApiError::field("otp", "is required").to_string(),
            "otp is required. (invalid_request)"
        );
    }

    #[test]
    fn a_code_from_a_later_release_still_parses() {
        let error: ApiError =
            serde_json::from_str(r#"{"code":"brand_new","message":"m"}"#).unwrap();
        assert_eq!(error.code, ErrorCode::Unknown);
    }
}
