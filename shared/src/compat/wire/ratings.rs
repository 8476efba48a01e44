//! A platform's own ratings, without their public reasons.

use crate::types::ids::PassportId;
use crate::types::time::DateTime;
use crate::types::trust::Rating;
use crate::wire::Metadata;

wire_types! {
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
    }
}
