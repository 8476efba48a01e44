//! Points in time.

use std::fmt;
use std::ops::Add;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use super::text::{Invalid, as_typed, invalid};

/// 60 seconds.
pub const MINUTE: Duration = Duration::from_secs(60);
/// 60 minutes.
pub const HOUR: Duration = Duration::from_secs(3_600);
/// 24 hours.
pub const DAY: Duration = Duration::from_secs(86_400);

/// Milliseconds since 1970 in UTC. It is stored as that number and shown as RFC 3339.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Timestamp(u64);

impl Timestamp {
    /// The time this many milliseconds after the start of 1970 in UTC.
    pub const fn from_millis(millis: u64) -> Self {
        Self(millis)
    }

    /// The time this many seconds after the start of 1970 in UTC.
    pub const fn from_seconds(seconds: u64) -> Self {
        Self(seconds.saturating_mul(1_000))
    }

    /// Milliseconds since 1970.
    pub const fn millis(self) -> u64 {
        self.0
    }

    /// Seconds since 1970, rounded down.
    pub const fn seconds(self) -> u64 {
        self.0 / 1_000
    }

    /// The number of the UTC day.
    pub const fn day(self) -> u64 {
        self.seconds() / DAY.as_secs()
    }

    /// Zero when `earlier` is not earlier: two instances' clocks never agree exactly.
    pub const fn since(self, earlier: Self) -> Duration {
        Duration::from_millis(self.0.saturating_sub(earlier.0))
    }

    /// Rounded up, so that a caller who waits this long is never early.
    pub const fn seconds_until(self, later: Self) -> u64 {
        later.0.saturating_sub(self.0).div_ceil(1_000)
    }
}

impl Add<Duration> for Timestamp {
    type Output = Self;

    fn add(self, span: Duration) -> Self {
        Self(
            self.0
                .saturating_add(u64::try_from(span.as_millis()).unwrap_or(u64::MAX)),
        )
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = i64::try_from(self.seconds())
            .ok()
            .and_then(|s| OffsetDateTime::from_unix_timestamp(s).ok());
        let text = time.and_then(|time| time.format(&Rfc3339).ok());
        f.pad(text.as_deref().unwrap_or("9999-12-31T23:59:59Z"))
    }
}

/// A time as it travels in an answer: RFC 3339 text, in whole seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DateTime(pub Timestamp);

schema!(DateTime, { "type": "string", "format": "date-time", "examples": ["2027-01-15T08:00:00Z"] });

impl Serialize for DateTime {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for DateTime {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(serde::de::Error::custom)
    }
}

impl FromStr for DateTime {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let time = OffsetDateTime::parse(&as_typed(text), &Rfc3339).ok();
        match time.and_then(|time| u64::try_from(time.unix_timestamp()).ok()) {
            Some(seconds) => Ok(Self(Timestamp::from_seconds(seconds))),
            None => {
                invalid("must be a time from 1970 on, with its zone, such as 2027-01-15T08:00:00Z")
            }
        }
    }
}

/// As [`DateTime`], with milliseconds. It always has all three digits, so two compare as text too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PreciseTime(pub Timestamp);

schema!(PreciseTime, { "type": "string", "format": "date-time", "examples": ["2027-01-15T08:00:00.250Z"] });

impl fmt::Display for PreciseTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = format!(".{:03}Z", self.0.millis() % 1_000);
        f.pad(&self.0.to_string().replace('Z', &fraction))
    }
}

impl Serialize for PreciseTime {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for PreciseTime {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let time = OffsetDateTime::parse(&text, &Rfc3339).map_err(serde::de::Error::custom)?;
        let millis = u64::try_from(time.unix_timestamp_nanos() / 1_000_000);
        Ok(Self(Timestamp(millis.map_err(serde::de::Error::custom)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{MS, NOW};

    #[test]
    fn times_travel_as_rfc_3339() {
        let text = serde_json::to_string(&DateTime(NOW + MS)).unwrap();
        assert_eq!(text, r#""2027-01-15T08:00:00Z""#);
        assert_eq!(
            serde_json::from_str::<DateTime>(&text).unwrap(),
            DateTime(NOW)
        );
        assert_eq!((NOW + Duration::MAX).to_string(), "9999-12-31T23:59:59Z");
    }

    #[test]
    fn a_precise_time_keeps_its_milliseconds() {
        let text = serde_json::to_string(&PreciseTime(NOW + MS)).unwrap();
        assert_eq!(text, r#""2027-01-15T08:00:00.001Z""#);
        let read: PreciseTime = serde_json::from_str(&text).unwrap();
        assert_eq!(read.0, NOW + MS);
    }

    #[test]
    fn spans_round_up_and_are_never_negative() {
        assert_eq!(
            [NOW, NOW + MS, NOW + MINUTE].map(|later| NOW.seconds_until(later)),
            [0, 1, 60]
        );
        assert_eq!(
            ((NOW + HOUR).since(NOW), NOW.since(NOW + HOUR)),
            (HOUR, Duration::ZERO)
        );
        assert_eq!((NOW.millis(), NOW.day()), (1_800_000_000_000, 20_833));
    }
}
