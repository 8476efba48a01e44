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
