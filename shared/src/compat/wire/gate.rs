//! `/platform/verify` and `/platform/lookup`.

use super::convert::convert;
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId};
use crate::types::secrets::Token;
use crate::types::time::DateTime;
use crate::types::trust::{Breakdown, Trust};
use crate::wire::common::{Is, LinkedAccounts};
use crate::wire::policy::Policy;
use crate::wire::read::body::{Body, FromBody};
use crate::wire::verify;

pub use crate::wire::denial::{
    DenialCode, DenialHelp, DenialHelpBuilder, Standing, StandingBuilder,
};
pub use crate::wire::policy::Provider;

wire_types! {
    #[derive(Default)]
    pub struct GateOptions {
        #[serde(skip_serializing_if = "Option::is_none", serialize_with = "crate::wire::policy::finite")]
        #[cfg_attr(feature = "schema", schemars(range(min = 0, max = 100)))]
        pub min_trust: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub min_age_days: Option<u32>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub min_positive_ratings: Option<u32>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub require_linked: Option<Vec<Provider>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(max = 20)))]
        pub trusted_platforms: Option<Vec<PlatformId>>,
    }

    pub struct VerifyRequest {
        pub passport_token: Token,
        #[serde(default)]
        pub require_audience: bool,
        #[serde(flatten)]
        pub options: GateOptions,
    }

    pub struct LookupRequest {
        pub passport_id: PassportId,
        #[serde(flatten)]
        pub options: GateOptions,
    }

    #[serde(untagged)]
    pub enum Decision {
        Allowed(Admission),
        Denied(Refusal),
    }

    #[non_exhaustive]
    pub struct GateAnswer {
        #[serde(flatten)]
        pub decision: Decision,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key_changed_at: Option<DateTime>,
        #[serde(flatten)]
        pub help: DenialHelp,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub warnings: Vec<String>,
    }

    pub struct Admission {
        pub allowed: Is<true>,
        pub passport_id: PassportId,
        pub trust_score: Trust,
        pub age_days: u64,
        pub challenge_count: u64,
        pub platform_id: PlatformId,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub linked_accounts: Option<LinkedAccounts>,
        pub trust_breakdown: Breakdown,
    }

    pub struct Refusal {
        pub allowed: Is<false>,
        pub denial_code: DenialCode,
        pub denial_reason: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
    }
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
    pub const NAMES: &[&str] = &[
        "min_trust",
        "min_age_days",
        "min_positive_ratings",
        "require_linked",
        "trusted_platforms",
    ];
}

impl FromBody for VerifyRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        let own = ["api_key", "passport_token", "require_audience"];
        body.refuse_all_but(&[&own[..], GateOptions::NAMES].concat())?;
        let policy = Policy::from_body(body, &own)?;
        Ok(Self {
            passport_token: body.required("passport_token")?,
            require_audience: policy.require_audience,
            options: convert(policy)?,
        })
    }
}

impl FromBody for LookupRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        convert(verify::LookupRequest::from_body(body)?)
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
