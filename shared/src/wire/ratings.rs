//! A platform's own ratings.

use super::read::field::Metadata;
use crate::types::free_text::PublicReason;
use crate::types::ids::PassportId;
use crate::types::time::DateTime;
use crate::types::trust::Rating;

growing_types! {
    /// One page of the caller's own ratings.
    pub struct Attestations {
        /// At most `limit` ratings, one for each passport.
        pub attestations: Vec<Attestation>,
        /// Null on the last page.
        pub next_cursor: Option<PassportId>,
    }

    /// The caller's current rating of one passport.
    pub struct Attestation {
        /// The passport that was rated.
        pub passport_id: PassportId,
        /// 1 is positive, 0 is neutral and -1 is a flag.
        pub rating: Rating,
        /// The notes that came with the rating. Null if there were none.
        pub metadata: Option<Metadata>,
        /// When the rating was last changed, in UTC.
        pub updated_at: DateTime,
        /// With -1: the reason that the caller gave for others to read.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub public_reason: Option<PublicReason>,
    }
}
