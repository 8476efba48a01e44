//! A released request is read by today's parser, and converted.

use crate::types::error::ApiError;

pub fn convert<T: serde::de::DeserializeOwned>(
    current: impl serde::Serialize,
) -> Result<T, ApiError> {
    let json = serde_json::to_value(current).and_then(serde_json::from_value);
    json.map_err(|error| ApiError::field("body", error))
}
