//! The model's tiers and their limits.

use moltid_tests::*;

use super::state::{Merit, Model, Tier, first_denial, points};

const WINDOW: u64 = 3_600;
const OWN_CALLS: u64 = 2;
const SHARED_CALLS: u64 = 3;

const ANYONE: Tier = Tier {
    name: "anyone",
    min_trust: 0,
    rated_by_us: false,
    ignore_flags: false,
    is_limited: true,
};
const MEMBER: Tier = Tier {
    name: "member",
    rated_by_us: true,
    ignore_flags: true,
    is_limited: false,
    ..ANYONE
};
const KNOWN: Tier = Tier {
    name: "known",
    min_trust: 102,
    ignore_flags: true,
    ..ANYONE
};
pub const CHOICES: [&[Tier]; 5] = [
    &[],
    &[],
    &[MEMBER, ANYONE],
    &[MEMBER, KNOWN],
    &[KNOWN, MEMBER],
];

impl Tier {
    pub fn json(&self) -> Value {
        let limit = |calls| {
            self.is_limited
                .then(|| json!({ "calls": calls, "seconds": WINDOW }))
        };
        let mut when = json!({ "rated_by_us": self.rated_by_us });
        if self.min_trust > 0 {
            when["min_trust"] = points(self.min_trust);
        }
        json!({ "name": self.name, "when": when, "ignore_flags": self.ignore_flags, "limit": limit(OWN_CALLS), "shared_limit": limit(SHARED_CALLS) })
    }
}

/// What a platform's tiers make of a passport.
pub struct Placing {
    pub tier: Option<Tier>,
    pub is_flagged: bool,
    /// The denial, if there are tiers and none takes it.
    pub unmet: Option<&'static str>,
}

impl Model {
    pub fn place(&self, platform: &str, passport: usize, merit: &Merit) -> Placing {
        let own_rating = self.passports[passport]
            .ratings
            .get(platform)
            .map(|rating| rating.0);
        let unmet = |tier: &Tier| {
            first_denial([
                (merit.score < tier.min_trust, "trust_too_low"),
                (tier.rated_by_us && own_rating != Some(1), "too_few_ratings"),
            ])
        };
        let tiers = self.platforms[platform].tiers;
        let tier = tiers.iter().find(|tier| unmet(tier).is_none()).copied();
        let is_flagged = match tier {
            Some(tier) if tier.ignore_flags => own_rating == Some(-1) && self.counts(platform),
            _ => merit.flags > 0,
        };
        Placing {
            tier,
            is_flagged,
            unmet: tiers.last().filter(|_| tier.is_none()).and_then(unmet),
        }
    }

    /// Counts a call in a limited tier. Gives the calls that are left, or `None` if it is denied.
    pub fn count(&mut self, platform: &str, passport: usize, tier: Tier) -> Option<u64> {
        let mut take = |whose, most| {
            let count = self
                .counters
                .entry((platform.to_owned(), tier.name, whose, self.now / WINDOW))
                .or_default();
            (*count < most).then(|| {
                *count += 1;
                most - *count
            })
        };
        let own = take(Some(passport), OWN_CALLS)?;
        Some(own.min(take(None, SHARED_CALLS)?))
    }

    pub fn reset_in(&self) -> u64 {
        WINDOW - self.now % WINDOW
    }
}
