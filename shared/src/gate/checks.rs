//! The gate's checks, each alone, and the words of each denial.

use crate::passport::Passport;
use crate::types::error::{ApiError, ErrorCode};
use crate::types::ids::{PassportId, PlatformId};
use crate::types::time::Timestamp;
use crate::types::trust::{Tally, Trust};
use crate::wire::Is;
use crate::wire::gate::{DenialCode, GateOptions, Provider, Refusal};

/// Why the gate says no, with the numbers that its message needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Denial {
    /// The token is malformed, expired or not signed by this service.
    TokenInvalid,
    /// The token is scoped to another platform, or is unscoped where a scope is required.
    WrongAudience,
    /// The token, its parent or all of the passport's tokens were revoked.
    TokenRevoked,
    /// No passport has this id.
    PassportNotFound,
    /// The operator has deactivated the passport.
    PassportInactive,
    /// A platform whose ratings count has rated the passport -1.
    PassportFlagged,
    /// The score is below `min_trust`.
    TrustTooLow {
        /// The score, from the ratings that the caller believes.
        score: Trust,
        /// The policy's minimum, in points.
        minimum: f64,
    },
    /// The passport is younger than `min_age_days`.
    TooYoung {
        /// Whole days since the first solve.
        days: u64,
        /// The policy's minimum, in days.
        minimum: u32,
    },
    /// The passport has fewer ratings of +1 than `min_positive_ratings`.
    TooFewRatings {
        /// The positive ratings that the caller believes.
        count: u64,
        /// The policy's minimum.
        minimum: u32,
    },
    /// The passport lacks an account that `require_linked` names.
    LinkRequired,
}

/// A token scoped to a platform is good there only; an unscoped one is good wherever a scope is not required.
pub fn check_audience(
    audience: Option<&PlatformId>,
    caller: &PlatformId,
    required: bool,
) -> Result<(), Denial> {
    if audience.map_or(!required, |audience| audience == caller) {
        Ok(())
    } else {
        Err(Denial::WrongAudience)
    }
}

/// `revoked` says whether the token or its parent was revoked by id. Its `epoch` says whether the agent revoked all.
pub fn check_revocation(
    revoked: bool,
    epoch: u64,
    passport: Option<&Passport>,
) -> Result<(), Denial> {
    if revoked || passport.is_some_and(|passport| epoch < passport.epoch) {
        Err(Denial::TokenRevoked)
    } else {
        Ok(())
    }
}

/// The passport, if it exists and is active.
pub fn check_standing(passport: Option<&Passport>) -> Result<&Passport, Denial> {
    let passport = passport.ok_or(Denial::PassportNotFound)?;
    if passport.active {
        Ok(passport)
    } else {
        Err(Denial::PassportInactive)
    }
}

/// `ratings` are those that the caller believes: everyone's, or its trusted platforms'.
pub fn check_merit(
    passport: &Passport,
    ratings: Tally,
    options: &GateOptions,
    now: Timestamp,
) -> Result<(), Denial> {
    if ratings.abuse_flags() > 0 {
        return Err(Denial::PassportFlagged);
    }
    let score = passport.breakdown(ratings).score();
    let days = passport.age_days(now);
    let count = ratings.positive_ratings();
    if let Some(minimum) = options
        .min_trust
        .filter(|&minimum| score.points() < minimum)
    {
        return Err(Denial::TrustTooLow { score, minimum });
    }
    if let Some(minimum) = options
        .min_age_days
        .filter(|&minimum| days < minimum.into())
    {
        return Err(Denial::TooYoung { days, minimum });
    }
    if let Some(minimum) = options
        .min_positive_ratings
        .filter(|&minimum| count < minimum.into())
    {
        return Err(Denial::TooFewRatings { count, minimum });
    }
    if options
        .require_linked
        .iter()
        .flatten()
        .any(|Provider::Telegram| passport.telegram.is_none())
    {
        return Err(Denial::LinkRequired);
    }
    Ok(())
}

impl Denial {
    /// The answer's `denial_code` and `denial_reason`.
    pub fn explain(self) -> (DenialCode, String) {
        use DenialCode as Code;
        match self {
            Self::TokenInvalid => (Code::TokenInvalid, "Token is invalid or expired".into()),
            Self::WrongAudience => (
                Code::WrongAudience,
                "Token is not scoped to this platform".into(),
            ),
            Self::TokenRevoked => (Code::TokenRevoked, "Token has been revoked".into()),
            Self::PassportNotFound => (Code::PassportNotFound, "Passport not found".into()),
            Self::PassportInactive => (Code::PassportInactive, "Passport is inactive".into()),
            Self::PassportFlagged => (
                Code::PassportFlagged,
                "Passport is flagged for abuse".into(),
            ),
            Self::TrustTooLow { score, minimum } => (
                Code::TrustTooLow,
                format!("Trust score {score} is below required minimum {minimum}"),
            ),
            Self::TooYoung { days, minimum } => (
                Code::TooYoung,
                format!("Passport age {days} days is below required minimum {minimum}"),
            ),
            Self::TooFewRatings { count, minimum } => (
                Code::TooFewRatings,
                format!("Positive rating count {count} is below required minimum {minimum}"),
            ),
            Self::LinkRequired => (
                Code::LinkRequired,
                "Passport has no linked telegram account".into(),
            ),
        }
    }

    /// The gate's answer for this denial. Give no `passport_id` when the token was invalid.
    pub fn refusal(self, passport_id: Option<PassportId>) -> Refusal {
        let (denial_code, denial_reason) = self.explain();
        Refusal {
            allowed: Is,
            denial_code,
            denial_reason,
            passport_id,
        }
    }
}

/// On an agent's own routes a denial is an error. Those routes check the token and the standing, never the merit.
impl From<Denial> for ApiError {
    fn from(denial: Denial) -> Self {
        Self::from(match denial {
            Denial::WrongAudience => ErrorCode::TokenScoped,
            Denial::TokenRevoked => ErrorCode::TokenRevoked,
            Denial::PassportNotFound => ErrorCode::PassportNotFound,
            Denial::PassportInactive => ErrorCode::PassportInactive,
            _ => ErrorCode::TokenInvalid,
        })
    }
}
