//! A platform's change to its own rating of a passport: one read, and writes that are logged.

use moltid_shared::time::Timestamp;
use moltid_shared::wire::Reason;

use super::rating_rows::{RatingKeys, RatingRows};
use crate::domain::event::AuditTrail;
use crate::domain::feed::drafts::FlagNews;
use crate::domain::feed::outgoing::Source;
use crate::domain::rating::PlatformRating;
use crate::service::access::{Caller, UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::prelude::*;

pub(crate) struct RatingEdit<'a> {
    pub caller: Caller,
    pub stored: RatingRows,
    passport_id: &'a PassportId,
    trail: Versioned<AuditTrail>,
}

impl<'a> RatingEdit<'a> {
    /// Checks the API key against the platform's row as it is now.
    pub async fn start(
        service: &Service,
        key: &UncheckedKey,
        passport_id: &'a PassportId,
    ) -> Result<Self> {
        let trail_key = Trail::Platform(key.claimed_platform()).key(passport_id);
        let wanted = (
            RatingKeys::new(key.claimed_platform(), passport_id),
            trail_key,
        );
        let (caller, _, (stored, trail)) = read_as_platform_live(service, key, wanted).await?;
        Ok(Self {
            caller,
            stored,
            passport_id,
            trail,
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
        event: Event,
        reason: Option<&Reason>,
        result: T,
    ) -> Result<Change<T>> {
        let is_rating = matches!(event, Event::Rated { .. });
        let public_reason = new.public_reason.as_ref().filter(|_| is_rating);
        let actor = Actor::Rater(&self.caller, reason, public_reason);
        let answer = match event {
            Event::AppealUpheld => Some(FlagNews::Answered("upheld")),
            Event::FlagLifted => Some(FlagNews::Answered("lifted")),
            _ => None,
        };
        let source = Source::Account(self.caller.id().clone());
        let mut writes = self
            .stored
            .change_to(service, new.clone(), source, answer)?;
        writes.extend(audit::capped_entry(
            service,
            &self.trail,
            self.passport_id,
            actor,
            event,
        )?);
        // No condition checks the row that holds the API key.
        Ok(Change::new(writes, result).reread_on_conflict())
    }
}
