//! A platform's change to its own rating of a passport: one read, and writes that are logged.

use moltid_shared::ids::PassportId;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::Reason;

use super::rating_rows::RatingRows;
use crate::error::Result;
use crate::service::Service;
use crate::service::access::{Caller, UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Event, Trail};
use crate::table::rows::{AuditTrail, PlatformRating};
use crate::table::{Change, Slot};

pub(crate) struct RatingEdit<'a> {
    pub caller: Caller,
    pub stored: RatingRows,
    passport_id: &'a PassportId,
    trail: Slot<AuditTrail>,
}

impl<'a> RatingEdit<'a> {
    /// Checks the API key against the platform's row as it is now.
    pub async fn start(
        service: &Service,
        key: &UncheckedKey,
        passport_id: &'a PassportId,
    ) -> Result<Self> {
        let trail_key = Trail::Platform(key.claimed_platform()).key(passport_id);
        let mut wanted = RatingRows::keys(key.claimed_platform(), passport_id);
        wanted.push(trail_key.raw());
        let (caller, platform, mut rows) = read_as_platform_live(service, key, wanted).await?;
        Ok(Self {
            stored: RatingRows::take(caller.id(), passport_id, platform, &mut rows)?,
            trail: rows.take(&trail_key)?,
            caller,
            passport_id,
        })
    }

    /// The rating to edit. It counts if its platform does.
    pub fn draft(&self, now: Timestamp) -> PlatformRating {
        let mut draft = self.stored.current(now);
        draft.counted = self.caller.platform().counts();
        draft
    }

    /// The change that makes the rating `new`, puts `event` in the audit log, and gives `result`.
    pub fn change<T>(
        &self,
        service: &Service,
        new: &PlatformRating,
        event: Event<'_>,
        reason: Option<&Reason>,
        result: T,
    ) -> Result<Change<T>> {
        let actor = Actor::Platform(&self.caller, reason);
        let entry = audit::entry(service, self.passport_id, actor, event)?;
        let mut writes = self.stored.change_to(new)?;
        writes.extend(audit::bounded(service, &self.trail, entry)?);
        // No condition checks the row that holds the API key.
        Ok(Change::new(writes, result).never_stale())
    }
}
