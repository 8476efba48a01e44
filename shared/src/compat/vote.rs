//! The passport's copy of a rating.

use serde::{Deserialize, Serialize};

use crate::types::trust::{Rating, Tally};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vote {
    pub rating: Rating,
    pub counted: bool,
}

#[doc(hidden)]
impl Tally {
    pub fn of(votes: impl IntoIterator<Item = Vote>) -> Self {
        votes.into_iter().filter(|vote| vote.counted).fold(
            Self::default(),
            |sum, Vote { rating, .. }| {
                sum + Self {
                    positive: (rating == Rating::Positive).into(),
                    flags: (rating == Rating::Flag).into(),
                }
            },
        )
    }
}
