//! The gate's checks, each alone, and the words of each denial.

use crate::compat::passport::Passport;
use crate::compat::wire::gate::{Admission, Decision, GateOptions, Refusal};
use crate::types::error::{ApiError, ErrorCode};
use crate::types::ids::{PassportId, PlatformId};
use crate::types::time::Timestamp;
use crate::types::trust::{Tally, Trust};
use crate::wire::Is;
use crate::wire::denial::DenialCode;
use crate::wire::policy::Provider;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Denial {
    TokenInvalid,
    WrongAudience,
    TokenRevoked,
    PassportNotFound,
    PassportInactive,
    PassportFlagged,
    TrustTooLow { score: Trust, minimum: f64 },
    TooYoung { days: u64, minimum: u32 },
    TooFewRatings { count: u64, minimum: u32 },
    LinkRequired,
}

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

pub fn check_standing(passport: Option<&Passport>) -> Result<&Passport, Denial> {
    let passport = passport.ok_or(Denial::PassportNotFound)?;
    if passport.active {
        Ok(passport)
    } else {
        Err(Denial::PassportInactive)
    }
}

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

pub fn admit(
    (id, passport): (&PassportId, Option<&Passport>),
    trusted: Option<Tally>,
    caller: &PlatformId,
    options: &GateOptions,
    now: Timestamp,
) -> Result<Admission, Denial> {
    let passport = check_standing(passport)?;
    let ratings = trusted.unwrap_or(passport.tally());
    check_merit(passport, ratings, options, now)?;
    let trust_breakdown = passport.breakdown(ratings);
    Ok(Admission {
        allowed: Is,
        passport_id: id.clone(),
        trust_score: trust_breakdown.score(),
        age_days: passport.age_days(now),
        challenge_count: passport.solves,
        platform_id: caller.clone(),
        linked_accounts: passport.linked_accounts(),
        trust_breakdown,
    })
}

impl Decision {
    #[doc(hidden)]
    pub fn on(passport: &PassportId, verdict: Result<Admission, Denial>) -> Self {
        verdict.map_or_else(
            |denial| Self::Denied(denial.refusal(Some(passport.clone()))),
            Self::Allowed,
        )
    }
}
