//! Policies, signed requests and forward auth.

use super::convert::convert;
use super::gate::{GateAnswer, GateOptions};
use crate::types::error::ApiError;
use crate::types::secrets::Token;
use crate::types::text::Invalid;
use crate::wire::read::body::{Body, FromBody};
use crate::wire::read::field::Field;
use crate::wire::{policy, verify};

pub use crate::wire::verify::{SignedRequest, SignedRequestBuilder};

growing_types! {
    #[derive(Default)]
    pub struct Policy {
        #[serde(flatten)]
        #[builder(default)]
        pub options: GateOptions,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[cfg_attr(feature = "schema", schemars(extend("default" = false)))]
        #[builder(default)]
        pub require_audience: bool,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[cfg_attr(feature = "schema", schemars(extend("default" = false)))]
        #[builder(default)]
        pub require_signature: bool,
    }

    pub struct GateRequest {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_token: Option<Token>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub signed_request: Option<SignedRequest>,
        #[serde(flatten)]
        #[builder(default)]
        pub policy: Policy,
    }

    pub struct ForwardAuthAnswer {
        #[serde(flatten)]
        pub answer: GateAnswer,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub enrol: Option<String>,
    }
}

impl Policy {
    pub const NAMES: &[&str] = &["require_audience", "require_signature"];

    pub fn raised_by(&self, asked: &Self) -> Self {
        let (floor, more) = (self.clone().into(), asked.clone().into());
        policy::Policy::raised_by(&floor, &more).into()
    }
}

impl From<Policy> for policy::Policy {
    fn from(
        Policy {
            options,
            require_audience,
            require_signature,
        }: Policy,
    ) -> Self {
        Self::builder()
            .maybe_min_trust(options.min_trust)
            .maybe_min_age_days(options.min_age_days)
            .maybe_min_positive_ratings(options.min_positive_ratings)
            .maybe_require_linked(options.require_linked)
            .maybe_trusted_platforms(options.trusted_platforms)
            .require_audience(require_audience)
            .require_signature(require_signature)
            .build()
    }
}

impl From<policy::Policy> for Policy {
    fn from(flat: policy::Policy) -> Self {
        let policy::Policy {
            min_trust,
            min_age_days,
            min_positive_ratings,
            require_linked,
            trusted_platforms,
            require_audience,
            require_signature,
            ..
        } = flat;
        let options = GateOptions {
            min_trust,
            min_age_days,
            min_positive_ratings,
            require_linked,
            trusted_platforms,
        };
        Self {
            options,
            require_audience,
            require_signature,
        }
    }
}

impl Field for Policy {
    fn read(json: &str) -> Result<Self, Invalid> {
        policy::Policy::read(json).map(Self::from)
    }
}

impl FromBody for GateRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        convert(verify::VerifyRequest::from_body(body)?)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::samples::request;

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
        assert_eq!(strict.options.require_linked.unwrap().len(), 1);
    }

    #[test]
    fn a_requests_trusted_platforms_replace_the_stored_ones() {
        let stored = policy(json!({ "trusted_platforms": ["shop"] }));
        let trusted = |asked| json!(stored.raised_by(&policy(asked)).options.trusted_platforms);
        assert_eq!(trusted(json!({})), json!(["shop"]));
        assert_eq!(trusted(json!({ "trusted_platforms": [] })), json!([]));
    }

    #[test]
    fn the_gate_needs_a_token_or_a_request_with_at_most_100_headers() {
        let signed = |headers: Value| {
            request::<GateRequest>(
                json!({ "signed_request": { "method": "GET", "url": "https://a.example", "headers": headers } }),
            )
        };
        let many = |count: usize| (0..count).map(|number| (number.to_string(), "")).collect();
        assert_eq!(
            signed(json!({ "a": ["1", "2"] }))
                .unwrap()
                .signed_request
                .unwrap()
                .headers["a"],
            "1, 2"
        );
        assert!(signed(many(100)).is_ok());
        assert_eq!(
            signed(many(101)).unwrap_err(),
            "signed_request is wrong: headers must have at most 100 headers."
        );
        assert!(request::<GateRequest>(json!({ "passport_token": "a" })).is_ok());
        assert!(
            request::<GateRequest>(json!({}))
                .unwrap_err()
                .starts_with("passport_token is required")
        );
    }
}
