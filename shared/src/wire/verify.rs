//! The gate's questions and answers, at `verify`, `lookup`, forward auth, introspection and `verify-token`.

use std::collections::BTreeMap;

use super::common::{Is, LinkedAccounts};
use super::denial::{DenialCode, DenialHelp, Standing};
use super::key_changes::GuardianKind;
use super::oauth::InactiveToken;
use super::owners::Owner;
use super::policy::Policy;
use super::read::body::{Body, FromBody};
use super::read::field::Field;
use super::tiers::{LimitLeft, TierName};
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId};
use crate::types::owner::AgentName;
use crate::types::secrets::Token;
use crate::types::telegram_handle::Handle;
use crate::types::text::{Invalid, invalid};
use crate::types::time::DateTime;
use crate::types::trust::{Breakdown, Trust};

const MOST_HEADERS: usize = 100;

growing_types! {
    /// A question for the gate. It needs a token or a signed request. Unknown fields are refused.
    pub struct VerifyRequest {
        /// The token that the agent showed. Text that is not a valid token is a denial, not an error.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_token: Option<Token>,
        /// The request that the agent signed. If it names a passport, it decides, whatever token came with it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub signed_request: Option<SignedRequest>,
        /// The method of the agent's request, for a tier that counts only writes. With none, the call counts.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[builder(into)]
        pub method: Option<String>,
        /// It can only make the stored policy stricter, except that its `trusted_platforms` replaces the stored list.
        #[serde(flatten)]
        #[builder(default)]
        pub policy: Policy,
    }

    /// Asks the gate about a known member, with no credential. Unknown fields are refused.
    #[cfg_attr(feature = "schema", schemars(transform = without_credential_options))]
    pub struct LookupRequest {
        /// The passport to check. An id alone proves nothing about who presented it.
        pub passport_id: PassportId,
        /// As for `verify`, less the options about the credential.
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


    /// What every door tells of an agent that it lets in.
    pub struct AgentFacts {
        /// The agent's lasting id, the same for all of its tokens.
        pub passport_id: PassportId,
        /// The current score, from 1 to 100. With `trusted_platforms`, only their ratings and the caller's count.
        pub trust_score: Trust,
        /// Whole days (spans of 24 hours) since the passport's first solve.
        pub age_days: u64,
        /// Where the score's points come from, before the cap of 100.
        pub trust_breakdown: Breakdown,
        /// The accounts that vouch for the passport. Absent if there are none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub linked_accounts: Option<LinkedAccounts>,
        /// When the working key last changed, if it has. A passport can change hands that way.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key_changed_at: Option<DateTime>,
        /// Who answers for the agent, while that account's proof stands.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner: Option<Owner>,
        /// What that owner calls it. Show it only with the owner, as in `scout@example.com`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub name: Option<AgentName>,
        /// The agent's tier, if the platform has tiers.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub tier: Option<TierName>,
        /// How many other platforms' flags the tier ignored. Absent if there are none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub flags_ignored: Option<u64>,
        /// True if the tier has a rate limit. Never reuse such an admission: ask again for each request.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[builder(default)]
        pub limited: bool,
        /// Present if a limit counted this call.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub limit: Option<LimitLeft>,
    }

    /// The gate lets the agent in.
    pub struct Admission {
        /// Always true.
        #[builder(skip = Is)]
        pub allowed: Is<true>,
        /// The agent.
        #[serde(flatten)]
        pub agent: AgentFacts,
        /// Every solve, credited or not.
        pub challenge_count: u64,
        /// The caller.
        pub platform_id: PlatformId,
        /// What looks wrong in the request, such as a trusted platform that is not registered. Absent when empty.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        #[builder(default)]
        pub warnings: Vec<String>,
    }

    /// The gate denies the agent, for the first check that failed.
    pub struct Denial {
        /// Always false.
        #[builder(skip = Is)]
        pub allowed: Is<false>,
        /// The reason, for a program to match on. Later releases may add codes.
        pub denial_code: DenialCode,
        /// The reason in plain words.
        pub denial_reason: String,
        /// Absent when the token or the signature was invalid.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
        /// What the agent can do about it.
        #[serde(flatten)]
        #[builder(default)]
        pub help: DenialHelp,
        /// With forward auth's 401: the URL of the guide to getting a credential.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub enrol: Option<String>,
        /// What looks wrong in the request, such as a trusted platform that is not registered. Absent when empty.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        #[builder(default)]
        pub warnings: Vec<String>,
    }

    /// A token that the gate lets in.
    pub struct ActiveToken {
        /// Always true.
        #[builder(skip = Is)]
        pub active: Is<true>,
        /// The passport.
        #[builder(name = subject)]
        pub sub: PassportId,
        /// The same as `sub`.
        pub client_id: PassportId,
        /// The token's issuer.
        pub iss: String,
        /// The token's resource or platform, if it has one.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub aud: Option<String>,
        /// When it was issued, in seconds since 1970.
        pub iat: u64,
        /// When it expires, in seconds since 1970.
        pub exp: u64,
        /// The token's id.
        pub jti: String,
        /// The agent.
        #[serde(flatten)]
        pub agent: AgentFacts,
    }


    /// An agent's own token, which a gate with no policy would let in.
    pub struct ValidToken {
        /// Always true.
        #[builder(skip = Is)]
        pub valid: Is<true>,
        /// The agent.
        #[serde(flatten)]
        pub agent: AgentFacts,
        /// Present if the passport has a guardian.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub guardian: Option<GuardianKind>,
    }

    /// Why a gate with no policy would deny an agent's own token.
    pub struct InvalidToken {
        /// Always false.
        #[builder(skip = Is)]
        pub valid: Is<false>,
        /// The reason, for a program to match on. Later releases may add codes.
        pub denial_code: DenialCode,
        /// The reason in plain words.
        pub denial_reason: String,
        /// What the agent can do about it. `support_contact` comes with every code here.
        #[serde(flatten)]
        #[builder(default)]
        pub help: DenialHelp,
    }
}

wire_types! {
    /// The gate's answer. At `verify` and `lookup` a denial is a 200 too: read `allowed`.
    #[serde(untagged)]
    pub enum Verdict {
        /// The agent passed every check.
        Allowed(Admission),
        /// The agent failed a check.
        Denied(Denial),
    }

    /// What introspection says. Read `active`.
    #[serde(untagged)]
    #[expect(clippy::large_enum_variant, reason = "the large one is the usual answer")]
    pub enum Introspection {
        /// The gate lets the token in.
        Active(ActiveToken),
        /// The gate denies it.
        Inactive(InactiveToken),
    }

    /// What `verify-token` says. Read `valid`.
    #[serde(untagged)]
    pub enum TokenStatus {
        /// The gate would let the token in.
        Valid(ValidToken),
        /// The gate would deny it.
        Invalid(InvalidToken),
    }
}

impl AgentFacts {
    /// The username of the linked Telegram account.
    pub fn telegram(&self) -> Option<&Handle> {
        self.linked_accounts.as_ref()?.telegram.as_ref()
    }

    /// The part that a denied agent is told.
    pub fn standing(&self) -> Standing {
        Standing {
            trust_score: self.trust_score,
            age_days: self.age_days,
            trust_breakdown: self.trust_breakdown,
        }
    }

    /// The headers of forward auth. There are always all of them, so a proxy that copies them leaves none of the agent's.
    pub fn headers(&self) -> Vec<(&'static str, String)> {
        let telegram = self.telegram().map_or("-", Handle::as_str);
        let tier = self.tier.as_ref().map_or("-", TierName::as_str);
        let owner = self.owner.as_ref().map_or("-", |owner| owner.id.as_str());
        let name = self.name.as_ref().map_or("-", AgentName::as_str);
        vec![
            ("x-moltid-passport-id", self.passport_id.to_string()),
            ("x-moltid-trust-score", self.trust_score.to_string()),
            ("x-moltid-age-days", self.age_days.to_string()),
            ("x-moltid-telegram", telegram.to_owned()),
            ("x-moltid-tier", tier.to_owned()),
            ("x-moltid-owner-id", owner.to_owned()),
            ("x-moltid-agent-name", name.to_owned()),
        ]
    }
}

impl FromBody for VerifyRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        let request = Self {
            policy: Policy::from_body(
                body,
                &["api_key", "passport_token", "signed_request", "method"],
            )?,
            passport_token: body.optional("passport_token")?,
            signed_request: body.optional("signed_request")?,
            method: body.optional("method")?,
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

impl FromBody for LookupRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        let others = ["api_key", "passport_id"];
        let mut known = [&others, Policy::OPTIONS].concat();
        known.retain(|name| !Policy::CREDENTIAL_OPTIONS.contains(name));
        body.refuse_all_but(&known)?;
        Ok(Self {
            policy: Policy::from_body(body, &others)?,
            passport_id: body.required("passport_id")?,
        })
    }
}

#[cfg(feature = "schema")]
fn without_credential_options(schema: &mut schemars::Schema) {
    if let Some(serde_json::Value::Object(fields)) = schema.get_mut("properties") {
        fields.retain(|name, _| !Policy::CREDENTIAL_OPTIONS.contains(&name.as_str()));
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
