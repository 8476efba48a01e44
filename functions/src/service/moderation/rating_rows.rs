//! The rows of one rating, and the writes that keep them in step.

use moltid_shared::time::Timestamp;
use moltid_shared::trust::Tally;

use super::rating_guards;
use crate::domain::feed::drafts::{self, FlagNews};
use crate::domain::feed::outgoing::Source;
use crate::domain::rating::{PassportRating, PlatformRating, tally};
use crate::service::events::outbox;
use crate::service::prelude::*;
use crate::table::batch;

/// The passport's count of changes to its ratings.
pub(crate) const RATING_CHANGES: &str = "rating_changes";

batch! {
    /// Every row that a change to one rating depends on.
    RatingKeys -> RatingRows {
        platform: Key<Platform>,
        passport: Key<Passport>,
        passport_copy: Key<PassportRating>,
        platform_copy: Key<PlatformRating>,
    }
}

impl RatingKeys {
    pub fn new(platform: &PlatformId, passport: &PassportId) -> Self {
        Self {
            platform: row_keys::platform(platform),
            passport: row_keys::passport(passport),
            passport_copy: row_keys::passport_rating(passport, platform),
            platform_copy: row_keys::platform_rating(platform, passport),
        }
    }
}

impl RatingRows {
    /// The rating as it is, to be edited.
    pub fn current(&self, now: Timestamp) -> PlatformRating {
        self.platform_copy
            .row
            .clone()
            .unwrap_or(PlatformRating::neutral(now))
    }

    /// What making the rating `new` adds to the passport's counters.
    pub fn step_to(&self, new: &PlatformRating) -> Tally {
        tally([new.passport_copy()]) - tally(self.passport_copy.row)
    }

    /// The writes that make the rating `new`, and tell of it. `answer` is what this does to the flag's appeal.
    ///
    /// The counters are incremented atomically, so that a concurrent change to the passport does not fail a condition.
    pub fn change_to(
        &self,
        service: &Service,
        mut new: PlatformRating,
        source: Source,
        answer: Option<FlagNews>,
    ) -> Result<Vec<Write>> {
        let platform_id = row_keys::id_in(&self.platform.key.pk)?;
        let passport_id = row_keys::id_in(&self.passport.key.pk)?;
        let step = self.step_to(&new);
        let turn = match step.flags {
            0 => None,
            1.. => Some(FlagNews::Counts),
            _ => Some(FlagNews::NoLongerCounts),
        };
        let draft =
            |news| drafts::of_flag(news, (&platform_id, &passport_id), &mut new, service.now());
        let drafts = answer.into_iter().chain(turn).map(draft).collect();
        let owner = self.passport.row.as_ref().and_then(Passport::account);

        let rulings = self
            .platform
            .row
            .as_ref()
            .map_or(0, |platform| platform.rulings);
        let mut writes = vec![
            rating_guards::check(&platform_id, rulings),
            self.passport_copy.save(&new.passport_copy())?,
        ];
        writes.extend(save_platform_copy(&self.platform_copy, &new)?);
        writes.extend(outbox::add(service, source, owner, drafts)?);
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
            && self.passport_copy.row == Some(new.passport_copy())
    }
}

/// Saves the platform's copy, and keeps its appeal in the right lists: the platform's, and the operator's.
pub(crate) fn save_platform_copy(
    versioned: &Versioned<PlatformRating>,
    new: &PlatformRating,
) -> Result<Vec<Write>> {
    let save = versioned.save(new)?;
    if new.appeal.is_none()
        && versioned
            .row
            .as_ref()
            .is_none_or(|old| old.appeal.is_none())
    {
        return Ok(vec![save]);
    }
    let save = match new.undecided_appeal() {
        Some(appeal) => save.listed(
            row_keys::APPEAL_LIST,
            &row_keys::time_order(appeal.appealed_at),
        ),
        None => save.unlisted(),
    };
    let pointer = row_keys::open_appeal(
        &row_keys::id_in(&versioned.key.pk)?,
        &row_keys::id_in(&versioned.key.sk)?,
    );
    Ok(vec![
        save,
        pointer.put_or_remove(new.open_appeal().is_some())?,
    ])
}
