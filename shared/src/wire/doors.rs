//! Policies, signed requests and forward auth.

use std::collections::BTreeMap;

use super::body::{Body, FromBody};
use super::field::Field;
use super::gate::{GateAnswer, GateOptions};
use crate::types::error::ApiError;
use crate::types::secrets::Token;
use crate::types::text::{Invalid, invalid};

const MOST_HEADERS: usize = 100;

growing_types! {
    /// What a platform asks of an agent.
    #[derive(Default)]
    pub struct Policy {
        /// What it asks of the passport.
        #[serde(flatten)]
        #[builder(default)]
        pub options: GateOptions,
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

    /// A question for the gate. It needs a token or a signed request.
    pub struct GateRequest {
        /// The token that the agent showed.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_token: Option<Token>,
        /// The request that the agent signed. If it names a passport, it decides, whatever token came with it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub signed_request: Option<SignedRequest>,
        /// It can only make the stored policy stricter, except that its `trusted_platforms` replaces the stored list.
        #[serde(flatten)]
        #[builder(default)]
        pub policy: Policy,
    }

    /// An HTTP request as the platform received it (RFC 9421).
    pub struct SignedRequest {
        /// Such as `GET`.
        #[builder(into)]
        pub method: String,
        /// The whole URL, with its query.
        #[builder(into)]
        pub url: String,
        /// At most 100: `Signature`, `Signature-Input`, `Signature-Agent`, and any that the signature covers.
        pub headers: BTreeMap<String, String>,
    }

    /// The body of forward auth's answer. A proxy reads only the status and the headers.
    pub struct ForwardAuthAnswer {
        /// What `verify` would say.
        #[serde(flatten)]
        pub answer: GateAnswer,
        /// With a 401: the URL of the guide to getting a credential.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub enrol: Option<String>,
    }
}

impl Policy {
    /// The fields' names beyond those of the options.
    pub const NAMES: &[&str] = &["require_audience", "require_signature"];

    /// `own` are the other fields that the object may have.
    fn from_body(body: &Body, own: &[&str]) -> Result<Self, ApiError> {
        Ok(Self {
            options: GateOptions::from_body(body, &[own, Self::NAMES].concat())?,
            require_audience: body.optional("require_audience")?.unwrap_or(false),
            require_signature: body.optional("require_signature")?.unwrap_or(false),
        })
    }

    /// This policy as a floor under `asked`: the stricter of each option, and `asked`'s trusted platforms if it has any.
    pub fn raised_by(&self, asked: &Self) -> Self {
        let floor = &self.options;
        let more = &asked.options;
        let linked = [&floor.require_linked, &more.require_linked];
        let options = GateOptions {
            min_trust: floor
                .min_trust
                .into_iter()
                .chain(more.min_trust)
                .reduce(f64::max),
            min_age_days: floor.min_age_days.max(more.min_age_days),
            min_positive_ratings: floor.min_positive_ratings.max(more.min_positive_ratings),
            require_linked: Some(linked.into_iter().flatten().flatten().copied().collect()),
            trusted_platforms: more
                .trusted_platforms
                .as_ref()
                .or(floor.trusted_platforms.as_ref())
                .cloned(),
        };
        Self {
            options,
            require_audience: self.require_audience || asked.require_audience,
            require_signature: self.require_signature || asked.require_signature,
        }
    }
}

impl Field for Policy {
    fn read(json: &str) -> Result<Self, Invalid> {
        let mut policy = Body::nested(json, |body| Self::from_body(body, &[]))?;
        // It is stored in a row that every door reads.
        if let Some(providers) = &mut policy.options.require_linked {
            providers.dedup();
        }
        Ok(policy)
    }
}

impl FromBody for GateRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        let request = Self {
            policy: Policy::from_body(body, &["api_key", "passport_token", "signed_request"])?,
            passport_token: body.optional("passport_token")?,
            signed_request: body.optional("signed_request")?,
        };
        if request.passport_token.is_none() && request.signed_request.is_none() {
            return Err(ApiError::field(
                "passport_token",
                "is required, unless there is a signed_request",
            ));
        }
        Ok(request)
    }
}

impl Field for SignedRequest {
    fn read(json: &str) -> Result<Self, Invalid> {
        Body::nested(json, |body| {
            body.refuse_all_but(&["method", "url", "headers"])?;
            let Headers(headers) = body.required("headers")?;
            Ok(Self {
                method: body.required("method")?,
                url: body.required("url")?,
                headers,
            })
        })
    }
}

/// Frameworks give a header that was sent twice as a list.
struct Headers(BTreeMap<String, String>);

impl Field for Headers {
    fn read(json: &str) -> Result<Self, Invalid> {
        #[derive(serde::Deserialize)]
        #[serde(untagged)]
        enum Values {
            One(String),
            Many(Vec<String>),
        }
        let given: BTreeMap<String, Values> =
            serde_json::from_str(json).or(invalid("must be an object of text values"))?;
        if given.len() > MOST_HEADERS {
            return invalid("must have at most 100 headers");
        }
        let joined = |(name, values)| match values {
            Values::One(value) => (name, value),
            Values::Many(values) => (name, values.join(", ")),
        };
        Ok(Self(given.into_iter().map(joined).collect()))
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
