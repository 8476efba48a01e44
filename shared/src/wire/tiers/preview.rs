//! Tries a policy and tiers on a platform's visitors, and stores nothing.

use super::{Tier, TierName};
use crate::types::error::ApiError;
use crate::types::ids::PassportId;
use crate::wire::activity::VisitorCursor;
use crate::wire::denial::DenialCode;
use crate::wire::paging;
use crate::wire::policy::Policy;
use crate::wire::read::body::{Body, FromBody};

growing_types! {
    /// Settings to try on one page of the caller's visitors, the latest first. Unknown fields are refused.
    #[derive(Default)]
    pub struct PreviewRequest {
        /// As stored, unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub policy: Option<Policy>,
        /// As stored, unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(max = 8)))]
        pub tiers: Option<Vec<Tier>>,
        /// How many visitors to check at most. 50 unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 100)))]
        pub limit: Option<u32>,
        /// The `next_cursor` of the page before.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub cursor: Option<VisitorCursor>,
    }

    /// What the settings would change for one page of visitors. No rate limit is applied.
    pub struct Preview {
        /// How many visitors this page checked.
        pub checked: u32,
        /// Each of them whose result or tier would differ.
        pub changes: Vec<PreviewChange>,
        /// Null on the last page. A page before it may be short, or empty.
        pub next_cursor: Option<VisitorCursor>,
    }

    /// One visitor, decided now for the kind of credential that it last showed.
    pub struct PreviewChange {
        /// The visitor.
        pub passport_id: PassportId,
        /// Under the stored settings.
        pub before: PreviewResult,
        /// Under the settings that were sent.
        pub after: PreviewResult,
    }

    /// What the gate would say.
    pub struct PreviewResult {
        /// Whether it would let the agent in.
        pub allowed: bool,
        /// With a denial: why.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub denial_code: Option<DenialCode>,
        /// With an admission: the agent's tier, if there are tiers.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub tier: Option<TierName>,
    }
}

impl PreviewRequest {
    /// The most visitors that the page may check.
    pub fn size(&self) -> usize {
        paging::size(self.limit)
    }
}

impl FromBody for PreviewRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&["api_key", "policy", "tiers", "limit", "cursor"])?;
        Ok(Self {
            policy: body.optional("policy")?,
            tiers: super::from_body(body)?,
            limit: paging::limit(body)?,
            cursor: paging::cursor(body)?,
        })
    }
}
