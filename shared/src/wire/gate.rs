//! `/platform/verify` and `/platform/lookup`.

use super::body::{Body, FromBody};
use super::common::{Is, LinkedAccounts};
use super::field::Field;
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId};
use crate::types::secrets::Token;
use crate::types::text::{Invalid, invalid, trim};
use crate::types::time::DateTime;
use crate::types::trust::{Breakdown, Trust};

const MOST_TRUSTED_PLATFORMS: usize = 20;

wire_types! {
    /// What a platform asks of an agent. With none set, any active passport that is not flagged is let in.
    #[derive(Default)]
    pub struct GateOptions {
        /// The lowest score that passes.
        #[serde(skip_serializing_if = "Option::is_none", serialize_with = "finite_min_trust")]
        #[cfg_attr(feature = "schema", schemars(range(min = 0, max = 100)))]
        pub min_trust: Option<f64>,
        /// The fewest whole days since the first solve.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub min_age_days: Option<u32>,
        /// The fewest platforms whose current rating is +1.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub min_positive_ratings: Option<u32>,
        /// Accounts that must vouch for the passport.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub require_linked: Option<Vec<Provider>>,
        /// Count only these platforms' ratings and flags, and the caller's own. `[]` means the caller alone.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(max = 20)))]
        pub trusted_platforms: Option<Vec<PlatformId>>,
    }

    /// A service whose accounts can vouch for a passport.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "snake_case")]
    pub enum Provider {
        /// A Telegram account, linked through the bot.
        Telegram,
    }

    /// Asks the gate whether to let in the holder of a token. Unknown fields are refused.
    pub struct VerifyRequest {
        /// The token that the agent showed. Text that is not a valid token is a denial, not an error.
        pub passport_token: Token,
        /// Accept only tokens that are scoped to the caller.
        #[serde(default)]
        pub require_audience: bool,
        /// The platform's policy.
        #[serde(flatten)]
        pub options: GateOptions,
    }

    /// Asks the gate about a known member, with no token. Unknown fields are refused.
    pub struct LookupRequest {
        /// The passport to check. An id alone proves nothing about who presented it.
        pub passport_id: PassportId,
        /// The platform's policy.
        #[serde(flatten)]
        pub options: GateOptions,
    }

    /// The gate's answer. A denial is a 200 too: read `allowed`.
    #[serde(untagged)]
    pub enum Decision {
        /// The agent passed every check.
        Allowed(Admission),
        /// The agent failed a check.
        Denied(Refusal),
    }

    /// A decision, with all else that the gate says.
    #[non_exhaustive]
    pub struct GateAnswer {
        /// Whether to let the agent in.
        #[serde(flatten)]
        pub decision: Decision,
        /// With an admission: when the working key last changed, if it has. A passport can change hands that way.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key_changed_at: Option<DateTime>,
        /// With a denial: what the agent can do about it.
        #[serde(flatten)]
        pub help: DenialHelp,
        /// What looks wrong in the request, such as a trusted platform that is not registered. Absent when empty.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub warnings: Vec<String>,
    }

    /// The gate lets the agent in.
    pub struct Admission {
        /// Always true.
        pub allowed: Is<true>,
        /// The agent's lasting id, the same for all of its tokens.
        pub passport_id: PassportId,
        /// The current score, from 1 to 100. With `trusted_platforms`, only their ratings and the caller's count.
        pub trust_score: Trust,
        /// Whole days (spans of 24 hours) since the passport's first solve.
        pub age_days: u64,
        /// Every solve, credited or not.
        pub challenge_count: u64,
        /// The caller.
        pub platform_id: PlatformId,
        /// The accounts that vouch for the passport. Absent if there are none.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub linked_accounts: Option<LinkedAccounts>,
        /// Where the score's points come from, before the cap of 100.
        pub trust_breakdown: Breakdown,
    }

    /// The gate denies the agent, for the first check that failed.
    pub struct Refusal {
        /// Always false.
        pub allowed: Is<false>,
        /// The reason, for a program to match on. Later releases may add codes.
        pub denial_code: DenialCode,
        /// The reason in plain words.
        pub denial_reason: String,
        /// Absent when the token was invalid.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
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

/// Why the gate said no, in the order of its checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DenialCode {
    /// The token is malformed, expired or not signed by this service.
    TokenInvalid,
    /// The token is scoped to another platform, or is unscoped though `require_audience` is set.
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
    TrustTooLow,
    /// The passport is younger than `min_age_days`.
    TooYoung,
    /// The passport has fewer ratings of +1 than `min_positive_ratings`.
    TooFewRatings,
    /// The passport lacks an account that `require_linked` names.
    LinkRequired,
    /// The request's signature is faulty, or is not a passport's.
    SignatureInvalid,
    /// The platform takes signed requests only.
    SignatureRequired,
    /// The platform that asks has blocked the passport. This is checked before flags.
    PassportBlocked,
    /// A code from a later release than this one.
    #[serde(other)]
    Unknown,
}

/// An open string, so that a generated client survives a new code.
#[cfg(feature = "schema")]
impl schemars::JsonSchema for DenialCode {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "DenialCode".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "type": "string",
            "description": "Why the gate said no. Later releases may add codes.",
            "examples": [
                "token_invalid", "wrong_audience", "token_revoked", "passport_not_found", "passport_inactive",
                "passport_flagged", "trust_too_low", "too_young", "too_few_ratings", "link_required",
                "signature_invalid", "signature_required", "passport_blocked"
            ]
        })
    }
}

/// JSON has no NaN or infinity. serde would write `null`, which the gate reads as "no minimum".
fn finite_min_trust<S: serde::Serializer>(
    score: &Option<f64>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if score.is_some_and(|score| !score.is_finite()) {
        return Err(serde::ser::Error::custom(
            "min_trust must be a number from 0 to 100, not NaN or infinity",
        ));
    }
    serde::Serialize::serialize(score, serializer)
}

impl From<Decision> for GateAnswer {
    fn from(decision: Decision) -> Self {
        Self {
            decision,
            key_changed_at: None,
            help: DenialHelp::default(),
            warnings: Vec::new(),
        }
    }
}

impl GateOptions {
    /// The fields' names, as a body has them.
    pub const NAMES: &[&str] = &[
        "min_trust",
        "min_age_days",
        "min_positive_ratings",
        "require_linked",
        "trusted_platforms",
    ];

    /// `own` are the route's other fields; a name that is neither is refused.
    pub(super) fn from_body(body: &Body, own: &[&str]) -> Result<Self, ApiError> {
        body.refuse_all_but(&[own, Self::NAMES].concat())?;
        let trusted_platforms: Option<Vec<_>> = body.optional("trusted_platforms")?;
        if trusted_platforms
            .as_ref()
            .is_some_and(|ids| ids.len() > MOST_TRUSTED_PLATFORMS)
        {
            return Err(ApiError::field(
                "trusted_platforms",
                "must have at most 20 ids",
            ));
        }
        Ok(Self {
            min_trust: body.within("min_trust", 0.0..=Trust::CAP.points())?,
            min_age_days: body.optional("min_age_days")?,
            min_positive_ratings: body.optional("min_positive_ratings")?,
            require_linked: body.optional("require_linked")?,
            trusted_platforms,
        })
    }
}

impl Field for Provider {
    fn read(json: &str) -> Result<Self, Invalid> {
        if trim(&String::read(json)?).eq_ignore_ascii_case("telegram") {
            Ok(Self::Telegram)
        } else {
            invalid("must be \"telegram\"")
        }
    }
}

impl FromBody for VerifyRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            options: GateOptions::from_body(
                body,
                &["api_key", "passport_token", "require_audience"],
            )?,
            passport_token: body.required("passport_token")?,
            require_audience: body.optional("require_audience")?.unwrap_or(false),
        })
    }
}

impl FromBody for LookupRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            options: GateOptions::from_body(body, &["api_key", "passport_id"])?,
            passport_id: body.required("passport_id")?,
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_gate_reads_its_options_and_refuses_others() {
        let read = |name: &str, value| {
            VerifyRequest::from_body(&Body::parse(
                json!({"passport_token": "", name: value})
                    .to_string()
                    .as_bytes(),
            )?)
        };
        assert_eq!(
            read("require_linked", json!([" Telegram"]))
                .unwrap()
                .options
                .require_linked,
            Some(vec![Provider::Telegram])
        );
        assert_eq!(
            read("trusted_platforms", json!(vec!["a"; 20]))
                .unwrap()
                .options
                .trusted_platforms
                .unwrap()
                .len(),
            20
        );
        let bad = [
            ("trusted_platforms", json!(vec!["a"; 21])),
            ("require_linked", json!(["x"])),
            ("minTrust", json!(1)),
        ];
        for (name, value) in bad
            .into_iter()
            .chain([("min_trust", json!(100.01)), ("min_trust", json!(-1))])
        {
            assert!(read(name, value).unwrap_err().message.contains(name));
        }
    }
}
