//! A rating, stored once under its passport and once under its platform, and the rules for appealing a flag.

use moltid_shared::error::ErrorCode;
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::trust::{Rating, Tally};
use moltid_shared::wire::flags::AppealStatus;
use moltid_shared::wire::{AppealText, PublicReason, Reason};
use serde::{Deserialize, Serialize};

/// How long a platform has to answer an appeal before it goes to the operator's queue.
const DAYS_TO_ANSWER: u32 = 7;
/// How long an appeal is kept after its flag ends, so that unflagging and flagging again does not discard it.
const DAYS_SET_ASIDE: u32 = 30;

/// The passport's copy. It is small, because the gate reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PassportRating {
    pub rating: Rating,
    /// False while its platform is suspended or waits for approval.
    pub counted: bool,
}

/// Adds up the ratings that count.
pub fn tally(ratings: impl IntoIterator<Item = PassportRating>) -> Tally {
    let mut tally = Tally::default();
    for given in ratings.into_iter().filter(|given| given.counted) {
        tally.positive += i64::from(given.rating == Rating::Positive);
        tally.flags += i64::from(given.rating == Rating::Flag);
    }
    tally
}

/// The platform's copy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlatformRating {
    pub rating: Rating,
    pub counted: bool,
    /// JSON as text, because DynamoDB limits how deeply an item may nest.
    pub metadata: Option<String>,
    pub updated_at: Timestamp,
    /// For the operator alone.
    pub reason: Option<Reason>,
    pub public_reason: Option<PublicReason>,
    /// Absent from a flag that release 0.1.0 wrote.
    flagged_at: Option<Timestamp>,
    /// It is kept for a while after its flag ends: see `live_appeal`.
    pub appeal: Option<Appeal>,
    /// The time of its latest event, so that the next one's is later.
    pub last_event_at: Option<Timestamp>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Appeal {
    /// Absent once erased.
    pub text: Option<AppealText>,
    pub status: AppealStatus,
    pub appealed_at: Timestamp,
    pub answer: Option<Reason>,
    /// When its flag ended.
    pub set_aside_at: Option<Timestamp>,
}

impl PlatformRating {
    /// The rating of a passport that the platform has never rated.
    pub fn neutral(now: Timestamp) -> Self {
        Self {
            rating: Rating::Neutral,
            counted: false,
            metadata: None,
            updated_at: now,
            reason: None,
            public_reason: None,
            flagged_at: None,
            appeal: None,
            last_event_at: None,
        }
    }

    pub fn passport_copy(&self) -> PassportRating {
        PassportRating {
            rating: self.rating,
            counted: self.counted,
        }
    }

    pub fn is_flag(&self) -> bool {
        self.rating == Rating::Flag
    }

    pub fn flagged_at(&self) -> Option<Timestamp> {
        self.is_flag()
            .then(|| self.flagged_at.unwrap_or(self.updated_at))
    }

    /// Changes the rating, and drops the reasons for the old one. An appeal is set aside, or comes back.
    pub fn rate(&mut self, rating: Rating, now: Timestamp) {
        let flagged_since = self.flagged_at();
        self.rating = rating;
        self.updated_at = now;
        self.reason = None;
        self.public_reason = None;
        self.flagged_at = self.is_flag().then(|| flagged_since.unwrap_or(now));
        self.appeal.take_if(|appeal| {
            appeal
                .set_aside_at
                .is_some_and(|at| now >= at + DAY * DAYS_SET_ASIDE)
        });
        if let Some(appeal) = &mut self.appeal {
            appeal.set_aside_at = match rating {
                Rating::Flag => None,
                _ => appeal.set_aside_at.or(Some(now)),
            };
        }
    }

    /// Whether the two differ in nothing but the time of writing.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let aligned = Self {
            updated_at: other.updated_at,
            flagged_at: other.flagged_at,
            ..self.clone()
        };
        aligned == *other
    }

    /// The appeal, while its flag stands.
    pub fn live_appeal(&self) -> Option<&Appeal> {
        self.appeal.as_ref().filter(|_| self.is_flag())
    }

    /// The appeal, while it waits for the platform.
    pub fn open_appeal(&self) -> Option<&Appeal> {
        self.live_appeal()
            .filter(|appeal| appeal.status == AppealStatus::Open)
    }

    /// The appeal, until the operator dismisses it or its flag ends.
    pub fn undecided_appeal(&self) -> Option<&Appeal> {
        self.live_appeal()
            .filter(|appeal| appeal.status != AppealStatus::Dismissed)
    }

    /// Makes the flag's appeal, or replaces its text.
    pub fn appeal(&mut self, text: &AppealText, now: Timestamp) -> Result<AppealStatus, ErrorCode> {
        if !self.is_flag() {
            return Err(ErrorCode::FlagNotFound);
        }
        let appeal = self.appeal.get_or_insert(Appeal {
            text: None,
            status: AppealStatus::Open,
            appealed_at: now,
            answer: None,
            set_aside_at: None,
        });
        if appeal.status == AppealStatus::Dismissed {
            return Err(ErrorCode::AppealClosed);
        }
        appeal.text = Some(text.clone());
        Ok(appeal.status)
    }

    pub fn uphold(&mut self, answer: Option<Reason>) -> Result<(), ErrorCode> {
        let appeal = self.appeal_to_decide()?;
        appeal.status = AppealStatus::Upheld;
        appeal.answer = answer.or(appeal.answer.take());
        Ok(())
    }

    /// Makes the rating 0. If the flag comes back, the appeal is open.
    pub fn lift(&mut self, now: Timestamp) -> Result<(), ErrorCode> {
        let appeal = self.appeal_to_decide()?;
        appeal.status = AppealStatus::Open;
        appeal.answer = None;
        self.rate(Rating::Neutral, now);
        Ok(())
    }

    pub fn dismiss(&mut self) -> Result<(), ErrorCode> {
        self.appeal_to_decide()?.status = AppealStatus::Dismissed;
        Ok(())
    }

    fn appeal_to_decide(&mut self) -> Result<&mut Appeal, ErrorCode> {
        let is_undecided = self.undecided_appeal().is_some();
        self.appeal
            .as_mut()
            .filter(|_| is_undecided)
            .ok_or(ErrorCode::AppealNotFound)
    }

    /// Drops what either party wrote. The rating and the appeal's status stay.
    pub fn erase_text(&mut self) {
        self.metadata = None;
        self.reason = None;
        self.public_reason = None;
        if let Some(appeal) = &mut self.appeal {
            appeal.text = None;
            appeal.answer = None;
        }
    }
}

impl Appeal {
    pub fn waits_for_operator(&self, now: Timestamp) -> bool {
        match self.status {
            AppealStatus::Open => now >= self.appealed_at + DAY * DAYS_TO_ANSWER,
            AppealStatus::Upheld => true,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests;
