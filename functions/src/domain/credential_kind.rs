//! The kinds of credential that a policy can tell apart.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CredentialKind {
    /// A token that any platform takes.
    #[default]
    Token,
    /// A token for this platform alone, or an assertion for one.
    Scoped,
    Signature,
}

impl CredentialKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Token => "token",
            Self::Scoped => "scoped",
            Self::Signature => "signature",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CredentialKind::{Scoped, Signature, Token};

    #[test]
    fn the_name_that_a_door_logs_is_the_one_that_the_worker_reads() {
        for kind in [Token, Scoped, Signature] {
            assert_eq!(serde_json::json!(kind), kind.as_str());
        }
    }
}
