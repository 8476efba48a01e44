//! Combines a platform's stored policy and tiers with a request's options, and names the rows that are needed to apply them.

use std::collections::BTreeSet;

use moltid_shared::time::Timestamp;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::tiers::Tier;

use super::ownership::Ownership;
use crate::domain::blocks::BlockRow;
use crate::domain::decision::{Credential, Decision, Evidence, decide};
use crate::domain::rating::{PassportRating, tally};
use crate::service::prelude::*;
use crate::table::batch;

/// The policy in force for one request. Every gate route decides through this.
pub(crate) struct PolicyCheck<'a> {
    platform: &'a PlatformId,
    policy: Policy,
    tiers: &'a [Tier],
    has_blocks: bool,
}

batch! {
    /// The rows that the policy needs, beyond the passport's own.
    PolicyKeys -> PolicyRows {
        trusted_ratings: Option<Vec<Key<PassportRating>>>,
        own_rating: Option<Key<PassportRating>>,
        block: Option<Key<BlockRow>>,
    }
}

impl<'a> PolicyCheck<'a> {
    /// `stored` is `None` while the platform's row has yet to be read.
    pub fn new(platform: &'a PlatformId, stored: Option<&'a Platform>, asked: &Policy) -> Self {
        let policy = stored.map_or_else(|| asked.clone(), |stored| stored.policy.raised_by(asked));
        Self {
            platform,
            policy,
            tiers: stored.map_or(&[], |stored| &stored.tiers),
            has_blocks: stored.is_some_and(|stored| stored.has_blocks),
        }
    }

    /// The platform, if it has any blocks to read.
    pub fn blocker(&self) -> Option<&'a PlatformId> {
        self.has_blocks.then_some(self.platform)
    }

    pub fn keys(&self, passport: &PassportId) -> PolicyKeys {
        let ratings_by = |named: &Vec<PlatformId>| {
            // A platform always trusts itself.
            let trusted: BTreeSet<_> = named.iter().chain([self.platform]).collect();
            trusted
                .into_iter()
                .map(|platform| row_keys::passport_rating(passport, platform))
                .collect()
        };
        let needs_own_rating = self
            .tiers
            .iter()
            .any(|tier| tier.when.rated_by_us || tier.ignore_flags);
        PolicyKeys {
            own_rating: needs_own_rating
                .then(|| row_keys::passport_rating(passport, self.platform)),
            trusted_ratings: self.policy.trusted_platforms.as_ref().map(ratings_by),
            block: self
                .blocker()
                .map(|platform| row_keys::block(platform, passport)),
        }
    }

    pub fn decide(
        &self,
        credential: Credential<'_>,
        (passport_id, passport): (&PassportId, Option<&Passport>),
        rows: PolicyRows,
        ownership: &Ownership,
        now: Timestamp,
    ) -> Decision {
        let add_up = |ratings: Vec<Versioned<PassportRating>>| {
            tally(ratings.into_iter().filter_map(|rating| rating.row))
        };
        let evidence = Evidence {
            platform: Some(self.platform),
            credential,
            passport_id,
            passport,
            trusted_ratings: rows.trusted_ratings.map(add_up),
            own_rating: rows.own_rating.and_then(|own| own.row),
            standing: ownership.standing.as_ref(),
            is_blocked: ownership.is_blocked || rows.block.is_some_and(|block| block.row.is_some()),
        };
        decide(&evidence, &self.policy, self.tiers, now)
    }
}
