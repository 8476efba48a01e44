//! Released items that newer ones replace. They work as they did, at their old paths, and are hidden from the docs.

#![expect(missing_docs, reason = "hidden from the docs")]

use crate::api;
use crate::gate::checks::{Denial, check_merit, check_standing};
use crate::passport::Passport;
use crate::types::ids::{PassportId, PlatformId};
use crate::types::time::Timestamp;
use crate::types::trust::Tally;
use crate::wire::Is;
use crate::wire::gate::{Admission, Decision, GateOptions};

macro_rules! first_routes {
    ($($name:ident)*) => {
        /// The routes of the first release. Programs match it whole, so it cannot grow: [`api::Route`] has them all.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Route {
            $($name,)*
        }

        impl Route {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            const fn current(self) -> api::Route {
                match self {
                    $(Self::$name => api::Route::$name,)*
                }
            }
        }
    };
}

first_routes! {
    RequestOtp VerifyOtp Verify Lookup Attest Attestations Revoke RotateKey
    Challenge Solve VerifyToken Heartbeat ScopeToken RevokeTokens TelegramConnect TelegramVerify
    TelegramWebhook Jwks Health OpenApi Skill
}

impl Route {
    pub const fn method(self) -> &'static str {
        self.current().method()
    }

    pub const fn path(self) -> &'static str {
        self.current().path()
    }

    pub const fn binary(self) -> &'static str {
        self.current().binary()
    }

    pub const fn status(self) -> u16 {
        self.current().status()
    }

    pub fn at(path: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|route| route.path() == path)
    }
}

/// Everything that the gate asks of a passport, whether a token or an id named it. `trusted` is the tally of the
/// caller's trusted platforms, if it named any.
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

/// As [`api::operations::Heartbeat`], with the answer that has no `abuse_flags`.
#[derive(Debug)]
pub struct Heartbeat;

impl api::Operation for Heartbeat {
    const ROUTE: api::Route = api::Route::Heartbeat;
    type Caller = api::callers::Holder;
    type Request = crate::wire::agent::TokenRequest;
    type Answer = crate::wire::agent::Heartbeat;
}
