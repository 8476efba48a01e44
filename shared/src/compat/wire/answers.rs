//! The answers of `verify-token`, `heartbeat` and introspection.

use crate::types::ids::PassportId;
use crate::types::time::DateTime;
use crate::types::trust::{Breakdown, Trust};
use crate::wire::common::{Is, LinkedAccounts};
use crate::wire::denial::{DenialCode, Standing};
use crate::wire::key_changes::GuardianKind;
use crate::wire::oauth::InactiveToken;

wire_types! {
    #[serde(untagged)]
    pub enum TokenStatus {
        Valid(ValidToken),
        Invalid(InvalidToken),
    }


    pub struct ValidToken {
        pub valid: Is<true>,
        pub passport_id: PassportId,
        pub trust_score: Trust,
        pub age_days: u64,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub linked_accounts: Option<LinkedAccounts>,
        pub trust_breakdown: Breakdown,
    }


    pub struct InvalidToken {
        pub valid: Is<false>,
        pub denial_code: DenialCode,
        pub denial_reason: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub support_contact: Option<String>,
    }


    pub struct Heartbeat {
        pub trust_score: Trust,
        pub credited: bool,
        pub next_credit_in: u64,
    }


    #[serde(untagged)]
    pub enum Introspection {
        Active(ActiveToken),
        Inactive(InactiveToken),
    }
}

growing_types! {
    pub struct TokenReport {
        #[serde(flatten)]
        pub status: TokenStatus,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key_changed_at: Option<DateTime>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub guardian: Option<GuardianKind>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub standing: Option<Standing>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub appeal: Option<String>,
    }

    pub struct ActiveToken {
        pub active: Is<true>,
        #[builder(name = subject)]
        pub sub: PassportId,
        pub client_id: PassportId,
        pub iss: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub aud: Option<String>,
        pub iat: u64,
        pub exp: u64,
        pub jti: String,
        pub trust_score: Trust,
        pub age_days: u64,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub linked_accounts: Option<LinkedAccounts>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key_changed_at: Option<DateTime>,
    }

}
