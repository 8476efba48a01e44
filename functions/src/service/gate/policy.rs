//! A platform's stored policy under a request's own, and the rows that applying it needs.

use std::collections::BTreeSet;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::trust::Tally;
use moltid_shared::wire::doors::Policy;

use crate::domain::decision::{Admitted, Credential, Denied, Facts, decide};
use crate::domain::passport::PassportRow;
use crate::domain::platform::PlatformRow;
use crate::error::Result;
use crate::service::Service;
use crate::table::{RawKey, Rows, keys};

/// What the gate decides.
pub type Verdict = Result<Admitted, Denied>;

/// Every door decides through this.
pub(crate) struct PolicyCheck<'a> {
    platform: &'a PlatformId,
    policy: Policy,
    has_blocks: bool,
}

impl<'a> PolicyCheck<'a> {
    /// `stored` is `None` while the platform's row has yet to be read.
    pub fn new(platform: &'a PlatformId, stored: Option<&PlatformRow>, asked: &Policy) -> Self {
        let policy = stored.map_or_else(|| asked.clone(), |stored| stored.policy.raised_by(asked));
        Self {
            platform,
            policy,
            has_blocks: stored.is_some_and(|stored| stored.has_blocks),
        }
    }

    /// The platforms whose ratings count, with this one. `None` means every platform.
    fn trusted(&self) -> Option<BTreeSet<&PlatformId>> {
        let named = self.policy.options.trusted_platforms.as_ref()?;
        Some(named.iter().chain([self.platform]).collect())
    }

    /// The rows that `decide` needs, beyond the passport's own.
    pub fn keys(&self, passport: &PassportId) -> Vec<RawKey> {
        let trusted = self.trusted().into_iter().flatten();
        let ratings = trusted.map(|platform| keys::passport_rating(passport, platform).raw());
        let block = self
            .has_blocks
            .then(|| keys::block(self.platform, passport).raw());
        ratings.chain(block).collect()
    }

    pub fn decide(
        &self,
        service: &Service,
        credential: Credential<'_>,
        passport_id: &PassportId,
        passport: Option<&PassportRow>,
        rows: &mut Rows,
    ) -> Result<Verdict> {
        let facts = Facts {
            platform: Some(self.platform),
            credential,
            passport_id,
            passport,
            trusted_ratings: self.tally(passport_id, rows)?,
            is_blocked: self.has_blocks
                && rows
                    .take(&keys::block(self.platform, passport_id))?
                    .row
                    .is_some(),
        };
        Ok(decide(&facts, &self.policy, service.now()))
    }

    fn tally(&self, passport: &PassportId, rows: &mut Rows) -> Result<Option<Tally>> {
        let Some(trusted) = self.trusted() else {
            return Ok(None);
        };
        let mut ratings = Vec::new();
        for platform in trusted {
            ratings.extend(rows.take(&keys::passport_rating(passport, platform))?.row);
        }
        Ok(Some(Tally::of(ratings)))
    }
}
