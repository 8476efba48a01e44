//! The passports that one Telegram account is linked to. Each takes one of the account's limited slots, or places.

use std::time::Duration;

use moltid_shared::ids::PassportId;
use moltid_shared::telegram::Handle;
use moltid_shared::time::Timestamp;
use serde::{Deserialize, Serialize};

/// How long a place stays with a passport after its link ends, so that one account can't vouch for an endless series.
const PLACE_KEPT: Duration = Duration::from_secs(30 * 86_400);
const REMEMBERED_UPDATES: usize = 50;

/// The stored record of one Telegram account.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    /// One for each passport that is linked or lately was. It may include places that have lapsed.
    pub places: Vec<LinkedPassport>,
    /// The latest messages that asked for a change. Telegram may deliver any of them again.
    seen: Vec<String>,
}

/// One of the passports that an account may vouch for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkedPassport {
    /// The passport that holds the place.
    pub passport: PassportId,
    /// Present while the passport is linked.
    pub handle: Option<Handle>,
    /// Present once the link has ended.
    pub kept_until: Option<Timestamp>,
}

/// Other passports hold all of the account's places.
#[derive(Debug, PartialEq, Eq)]
pub struct NoRoom;

impl Account {
    /// The places that are in use or still kept.
    pub fn held(&self, now: Timestamp) -> impl Iterator<Item = &LinkedPassport> {
        self.places
            .iter()
            .filter(move |place| place.kept_until.is_none_or(|until| now < until))
    }

    /// The passports that are linked now.
    pub fn linked(&self) -> impl Iterator<Item = (&PassportId, &Handle)> {
        self.places
            .iter()
            .filter_map(|place| Some((&place.passport, place.handle.as_ref()?)))
    }

    /// Links `passport`, in its own place if it still has one. A new place is refused once `most` are held.
    pub fn link(
        &mut self,
        passport: &PassportId,
        handle: &Handle,
        most: usize,
        now: Timestamp,
    ) -> Result<(), NoRoom> {
        let (own, mut others): (Vec<_>, Vec<_>) = self
            .held(now)
            .cloned()
            .partition(|place| place.passport == *passport);
        if own.is_empty() && others.len() >= most {
            return Err(NoRoom);
        }
        others.push(LinkedPassport {
            passport: passport.clone(),
            handle: Some(handle.clone()),
            kept_until: None,
        });
        self.places = others;
        Ok(())
    }

    /// Ends the passport's link, and keeps its place for 30 days. Does nothing if it is not linked.
    pub fn release(&mut self, passport: &PassportId, now: Timestamp) {
        for place in self
            .places
            .iter_mut()
            .filter(|place| place.passport == *passport && place.handle.is_some())
        {
            (place.handle, place.kept_until) = (None, Some(now + PLACE_KEPT));
        }
    }

    /// Records a message's delivery, and returns whether it is new. This makes the bot's commands idempotent.
    pub fn record_delivery(&mut self, delivery: Option<&str>) -> bool {
        let Some(delivery) = delivery else {
            return true;
        };
        let first = !self.seen.iter().any(|seen| seen == delivery);
        if first {
            self.seen.insert(0, delivery.to_owned());
            self.seen.truncate(REMEMBERED_UPDATES);
        }
        first
    }

    /// When the row can expire, or `None` while it has a link.
    pub fn needed_until(&self, now: Timestamp) -> Option<Timestamp> {
        self.places
            .iter()
            .try_fold(now, |latest, place| Some(latest.max(place.kept_until?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before, passport_id};
    use moltid_shared::time::DAY;

    fn take(account: &mut Account, seed: u8, now: Timestamp) -> bool {
        account
            .link(&passport_id(seed), &"owner".parse().unwrap(), 2, now)
            .is_ok()
    }

    #[test]
    fn a_place_is_kept_for_its_passport_for_thirty_days() {
        let mut account = Account::default();
        let free = NOW + DAY * 30;
        assert_eq!(
            [1, 2, 3, 1].map(|seed| take(&mut account, seed, NOW)),
            [true, true, false, true]
        );
        account.release(&passport_id(1), NOW);
        account.release(&passport_id(1), NOW + DAY);
        assert_eq!(
            account
                .linked()
                .map(|(id, _)| id.clone())
                .collect::<Vec<_>>(),
            [passport_id(2)]
        );
        assert_eq!(account.needed_until(NOW), None);
        assert!(take(&mut account.clone(), 1, NOW));
        assert!(!take(&mut account, 3, just_before(free)));
        assert!(take(&mut account.clone(), 3, free));
        account.release(&passport_id(2), NOW + DAY);
        assert_eq!(account.needed_until(NOW), Some(free + DAY));
    }

    #[test]
    fn a_delivery_is_new_only_once() {
        let mut account = Account::default();
        let first = [Some("a"), Some("b"), Some("a"), None, None]
            .map(|delivery| account.record_delivery(delivery));
        assert_eq!(first, [true, true, false, true, true]);
    }
}
