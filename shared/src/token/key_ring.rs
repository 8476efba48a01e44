//! The public halves of the signing keys.

use serde::{Deserialize, Serialize};

use crate::types::keys::PublicKey;
use crate::types::time::Timestamp;

/// The latest table format that this release can read. A new table starts at it.
pub const FORMAT: u32 = 3;

/// A signing key's public half, and its history.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PublishedKey {
    /// Verifies the tokens that the key signed.
    pub public_key: PublicKey,
    /// When it was added to the key ring.
    pub published_at: Timestamp,
    /// Absent while the key is live. Once it is set, the key's tokens are invalid.
    pub retired_at: Option<Timestamp>,
}
