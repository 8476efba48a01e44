//! The codes with which the gate denies an agent, and the help that comes with them.

use super::tiers::TierName;
use crate::types::trust::{Breakdown, Trust};

macro_rules! denial_codes {
    ($(#[doc = $meaning:literal] $variant:ident $text:literal $status:literal;)*) => {
        /// Why the gate said no. Later releases may add codes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum DenialCode {
            $(#[doc = $meaning] #[serde(rename = $text)] $variant,)*
            /// A code from a later release than this one.
            #[serde(other, rename = "unknown")]
            Unknown,
        }

        impl DenialCode {
            /// Every code that this release knows, without `Unknown`.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            const fn row(self) -> (&'static str, u16, &'static str) {
                match self {
                    $(Self::$variant => ($text, $status, $meaning.trim_ascii()),)*
                    Self::Unknown => ("unknown", 403, "A code from a later release."),
                }
            }
        }
    };
}

denial_codes! {
    /// The token is malformed, expired or not signed by this service.
    TokenInvalid "token_invalid" 401;
    /// The token is scoped to another platform, or is unscoped though `require_audience` is set.
    WrongAudience "wrong_audience" 401;
    /// The token, its parent or all of the passport's tokens were revoked.
    TokenRevoked "token_revoked" 401;
    /// No passport has this id.
    PassportNotFound "passport_not_found" 403;
    /// The operator has deactivated the passport, or its owner has paused it.
    PassportInactive "passport_inactive" 403;
    /// A platform whose ratings count has rated the passport -1.
    PassportFlagged "passport_flagged" 403;
    /// The score is below `min_trust`.
    TrustTooLow "trust_too_low" 403;
    /// The passport is younger than `min_age_days`.
    TooYoung "too_young" 403;
    /// The passport has fewer ratings of +1 than `min_positive_ratings`, or lacks the one that `rated_by_us` asks for.
    TooFewRatings "too_few_ratings" 403;
    /// The passport lacks an account that `require_linked` names.
    LinkRequired "link_required" 403;
    /// The request's signature is faulty, or is not a passport's.
    SignatureInvalid "signature_invalid" 401;
    /// The platform takes signed requests only.
    SignatureRequired "signature_required" 401;
    /// The platform that asks has blocked the passport or its owner. This is checked before flags.
    PassportBlocked "passport_blocked" 403;
    /// The agent's tier has a rate limit, and its window is full. Try again after `retry_in` seconds.
    LimitReached "limit_reached" 429;
    /// The passport has no owner, or not one that the tier asks for.
    OwnerRequired "owner_required" 403;
}

impl DenialCode {
    /// The code as an answer spells it, such as `token_invalid`.
    pub const fn as_str(self) -> &'static str {
        self.row().0
    }

    /// What an app answers the agent: 401 if a new credential would help, 429 if waiting would, and otherwise 403.
    pub const fn status(self) -> u16 {
        self.row().1
    }

    /// The cause, in a sentence.
    pub const fn meaning(self) -> &'static str {
        self.row().2
    }
}

/// An open string, so that a generated client survives a new code.
#[cfg(feature = "schema")]
impl schemars::JsonSchema for DenialCode {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "DenialCode".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let describe = |code: &Self| serde_json::json!({ "code": code, "status": code.status(), "meaning": code.meaning() });
        let codes: Vec<_> = Self::ALL.iter().map(describe).collect();
        schemars::json_schema!({
            "type": "string",
            "description": "Why the gate said no. Later releases may add codes.",
            "examples": Self::ALL,
            "x-codes": codes,
        })
    }
}

growing_types! {
    /// What a denial adds for the agent's sake.
    #[derive(Default)]
    pub struct DenialHelp {
        /// With a denial for a flag or for falling short.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub standing: Option<Standing>,
        /// With `passport_flagged`: the operator's contact, if one is set.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub support_contact: Option<String>,
        /// With `passport_flagged`: the URL of the route that takes an appeal.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub appeal: Option<String>,
        /// With `limit_reached`: the seconds until the window ends.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub retry_in: Option<u64>,
        /// With `limit_reached`: the tier whose limit it is.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub tier: Option<TierName>,
    }


    /// A denied agent's live figures. They are nested, so that a caller who looks for a score finds none in a denial.
    #[derive(Copy)]
    pub struct Standing {
        /// From the ratings that the caller believes.
        pub trust_score: Trust,
        /// Whole days since the first solve.
        pub age_days: u64,
        /// Where the points come from.
        pub trust_breakdown: Breakdown,
    }
}
