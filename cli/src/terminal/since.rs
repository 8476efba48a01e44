//! Parses `--since`: a date, a time, or a span such as `12h`.

use std::str::FromStr;
use std::time::{Duration, SystemTime};

use moltid_shared::time::{DAY, DateTime, HOUR, MINUTE, Timestamp};

#[derive(Clone, Copy, Debug)]
pub enum Since {
    Time(Timestamp),
    Ago(Duration),
}

impl Since {
    pub fn at(self, now: Timestamp) -> Timestamp {
        match self {
            Self::Time(time) => time,
            Self::Ago(span) => Timestamp::default() + now.since(Timestamp::default() + span),
        }
    }

    /// By this machine's clock, for a command that cannot ask the service's.
    pub fn at_present(self) -> Timestamp {
        #[expect(clippy::disallowed_methods, reason = "this is the command's clock")]
        let since_1970 = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH);
        self.at(Timestamp::default() + since_1970.unwrap_or_default())
    }
}

/// Reads `30m`, `12h` or `7d`.
pub fn span(text: &str) -> Option<Duration> {
    let in_unit = |(suffix, unit): (char, Duration)| {
        unit.checked_mul(text.strip_suffix(suffix)?.parse().ok()?)
    };
    [('m', MINUTE), ('h', HOUR), ('d', DAY)]
        .into_iter()
        .find_map(in_unit)
}

impl FromStr for Since {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        if let Some(span) = span(text) {
            return Ok(Self::Ago(span));
        }
        // A time with no zone is in UTC, as the log's are.
        let time = |ending: &str| serde_json::from_value(format!("{text}{ending}").into()).ok();
        let DateTime(time) = ["", "Z", "T00:00:00Z"]
            .into_iter()
            .find_map(time)
            .ok_or("must be like 2027-01-15, 2027-01-15T08:00:00Z, 30m, 12h or 7d")?;
        Ok(Self::Time(time))
    }
}
