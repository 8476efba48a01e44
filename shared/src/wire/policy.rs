//! What a platform asks of an agent. A new option goes here, and its check in the service's `domain/decision.rs`.

use super::read::body::Body;
use super::read::field::Field;
use crate::types::error::ApiError;
use crate::types::ids::PlatformId;
use crate::types::text::{Invalid, invalid, trim};
use crate::types::trust::Trust;

const MOST_TRUSTED_PLATFORMS: usize = 20;

growing_types! {
    /// What a platform asks of an agent. With no option set, any active passport that is not flagged is let in.
    #[derive(Default)]
    pub struct Policy {
        /// The lowest score that passes.
        #[serde(skip_serializing_if = "Option::is_none", serialize_with = "finite")]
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
        /// Accept only signatures, and tokens that are scoped to this platform.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[cfg_attr(feature = "schema", schemars(extend("default" = false)))]
        #[builder(default)]
        pub require_audience: bool,
        /// Accept only signed requests, and no token.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[cfg_attr(feature = "schema", schemars(extend("default" = false)))]
        #[builder(default)]
        pub require_signature: bool,
    }
}

wire_types! {
    /// A service whose accounts can vouch for a passport.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "snake_case")]
    pub enum Provider {
        /// A Telegram account, linked through the bot.
        Telegram,
    }

}

impl Policy {
    /// The options' names.
    pub const OPTIONS: &[&str] = &[
        "min_trust",
        "min_age_days",
        "min_positive_ratings",
        "require_linked",
        "trusted_platforms",
        "require_audience",
        "require_signature",
    ];
    /// The options about the credential. `lookup` sees none, and so does not take them.
    pub const CREDENTIAL_OPTIONS: &[&str] = &["require_audience", "require_signature"];

    /// `others` are the fields that the object may have beside the options.
    pub(crate) fn from_body(body: &Body, others: &[&str]) -> Result<Self, ApiError> {
        body.refuse_all_but(&[others, Self::OPTIONS].concat())?;
        Ok(Self {
            trusted_platforms: body.list("trusted_platforms", MOST_TRUSTED_PLATFORMS, "ids")?,
            min_trust: body.within("min_trust", 0.0..=Trust::CAP.points())?,
            min_age_days: body.optional("min_age_days")?,
            min_positive_ratings: body.optional("min_positive_ratings")?,
            require_linked: body.optional("require_linked")?,
            require_audience: body.optional("require_audience")?.unwrap_or(false),
            require_signature: body.optional("require_signature")?.unwrap_or(false),
        })
    }

    /// This policy as a floor under `asked`: the stricter of each option, and `asked`'s trusted platforms if it has any.
    pub fn raised_by(&self, asked: &Self) -> Self {
        let linked = self.require_linked.iter().chain(&asked.require_linked);
        let trusted = asked.trusted_platforms.as_ref();
        Self {
            min_trust: self
                .min_trust
                .into_iter()
                .chain(asked.min_trust)
                .reduce(f64::max),
            min_age_days: self.min_age_days.max(asked.min_age_days),
            min_positive_ratings: self.min_positive_ratings.max(asked.min_positive_ratings),
            require_linked: Some(linked.flatten().copied().collect()),
            trusted_platforms: trusted.or(self.trusted_platforms.as_ref()).cloned(),
            require_audience: self.require_audience || asked.require_audience,
            require_signature: self.require_signature || asked.require_signature,
        }
    }
}

impl Field for Policy {
    fn read(json: &str) -> Result<Self, Invalid> {
        let mut policy = Body::nested(json, |body| Self::from_body(body, &[]))?;
        // It is stored in a row that every door reads.
        if let Some(providers) = &mut policy.require_linked {
            providers.dedup();
        }
        Ok(policy)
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

/// JSON has no NaN or infinity. serde would write `null`, which the gate reads as "no minimum".
pub(crate) fn finite<S: serde::Serializer>(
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

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn policy(json: Value) -> Policy {
        Policy::read(&json.to_string()).unwrap()
    }

    #[test]
    fn a_request_can_raise_a_stored_policy_and_never_lower_it() {
        let strict = policy(json!({
            "min_trust": 5, "min_age_days": 7, "min_positive_ratings": 2, "require_linked": ["telegram", "telegram"],
            "require_audience": true, "require_signature": true,
        }));
        let loose = policy(
            json!({ "min_trust": 1, "min_age_days": 0, "require_linked": [], "require_audience": false }),
        );
        assert_eq!(strict.raised_by(&loose), strict);
        assert_eq!(loose.raised_by(&strict), strict);
        assert_eq!(loose.raised_by(&loose), loose);
        assert_eq!(strict.require_linked.unwrap().len(), 1);
    }

    #[test]
    fn a_requests_trusted_platforms_replace_the_stored_ones() {
        let stored = policy(json!({ "trusted_platforms": ["shop"] }));
        let trusted = |asked| json!(stored.raised_by(&policy(asked)).trusted_platforms);
        assert_eq!(trusted(json!({})), json!(["shop"]));
        assert_eq!(trusted(json!({ "trusted_platforms": [] })), json!([]));
    }
}
