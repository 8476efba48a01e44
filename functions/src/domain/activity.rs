//! A platform's activity: what a door logs of a decision, and the totals and visitors that those lines add up to.

use std::collections::BTreeMap;
use std::time::Duration;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::{HOUR, Timestamp};
use moltid_shared::wire::activity::VisitorOrder;
use moltid_shared::wire::denial::DenialCode;
use serde::{Deserialize, Serialize};

use super::decision::Decision;

/// How long an hour's totals are kept, and a visitor after its last visit.
pub const KEPT: Duration = Duration::from_secs(30 * 86_400);
/// New keys are free, so a wave must not be able to buy unlimited rows.
pub const MOST_NEW_VISITORS_AN_HOUR: i64 = 10_000;

/// One decision at a door other than `lookup`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct GateCall {
    pub platform: PlatformId,
    /// Present for a visit, which is a call whose credential was good.
    pub visitor: Option<PassportId>,
    pub denial_code: Option<DenialCode>,
}

impl GateCall {
    pub fn new(platform: &PlatformId, decision: &Decision) -> Self {
        let (visitor, denial_code) = match decision {
            Ok(admitted) => (Some(admitted.facts.passport_id.clone()), None),
            Err(denied) => {
                let code = denied.reason.code();
                let had_good_credential =
                    code.status() != 401 && code != DenialCode::PassportNotFound;
                (
                    denied.passport_id.clone().filter(|_| had_good_credential),
                    Some(code),
                )
            }
        };
        Self {
            platform: platform.clone(),
            visitor,
            denial_code,
        }
    }
}

/// The number of a UTC hour, from the start of 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hour(pub u64);

impl Hour {
    pub fn of(time: Timestamp) -> Self {
        Self(time.seconds() / HOUR.as_secs())
    }

    pub fn start(self) -> Timestamp {
        Timestamp::from_seconds(self.0 * HOUR.as_secs())
    }
}

/// One shard of an hour's totals, or the sum of them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Totals {
    pub allowed: u64,
    /// By denial code.
    pub denied: BTreeMap<String, u64>,
    /// A shard's can be negative: a late line moves a visitor's first visit to an earlier hour.
    pub new_visitors: i64,
    pub unrecorded: u64,
}

impl Totals {
    pub fn count(&mut self, call: &GateCall) {
        match call.denial_code {
            None => self.allowed += 1,
            Some(code) => *self.denied.entry(code.as_str().to_owned()).or_default() += 1,
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.allowed += other.allowed;
        for (code, count) in &other.denied {
            *self.denied.entry(code.clone()).or_default() += count;
        }
        self.new_visitors += other.new_visitors;
        self.unrecorded += other.unrecorded;
    }
}

/// Some visits of one passport to one platform.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visits {
    pub first_seen: Timestamp,
    pub last_seen: Timestamp,
    pub allowed: u64,
    pub denied: u64,
    /// `allowed`, or the denial code.
    pub last_result: String,
}

impl Visits {
    pub fn one(call: &GateCall, at: Timestamp) -> Self {
        Self {
            first_seen: at,
            last_seen: at,
            allowed: call.denial_code.is_none().into(),
            denied: call.denial_code.is_some().into(),
            last_result: call
                .denial_code
                .map_or("allowed", DenialCode::as_str)
                .to_owned(),
        }
    }

    /// Whether the passport has stopped being a visitor by `time`.
    pub fn are_forgotten(&self, time: Timestamp) -> bool {
        self.last_seen + KEPT <= time
    }

    /// The order in which visits are merged matters only between two in the same millisecond.
    pub fn merged_with(&self, other: &Self) -> Self {
        let (earlier, later) = if other.last_seen < self.last_seen {
            (other, self)
        } else {
            (self, other)
        };
        if earlier.are_forgotten(later.first_seen) {
            return later.clone();
        }
        Self {
            first_seen: earlier.first_seen.min(later.first_seen),
            allowed: earlier.allowed + later.allowed,
            denied: earlier.denied + later.denied,
            ..later.clone()
        }
    }

    pub fn time(&self, order: VisitorOrder) -> Timestamp {
        match order {
            VisitorOrder::FirstSeen => self.first_seen,
            _ => self.last_seen,
        }
    }
}

/// That some log lines have been counted.
#[derive(Debug, Serialize, Deserialize)]
pub struct CountedLines {}
