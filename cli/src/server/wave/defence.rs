//! What the forum and the operator have set against the wave.

use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Defence {
    OpenGate,
    MinAge,
    /// The preset, with flags that need a visit.
    MembersFirst,
}

impl Defence {
    pub const ALL: [Self; 3] = [Self::OpenGate, Self::MinAge, Self::MembersFirst];

    pub fn name(self) -> &'static str {
        match self {
            Self::OpenGate => "open gate",
            Self::MinAge => "min_age_days: 7",
            Self::MembersFirst => "members first",
        }
    }

    /// For `configure`. A test checks the tiers against docs/guides/trust.md.
    pub fn settings(self) -> Value {
        let hourly = |calls: u32| json!({ "calls": calls, "seconds": 3_600 });
        match self {
            Self::OpenGate => json!({}),
            Self::MinAge => json!({ "policy": { "min_age_days": 7 } }),
            Self::MembersFirst => json!({ "tiers": [
                { "name": "member", "when": { "rated_by_us": true }, "ignore_flags": true },
                { "name": "owned", "when": { "min_owner_age_days": 30 }, "counts": "writes",
                  "limit": hourly(60), "owner_limit": hourly(300) },
                { "name": "newcomer", "counts": "writes", "limit": hourly(5), "shared_limit": hourly(50) },
            ] }),
        }
    }
}
