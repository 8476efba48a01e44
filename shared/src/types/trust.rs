//! The trust score, and the ratings that feed it.

use std::fmt;
use std::ops::{Add, Sub};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Trust in hundredths of a point, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trust(pub u64);

schema!(Trust, { "type": "number", "minimum": 0, "examples": [6.01] });

impl Trust {
    /// The 1 point that every passport starts with.
    pub const BASE: Self = Self(100);
    /// 0.01 points for each credited solve.
    pub const PER_SOLVE: Self = Self(1);
    /// 0.1 points for each credited heartbeat.
    pub const PER_HEARTBEAT: Self = Self(10);
    /// 5 points for each positive rating.
    pub const PER_RATING: Self = Self(500);
    /// 5 points for each linked account.
    pub const PER_LINK: Self = Self(500);
    /// The highest score: 100 points.
    pub const CAP: Self = Self(10_000);

    /// This amount `count` times over. It saturates, and is not held to the cap.
    pub fn times(self, count: u64) -> Self {
        Self(self.0.saturating_mul(count))
    }

    /// The nearest double, which is also what the same decimal parses to: `1.01` equals `Trust(101)`.
    pub fn points(self) -> f64 {
        self.0 as f64 / 100.0
    }

    /// Rounds `points` to the nearest hundredth. A negative number or NaN gives 0.
    pub fn nearest(points: f64) -> Self {
        Self((points * 100.0).round() as u64)
    }
}

impl fmt::Display for Trust {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.points().fmt(f)
    }
}

impl Serialize for Trust {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            serializer.serialize_u64(self.0 / 100)
        } else {
            serializer.serialize_f64(self.points())
        }
    }
}

impl<'de> Deserialize<'de> for Trust {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f64::deserialize(deserializer).map(Self::nearest)
    }
}

wire_types! {
    /// Where a score's points come from, before the cap of 100.
    #[derive(Copy)]
    pub struct Breakdown {
        /// The 1 point that every passport starts with.
        pub base: Trust,
        /// 0.01 points for each credited solve.
        pub challenges: Trust,
        /// 0.1 points for each credited heartbeat.
        pub heartbeats: Trust,
        /// 5 points for each positive rating that counts.
        pub attestations: Trust,
        /// 5 points for each linked account.
        pub linked_accounts: Trust,
    }
}

impl Breakdown {
    /// The sum of the parts, capped at 100.
    pub fn score(&self) -> Trust {
        let parts = [
            self.base,
            self.challenges,
            self.heartbeats,
            self.attestations,
            self.linked_accounts,
        ];
        Trust(parts.iter().fold(0, |sum, part| part.0.saturating_add(sum))).min(Trust::CAP)
    }
}

/// What a platform thinks of an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "i64", try_from = "i64")]
pub enum Rating {
    /// Reports abuse. The gate denies the passport, but no points are taken away.
    Flag = -1,
    /// No opinion. It takes back the platform's earlier rating.
    Neutral = 0,
    /// Adds 5 points.
    Positive = 1,
}

schema!(Rating, { "type": "integer", "enum": [-1, 0, 1], "examples": [1] });

impl From<Rating> for i64 {
    fn from(rating: Rating) -> Self {
        rating as Self
    }
}

impl TryFrom<i64> for Rating {
    type Error = &'static str;

    fn try_from(number: i64) -> Result<Self, Self::Error> {
        [Self::Flag, Self::Neutral, Self::Positive]
            .into_iter()
            .find(|&r| r as i64 == number)
            .ok_or("must be -1, 0 or 1")
    }
}

released!(vote::Vote);

/// Counted ratings, or a change to them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Tally {
    /// Ratings of +1. Negative in a change that takes some back.
    pub positive: i64,
    /// Ratings of -1. Negative in a change that lifts some.
    pub flags: i64,
}

impl Tally {
    /// The ratings of +1, or 0 if the count is negative.
    pub fn positive_ratings(self) -> u64 {
        self.positive.try_into().unwrap_or(0)
    }

    /// The ratings of -1, or 0 if the count is negative.
    pub fn abuse_flags(self) -> u64 {
        self.flags.try_into().unwrap_or(0)
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            positive: self.positive + other.positive,
            flags: self.flags + other.flags,
        }
    }
}

impl Sub for Tally {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            positive: self.positive - other.positive,
            flags: self.flags - other.flags,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_score_prints_in_its_shortest_form_and_parses_back() {
        for hundredths in 0..=10_000 {
            let decimal = format!("{}.{:02}", hundredths / 100, hundredths % 100);
            let shortest = decimal.trim_end_matches('0').trim_end_matches('.');
            assert_eq!(serde_json::to_string(&Trust(hundredths)).unwrap(), shortest);
            assert_eq!(Trust(hundredths).to_string(), shortest);
            assert_eq!(
                serde_json::from_str::<Trust>(shortest).unwrap(),
                Trust(hundredths)
            );
            assert_eq!(Trust(hundredths).points(), decimal.parse::<f64>().unwrap());
        }
    }

    #[test]
    fn only_counted_votes_are_tallied() {
        let votes = [
            (1, true),
            (1, true),
            (1, true),
            (-1, true),
            (-1, true),
            (0, true),
            (0, true),
            (1, false),
            (-1, false),
        ];
        let tally = Tally::of(votes.map(|(n, counted)| Vote {
            rating: Rating::try_from(n).unwrap(),
            counted,
        }));
        assert_eq!((tally.positive_ratings(), tally.abuse_flags()), (3, 2));
        assert_eq!(
            tally
                - Tally {
                    positive: 1,
                    flags: 3
                },
            Tally {
                positive: 2,
                flags: -1
            }
        );
        assert_eq!(
            (i64::from(Rating::Flag), Rating::try_from(2).is_err()),
            (-1, true)
        );
    }
}
