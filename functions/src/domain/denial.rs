//! Why the gate says no: each denial's code, text, status and help.

use moltid_shared::api::Route;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::PassportId;
use moltid_shared::text::Invalid;
use moltid_shared::trust::Trust;
use moltid_shared::wire::denial::{DenialCode, DenialHelp, Standing};
use moltid_shared::wire::tiers::TierName;
use moltid_shared::wire::verify::AgentFacts;

use super::credential_kind::CredentialKind;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DenialReason {
    #[error("Token is invalid or expired")]
    TokenInvalid,
    #[error("Signature is invalid: {0}")]
    SignatureInvalid(Invalid),
    #[error("This platform takes signed requests only")]
    SignatureRequired,
    #[error("Token is not scoped to this platform")]
    WrongAudience,
    #[error("Request was not signed for one of this platform's origins")]
    WrongOrigin,
    #[error("Token has been revoked")]
    TokenRevoked,
    #[error("Passport not found")]
    PassportNotFound,
    #[error("Passport is inactive")]
    PassportInactive,
    #[error("Passport is blocked on this platform")]
    PassportBlocked,
    #[error("Passport is flagged for abuse")]
    PassportFlagged,
    #[error("Trust score {score} is below required minimum {minimum}")]
    TrustTooLow { score: Trust, minimum: f64 },
    #[error("Passport age {days} days is below required minimum {minimum}")]
    TooYoung { days: u64, minimum: u32 },
    #[error("Positive rating count {count} is below required minimum {minimum}")]
    TooFewRatings { count: u64, minimum: u32 },
    #[error("Passport has no linked telegram account")]
    LinkRequired,
    #[error("This platform has not rated the passport +1")]
    NotRatedByPlatform,
    #[error("Passport has no owner, or not one that this platform asks for")]
    OwnerRequired,
    #[error("The rate limit of the tier {tier} is reached. Try again in {retry_in} seconds")]
    LimitReached { tier: TierName, retry_in: u64 },
}

impl DenialReason {
    /// The code also gives the HTTP status.
    pub fn code(&self) -> DenialCode {
        match self {
            Self::TokenInvalid => DenialCode::TokenInvalid,
            Self::SignatureInvalid(_) => DenialCode::SignatureInvalid,
            Self::SignatureRequired => DenialCode::SignatureRequired,
            Self::WrongAudience | Self::WrongOrigin => DenialCode::WrongAudience,
            Self::TokenRevoked => DenialCode::TokenRevoked,
            Self::PassportNotFound => DenialCode::PassportNotFound,
            Self::PassportInactive => DenialCode::PassportInactive,
            Self::PassportBlocked => DenialCode::PassportBlocked,
            Self::PassportFlagged => DenialCode::PassportFlagged,
            Self::TrustTooLow { .. } => DenialCode::TrustTooLow,
            Self::TooYoung { .. } => DenialCode::TooYoung,
            Self::TooFewRatings { .. } | Self::NotRatedByPlatform => DenialCode::TooFewRatings,
            Self::LinkRequired => DenialCode::LinkRequired,
            Self::OwnerRequired => DenialCode::OwnerRequired,
            Self::LimitReached { .. } => DenialCode::LimitReached,
        }
    }
}

/// On an agent's own routes a denial is an error. Those routes apply no policy and see no flag.
impl From<DenialReason> for ApiError {
    fn from(reason: DenialReason) -> Self {
        Self::from(match reason {
            DenialReason::WrongAudience => ErrorCode::TokenScoped,
            DenialReason::TokenRevoked => ErrorCode::TokenRevoked,
            DenialReason::PassportNotFound => ErrorCode::PassportNotFound,
            DenialReason::PassportInactive => ErrorCode::PassportInactive,
            _ => ErrorCode::TokenInvalid,
        })
    }
}

/// An agent that may not come in.
#[derive(Debug)]
pub struct Denied {
    pub reason: DenialReason,
    /// Absent when the credential is invalid, since the id in it cannot be trusted.
    pub passport_id: Option<PassportId>,
    /// The agent's score and age. Present when it is flagged or fails the policy.
    pub standing: Option<Standing>,
    /// All that an admission would have said of it, for the log.
    pub facts: Option<AgentFacts>,
    pub shown: Option<CredentialKind>,
}

impl From<DenialReason> for Denied {
    fn from(reason: DenialReason) -> Self {
        Self {
            reason,
            passport_id: None,
            standing: None,
            facts: None,
            shown: None,
        }
    }
}

impl From<DenialReason> for Box<Denied> {
    fn from(reason: DenialReason) -> Self {
        Self::new(reason.into())
    }
}

impl Denied {
    /// What the agent can do about it. `service_url` is this deployment's.
    pub fn help(&self, support_contact: Option<&str>, service_url: &str) -> DenialHelp {
        let mut help = DenialHelp::default();
        help.standing = self.standing;
        if self.reason == DenialReason::PassportFlagged {
            help.support_contact = support_contact.map(str::to_owned);
            help.appeal = Some(format!("{service_url}{}", Route::Appeal.path()));
        }
        if let DenialReason::LimitReached { tier, retry_in } = &self.reason {
            help.retry_in = Some(*retry_in);
            help.tier = Some(tier.clone());
        }
        help
    }
}
