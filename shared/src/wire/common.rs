//! What the answers of many routes share.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::types::error::ApiError;
use crate::types::telegram_handle::Handle;

/// What every answer under `/v1` is wrapped in, apart from the webhook's.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Envelope<T> {
    /// A success: `{"data": ...}`.
    Data(T),
    /// A failure: `{"error": {"code": ..., "message": ...}}`.
    Error(ApiError),
}

wire_types! {
    /// The accounts that vouch for a passport.
    pub struct LinkedAccounts {
        /// The username, in lower case and with no `@`.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub telegram: Option<Handle>,
    }
}

/// A boolean field with one possible value. An answer with the other value does not parse as this variant, so a
/// client cannot mistake a denial for an admission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Is<const VALUE: bool>;

#[cfg(feature = "schema")]
type True = Is<true>;
#[cfg(feature = "schema")]
type False = Is<false>;
schema!(True, { "type": "boolean", "const": true });
schema!(False, { "type": "boolean", "const": false });

impl<const VALUE: bool> Serialize for Is<VALUE> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bool(VALUE)
    }
}

impl<'de, const VALUE: bool> Deserialize<'de> for Is<VALUE> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if bool::deserialize(deserializer)? == VALUE {
            Ok(Self)
        } else {
            Err(serde::de::Error::custom("the other value"))
        }
    }
}
