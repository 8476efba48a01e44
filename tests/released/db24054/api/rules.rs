//! `moltid_shared::gate`, `limits`, `time` and `trust`.

use std::fmt::Display;
use std::net::IpAddr;
use std::ops::{Add, Sub};
use std::time::Duration;

use moltid_shared::gate::{self, Denial};
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::limits::{self, Sends};
use moltid_shared::passport::Passport;
use moltid_shared::time::{DAY, DateTime, HOUR, MINUTE, Timestamp};
use moltid_shared::trust::{Breakdown, Rating, Tally, Trust, Vote};
use moltid_shared::wire::gate::{Admission, Decision, DenialCode, GateOptions, Refusal};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

// gate
implements!([Copy + PartialEq] for Denial);
const _: fn(Denial) = |denial| match denial {
    Denial::TokenInvalid
    | Denial::WrongAudience
    | Denial::TokenRevoked
    | Denial::PassportNotFound
    | Denial::PassportInactive
    | Denial::PassportFlagged
    | Denial::LinkRequired => {}
    Denial::TrustTooLow { score, minimum } => {
        let _: (Trust, f64) = (score, minimum);
    }
    Denial::TooYoung { days, minimum } => {
        let _: (u64, u32) = (days, minimum);
    }
    Denial::TooFewRatings { count, minimum } => {
        let _: (u64, u32) = (count, minimum);
    }
};
const _: fn(Denial) -> (DenialCode, String) = Denial::explain;
const _: fn(Denial, Option<PassportId>) -> Refusal = Denial::refusal;
const _: fn(&PassportId, Result<Admission, Denial>) -> Decision = Decision::on;
const _: fn(Option<&PlatformId>, &PlatformId, bool) -> Result<(), Denial> = gate::check_audience;
const _: fn(bool, u64, Option<&Passport>) -> Result<(), Denial> = gate::check_revocation;
const _: fn(Option<&Passport>) -> Result<&Passport, Denial> = gate::check_standing;
const _: fn(&Passport, Tally, &GateOptions, Timestamp) -> Result<(), Denial> = gate::check_merit;
const _: fn(
    (&PassportId, Option<&Passport>),
    Option<Tally>,
    &PlatformId,
    &GateOptions,
    Timestamp,
) -> Result<Admission, Denial> = gate::admit;

// limits
const _: u32 = limits::MAILS_PER_MAILBOX_HOUR;
implements!([Clone + Default + Eq + Serialize + DeserializeOwned] for Sends);
const _: fn(&mut Sends, u32, Timestamp) -> Result<(), u64> = Sends::admit;
const _: fn(Option<IpAddr>) -> String = limits::source;

// time
const _: [Duration; 3] = [MINUTE, HOUR, DAY];
implements!([Copy + Default + Ord + Display + Serialize + DeserializeOwned] for Timestamp);
implements!([Add<Duration, Output = Timestamp>] for Timestamp);
const _: fn(u64) -> Timestamp = Timestamp::from_millis;
const _: fn(u64) -> Timestamp = Timestamp::from_seconds;
const _: fn(Timestamp) -> u64 = Timestamp::millis;
const _: fn(Timestamp) -> u64 = Timestamp::seconds;
const _: fn(Timestamp) -> u64 = Timestamp::day;
const _: fn(Timestamp, Timestamp) -> Duration = Timestamp::since;
const _: fn(Timestamp, Timestamp) -> u64 = Timestamp::seconds_until;
implements!([Copy + Ord + Serialize + DeserializeOwned + JsonSchema] for DateTime);
const _: fn(Timestamp) -> DateTime = DateTime;

// Each method of `Timestamp` is a `const fn`.
const _: (Duration, [u64; 4]) = {
    let earlier = Timestamp::from_millis(1);
    let later = Timestamp::from_seconds(1);
    (
        later.since(earlier),
        [
            later.millis(),
            later.seconds(),
            later.day(),
            earlier.seconds_until(later),
        ],
    )
};

// trust
implements!([Copy + Default + Ord + Display + Serialize + DeserializeOwned + JsonSchema] for Trust);
const _: fn(u64) -> Trust = Trust;
const _: [Trust; 6] = [
    Trust::BASE,
    Trust::PER_SOLVE,
    Trust::PER_HEARTBEAT,
    Trust::PER_RATING,
    Trust::PER_LINK,
    Trust::CAP,
];
const _: fn(Trust, u64) -> Trust = Trust::times;
const _: fn(Trust) -> f64 = Trust::points;
const _: fn(f64) -> Trust = Trust::nearest;

literal!(Breakdown {
    base: Trust,
    challenges: Trust,
    heartbeats: Trust,
    attestations: Trust,
    linked_accounts: Trust
});
implements!([Copy + PartialEq + Serialize + DeserializeOwned + JsonSchema] for Breakdown);
const _: fn(&Breakdown) -> Trust = Breakdown::score;

implements!([Copy + Eq + Serialize + DeserializeOwned + JsonSchema] for Rating);
implements!([TryFrom<i64, Error = &'static str>] for Rating);
implements!([From<Rating>] for i64);
const _: fn(Rating) = |rating| match rating {
    Rating::Flag | Rating::Neutral | Rating::Positive => {}
};

literal!(Vote {
    rating: Rating,
    counted: bool
});
implements!([Copy + Eq + Serialize + DeserializeOwned] for Vote);

literal!(Tally {
    positive: i64,
    flags: i64
});
implements!([Copy + Default + Eq + Serialize + Add<Output = Tally> + Sub<Output = Tally>] for Tally);
const _: fn(Vec<Vote>) -> Tally = Tally::of;
const _: fn(Option<Vote>) -> Tally = Tally::of;
const _: fn(Tally) -> u64 = Tally::positive_ratings;
const _: fn(Tally) -> u64 = Tally::abuse_flags;
