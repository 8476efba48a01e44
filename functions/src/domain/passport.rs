//! A passport's whole row, and the rules of its working key and its guardian.

use std::ops::{Deref, DerefMut};

use moltid_shared::error::ApiError;
use moltid_shared::keys::PublicKey;
use moltid_shared::passport::Passport;
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::key_changes::GuardianKind;
use serde::{Deserialize, Serialize};

const KEY_CHANGES_PER_DAY: u32 = 10;

/// The released [`Passport`], whose `public_key` is the working key, and what was added to its row since.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PassportRow {
    #[serde(flatten)]
    pub passport: Passport,
    pub key_changed_at: Option<Timestamp>,
    /// Absent while the working key is an ordinary one.
    pub key_state: Option<KeyState>,
    pub guardian: Option<Guardian>,
    /// Counts the changes of key and of guardian. A guardian's write depends on this, and on nothing that a thief
    /// can change at will.
    #[serde(default)]
    pub key_version: u64,
    pub own_key_changes: Option<DayCount>,
    pub guardian_key_changes: Option<DayCount>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum KeyState {
    /// It was named with no proof, and is claimed at its first solve. Until then it can do nothing else.
    Unclaimed,
    /// The guardian has retired it, and named no other.
    Locked,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Guardian {
    /// A recovery key. Text, so that reading a passport does not pay for decompressing a curve point.
    Key(String),
    /// A Telegram account's numeric id.
    Telegram(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DayCount {
    day: u64,
    count: u32,
}

/// Whose daily limit a change of key counts against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Authority {
    WorkingKey,
    Guardian,
}

impl From<Passport> for PassportRow {
    fn from(passport: Passport) -> Self {
        Self {
            passport,
            key_changed_at: None,
            key_state: None,
            guardian: None,
            key_version: 0,
            own_key_changes: None,
            guardian_key_changes: None,
        }
    }
}

impl Deref for PassportRow {
    type Target = Passport;

    fn deref(&self) -> &Passport {
        &self.passport
    }
}

impl DerefMut for PassportRow {
    fn deref_mut(&mut self) -> &mut Passport {
        &mut self.passport
    }
}

impl PassportRow {
    pub fn is_locked(&self) -> bool {
        self.key_state == Some(KeyState::Locked)
    }

    /// The key that signs for the passport. A locked passport has none. Nor has one whose key is unclaimed, since
    /// that key could still enrol as another passport.
    pub fn working_key(&self) -> Option<PublicKey> {
        self.public_key
            .parse()
            .ok()
            .filter(|_| self.key_state.is_none())
    }

    /// Whether `key` may solve for the passport. An unclaimed key may.
    pub fn has_working_key(&self, key: &PublicKey) -> bool {
        !self.is_locked() && self.public_key == key.as_str()
    }

    pub fn recovery_key(&self) -> Option<PublicKey> {
        match &self.guardian {
            Some(Guardian::Key(key)) => key.parse().ok(),
            _ => None,
        }
    }

    pub fn is_guarded_by(&self, user: i64) -> bool {
        self.guardian == Some(Guardian::Telegram(user))
    }

    pub fn guardian_kind(&self) -> Option<GuardianKind> {
        self.guardian.as_ref().map(|guardian| match guardian {
            Guardian::Key(_) => GuardianKind::Key,
            Guardian::Telegram(_) => GuardianKind::Telegram,
        })
    }

    /// Counts one more change of key in this UTC day, or gives a 429.
    pub fn count_key_change(&mut self, by: Authority, now: Timestamp) -> Result<(), ApiError> {
        let counter = match by {
            Authority::WorkingKey => &mut self.own_key_changes,
            Authority::Guardian => &mut self.guardian_key_changes,
        };
        // Only a later day starts again: an instance whose clock lags must not reopen yesterday.
        let mut today = counter
            .filter(|counted| counted.day >= now.day())
            .unwrap_or(DayCount {
                day: now.day(),
                count: 0,
            });
        if today.count >= KEY_CHANGES_PER_DAY {
            let tomorrow = Timestamp::from_seconds(today.day * DAY.as_secs()) + DAY;
            return Err(ApiError::rate_limited(
                "The key has been changed 10 times today",
                now.seconds_until(tomorrow),
            ));
        }
        today.count += 1;
        *counter = Some(today);
        Ok(())
    }

    /// Every token and link code so far dies with the old key.
    pub fn replace_key(&mut self, key: &PublicKey, state: Option<KeyState>, now: Timestamp) {
        self.passport.public_key = key.to_string();
        self.key_state = state;
        self.key_changed_at = Some(now);
        self.key_version += 1;
        self.revoke_tokens(now);
    }

    pub fn lock(&mut self, now: Timestamp) {
        self.key_state = Some(KeyState::Locked);
        self.key_version += 1;
        self.revoke_tokens(now);
    }

    pub fn set_guardian(&mut self, guardian: Option<Guardian>) {
        self.guardian = guardian;
        self.key_version += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before, passport, signing_key};

    fn key(seed: u8) -> PublicKey {
        PublicKey::of(&signing_key(seed))
    }

    #[test]
    fn a_new_key_or_a_lock_retires_the_working_key_and_its_tokens() {
        let mut row = PassportRow::from(passport());
        assert_eq!(row.working_key(), Some(key(1)));
        row.replace_key(&key(2), None, NOW);
        assert_eq!(
            [1, 2].map(|seed| row.has_working_key(&key(seed))),
            [false, true]
        );
        assert_eq!(
            (row.key_version, row.key_changed_at, row.epoch),
            (1, Some(NOW), NOW.millis())
        );

        row.lock(NOW + DAY);
        assert_eq!(row.working_key(), None);
        assert!(!row.has_working_key(&key(2)));
        assert_eq!((row.key_version, row.epoch), (2, (NOW + DAY).millis()));

        row.replace_key(&key(3), Some(KeyState::Unclaimed), NOW + DAY);
        assert_eq!(row.working_key(), None);
        assert!(row.has_working_key(&key(3)));
    }

    #[test]
    fn a_passport_has_one_guardian_at_a_time() {
        let mut row = PassportRow::from(passport());
        assert_eq!(row.guardian_kind(), None);
        row.set_guardian(Some(Guardian::Key(key(2).to_string())));
        assert_eq!(row.guardian_kind(), Some(GuardianKind::Key));
        assert_eq!(row.recovery_key(), Some(key(2)));

        row.set_guardian(Some(Guardian::Telegram(7)));
        assert_eq!(row.guardian_kind(), Some(GuardianKind::Telegram));
        assert_eq!(row.recovery_key(), None);
        assert_eq!([7, 8].map(|user| row.is_guarded_by(user)), [true, false]);
        assert_eq!(row.key_version, 2);
    }

    #[test]
    fn the_key_and_the_guardian_each_have_ten_changes_a_day() {
        let mut row = PassportRow::from(passport());
        for by in [Authority::WorkingKey, Authority::Guardian] {
            for _ in 0..10 {
                row.count_key_change(by, NOW).unwrap();
            }
        }
        let midnight = Timestamp::from_seconds((NOW.day() + 1) * 86_400);
        let refusal = row
            .count_key_change(Authority::WorkingKey, just_before(midnight))
            .unwrap_err();
        assert_eq!((refusal.status, refusal.retry_after), (429, Some(1)));
        let lagging = Timestamp::from_seconds(NOW.seconds() - 86_400);
        let refusal = row
            .count_key_change(Authority::Guardian, lagging)
            .unwrap_err();
        assert_eq!(refusal.retry_after, Some(lagging.seconds_until(midnight)));
        assert_eq!(
            row.count_key_change(Authority::WorkingKey, midnight),
            Ok(())
        );
    }
}
