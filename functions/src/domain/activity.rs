//! A platform's activity: what a door logs of a decision, and the totals and visitors that those lines add up to.

use std::collections::BTreeMap;
use std::time::Duration;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::owner::{AgentName, OwnerId};
use moltid_shared::time::{HOUR, Timestamp};
use moltid_shared::wire::activity::VisitorOrder;
use moltid_shared::wire::denial::DenialCode;
use moltid_shared::wire::owners::Owner;
use moltid_shared::wire::tiers::TierName;
use serde::{Deserialize, Serialize};

use super::credential_kind::CredentialKind;
use super::decision::Decision;

/// How long an hour's totals are kept, and a visitor after its last visit.
pub const KEPT: Duration = Duration::from_secs(30 * 86_400);
/// New keys are free, so a wave must not be able to buy unlimited rows.
pub const MOST_NEW_VISITORS_AN_HOUR: i64 = 10_000;
const MOST_TIER_NAMES: usize = 32;

/// One decision at a door other than `lookup`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct GateCall {
    pub platform: PlatformId,
    /// Present for a visit, which is a call whose credential was good.
    pub visitor: Option<PassportId>,
    pub denial_code: Option<DenialCode>,
    pub tier: Option<TierName>,
    pub owner_id: Option<OwnerId>,
    pub owner_age_days: Option<u64>,
    pub name: Option<AgentName>,
    /// With a visit.
    pub shown: Option<CredentialKind>,
}

impl GateCall {
    pub fn new(platform: &PlatformId, decision: &Decision) -> Self {
        // The gate describes an agent only once its credential is good, and its passport is found.
        let (facts, shown, denial_code) = match decision {
            Ok(admitted) => (Some(&admitted.facts), admitted.shown, None),
            Err(denied) => (
                denied.facts.as_ref(),
                denied.shown,
                Some(denied.reason.code()),
            ),
        };
        let owner = facts.and_then(|facts| facts.owner.as_ref());
        Self {
            platform: platform.clone(),
            visitor: facts.map(|facts| facts.passport_id.clone()),
            denial_code,
            tier: facts.and_then(|facts| facts.tier.clone()),
            owner_id: owner.map(|owner| owner.id.clone()),
            owner_age_days: owner.map(|owner| owner.age_days),
            name: facts.and_then(|facts| facts.name.clone()),
            shown: facts.and(shown),
        }
    }

    fn owner(&self) -> Option<Owner> {
        Some(Owner::of_domain(
            &self.owner_id.as_ref()?.domain()?,
            self.owner_age_days?,
        ))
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
    /// Admissions, by tier.
    pub tiers: BTreeMap<String, u64>,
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
        if let (None, Some(tier)) = (call.denial_code, &call.tier) {
            self.count_in_tier(tier.as_str(), 1);
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.allowed += other.allowed;
        for (code, count) in &other.denied {
            *self.denied.entry(code.clone()).or_default() += count;
        }
        for (tier, count) in &other.tiers {
            self.count_in_tier(tier, *count);
        }
        self.new_visitors += other.new_visitors;
        self.unrecorded += other.unrecorded;
    }

    /// A platform that keeps renaming its tiers must not be able to grow the row.
    fn count_in_tier(&mut self, tier: &str, count: u64) {
        if self.tiers.len() < MOST_TIER_NAMES || self.tiers.contains_key(tier) {
            *self.tiers.entry(tier.to_owned()).or_default() += count;
        }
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
    pub last_tier: Option<TierName>,
    pub last_owner: Option<Owner>,
    pub last_name: Option<AgentName>,
    #[serde(default)]
    pub last_shown: CredentialKind,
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
            last_tier: call.tier.clone(),
            last_owner: call.owner(),
            last_name: call.name.clone(),
            last_shown: call.shown.unwrap_or_default(),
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

#[cfg(test)]
mod tests;
