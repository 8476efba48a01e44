//! The rows of one rating, and the writes that keep them in step.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::Timestamp;
use moltid_shared::trust::Tally;

use super::rating_guards;
use crate::domain::passport::PassportRow;
use crate::domain::platform::PlatformRow;
use crate::error::Result;
use crate::service::Service;
use crate::table::rows::{PassportRating, PlatformRating};
use crate::table::{RawKey, Rows, Slot, Write, keys};

/// The passport's count of changes to its ratings.
pub(crate) const RATING_CHANGES: &str = "rating_changes";

/// Every row that a change to one rating rests on.
pub(crate) struct RatingRows {
    pub platform: Slot<PlatformRow>,
    pub passport: Slot<PassportRow>,
    pub passport_copy: Slot<PassportRating>,
    pub platform_copy: Slot<PlatformRating>,
}

impl RatingRows {
    /// All but the platform's own row.
    pub fn keys(platform: &PlatformId, passport: &PassportId) -> Vec<RawKey> {
        vec![
            keys::passport(passport).raw(),
            keys::passport_rating(passport, platform).raw(),
            keys::platform_rating(platform, passport).raw(),
        ]
    }

    pub fn take(
        by: &PlatformId,
        passport: &PassportId,
        platform: Slot<PlatformRow>,
        rows: &mut Rows,
    ) -> Result<Self> {
        Ok(Self {
            platform,
            passport: rows.take(&keys::passport(passport))?,
            passport_copy: rows.take(&keys::passport_rating(passport, by))?,
            platform_copy: rows.take(&keys::platform_rating(by, passport))?,
        })
    }

    pub async fn read(
        service: &Service,
        platform: &PlatformId,
        passport: &PassportId,
    ) -> Result<Self> {
        let profile = keys::platform(platform);
        let mut wanted = Self::keys(platform, passport);
        wanted.push(profile.raw());
        let mut rows = service.table.read(wanted).await?;
        Self::take(platform, passport, rows.take(&profile)?, &mut rows)
    }

    /// The rating as it is, to be edited.
    pub fn current(&self, now: Timestamp) -> PlatformRating {
        self.platform_copy
            .row
            .clone()
            .unwrap_or(PlatformRating::neutral(now))
    }

    /// What making the rating `new` adds to the passport's counters.
    pub fn step_to(&self, new: &PlatformRating) -> Tally {
        Tally::of([new.vote()]) - Tally::of(self.passport_copy.row)
    }

    /// The writes that make the rating `new`.
    ///
    /// The counters are added to, not saved, so that a change to the passport does not fail a condition.
    pub fn change_to(&self, new: &PlatformRating) -> Result<Vec<Write>> {
        let rulings = self
            .platform
            .row
            .as_ref()
            .map_or(0, |platform| platform.rulings);
        let mut writes = vec![
            rating_guards::check(&keys::id_in(&self.platform.key.pk)?, rulings),
            self.passport_copy.save(&new.vote())?,
        ];
        writes.extend(save_platform_copy(&self.platform_copy, new)?);
        let step = self.step_to(new);
        if step != Tally::default() {
            let counters = vec![
                ("positive", step.positive),
                ("flags", step.flags),
                (RATING_CHANGES, 1),
            ];
            writes.push(self.passport.add(counters));
        }
        Ok(writes)
    }

    pub fn already_are(&self, new: &PlatformRating) -> bool {
        self.platform_copy
            .row
            .as_ref()
            .is_some_and(|old| new.says_the_same_as(old))
            && self.passport_copy.row == Some(new.vote())
    }
}

/// Saves the platform's copy, and keeps its appeal in the right lists: the platform's, and the operator's.
pub(crate) fn save_platform_copy(
    slot: &Slot<PlatformRating>,
    new: &PlatformRating,
) -> Result<Vec<Write>> {
    let save = slot.save(new)?;
    if new.appeal.is_none() && slot.row.as_ref().is_none_or(|old| old.appeal.is_none()) {
        return Ok(vec![save]);
    }
    let save = match new.undecided_appeal() {
        Some(appeal) => save.listed(keys::APPEAL_LIST, &keys::time_order(appeal.appealed_at)),
        None => save.unlisted(),
    };
    let pointer = keys::open_appeal(&keys::id_in(&slot.key.pk)?, &keys::id_in(&slot.key.sk)?);
    Ok(vec![save, pointer.set(new.open_appeal().is_some())?])
}
