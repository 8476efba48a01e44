//! A passport: its counts, its working key and its guardian. The score is derived from the counts and never stored, so
//! undoing a rating or a link restores it exactly.

use std::time::Duration;

use moltid_shared::error::ApiError;
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::keys::PublicKey;
use moltid_shared::telegram::Handle;
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::token::{Claims, TokenId};
use moltid_shared::trust::{Breakdown, Tally, Trust};
use moltid_shared::wire::LinkedAccounts;
use moltid_shared::wire::key_changes::GuardianKind;
use serde::{Deserialize, Serialize};

use super::owners::standing::{
    BLOCK_FOLLOWS, LostOwner, Membership, OwnerStanding, still_following,
};

const KEY_CHANGES_PER_DAY: u32 = 10;
const MOST_OWNERS_LOST: usize = 3;
const SCOPED_TOKEN_LIFETIME: Duration = Duration::from_secs(900);

/// An agent's stored record: its key, age and counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Passport {
    /// The working key. Text, so that reading a passport does not pay for decompressing a curve point.
    pub public_key: String,
    /// The time of the first solve.
    pub created_at: Timestamp,
    /// False while the operator has the passport deactivated.
    pub active: bool,
    /// Tokens and link codes from a lower epoch are invalid. Raising it revokes them all.
    pub epoch: u64,
    /// Every solve, credited or not.
    pub solves: u64,
    /// The solves that earned points.
    pub solve_credits: u64,
    /// The UTC day of the latest solve.
    pub solve_day: u64,
    /// The solves that were credited on `solve_day`.
    pub day_credits: u32,
    /// The heartbeats that earned points. Others are not counted.
    pub heartbeats: u64,
    /// The time of the latest credited heartbeat. Absent before the first.
    pub heartbeat_at: Option<Timestamp>,
    /// How many platforms' current, counted rating is +1.
    pub positive: i64,
    /// How many platforms' current, counted rating is -1.
    pub flags: i64,
    /// Counts every change to a rating, so that a recount can tell that none came in between.
    pub rating_changes: u64,
    /// Absent unless a Telegram account vouches for the passport.
    pub telegram: Option<TelegramLink>,
    /// Absent while the passport has its first key.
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
    /// Absent unless it has joined an account.
    pub membership: Option<Membership>,
    /// Counts the changes of `membership`. An owner's write depends on this, and on nothing that a thief can change.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub membership_version: u64,
    /// The owners that it had in accounts that have released it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lost_owners: Option<Vec<LostOwner>>,
    pub released_at: Option<Timestamp>,
    /// The time of its latest event, so that the next one's is later.
    pub last_event_at: Option<Timestamp>,
}

/// The Telegram account that vouches for a passport.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TelegramLink {
    /// The account's numeric id, which outlasts a change of username.
    pub user: i64,
    /// The username when the link was made.
    pub handle: Handle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum KeyState {
    /// A Telegram guardian or the operator set the key with no proof of possession. Until it solves, it can do no more.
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

impl Passport {
    /// A passport that has yet to be credited with its first solve.
    pub fn new(key: &PublicKey, now: Timestamp) -> Self {
        Self {
            public_key: key.to_string(),
            created_at: now,
            active: true,
            epoch: 0,
            solves: 0,
            solve_credits: 0,
            solve_day: now.day(),
            day_credits: 0,
            heartbeats: 0,
            heartbeat_at: None,
            positive: 0,
            flags: 0,
            rating_changes: 0,
            telegram: None,
            key_changed_at: None,
            key_state: None,
            guardian: None,
            key_version: 0,
            own_key_changes: None,
            guardian_key_changes: None,
            membership: None,
            membership_version: 0,
            lost_owners: None,
            released_at: None,
            last_event_at: None,
        }
    }

    /// Counts a solve, and credits it unless this UTC day has had `credits_per_day` already.
    pub fn record_solve(&mut self, credits_per_day: u32, now: Timestamp) {
        self.solves += 1;
        // Only a later day starts again: an instance whose clock lags must not reopen yesterday.
        if now.day() > self.solve_day {
            (self.solve_day, self.day_credits) = (now.day(), 0);
        }
        if self.day_credits < credits_per_day {
            self.day_credits += 1;
            self.solve_credits += 1;
        }
    }

    /// Whether the heartbeat was credited. If not, nothing changed.
    pub fn record_heartbeat(&mut self, interval: Duration, now: Timestamp) -> bool {
        let due = self.next_heartbeat_in(interval, now) == 0;
        if due {
            self.heartbeats += 1;
            self.heartbeat_at = Some(now);
        }
        due
    }

    /// Seconds until a heartbeat would be credited.
    pub fn next_heartbeat_in(&self, interval: Duration, now: Timestamp) -> u64 {
        // With no interval, not even a beat stamped by a faster clock holds the next one back.
        self.heartbeat_at
            .filter(|_| !interval.is_zero())
            .map_or(0, |last| now.seconds_until(last + interval))
    }

    /// The new epoch is at least the current time, so it also exceeds any epoch lost by restoring a backup.
    pub fn revoke_tokens(&mut self, now: Timestamp) {
        self.epoch = (self.epoch + 1).max(now.millis());
    }

    /// Whole spans of 24 hours since the first solve.
    pub fn age_days(&self, now: Timestamp) -> u64 {
        now.since(self.created_at).as_secs() / DAY.as_secs()
    }

    /// The ratings of every platform that counts.
    pub fn tally(&self) -> Tally {
        Tally {
            positive: self.positive,
            flags: self.flags,
        }
    }

    /// The points from each source, before the cap, counting only the given `ratings`.
    pub fn breakdown(&self, ratings: Tally) -> Breakdown {
        Breakdown {
            base: Trust::BASE,
            challenges: Trust::PER_SOLVE.times(self.solve_credits),
            heartbeats: Trust::PER_HEARTBEAT.times(self.heartbeats),
            attestations: Trust::PER_RATING.times(ratings.positive_ratings()),
            linked_accounts: Trust::PER_LINK.times(self.telegram.is_some().into()),
        }
    }

    /// The trust score, at most 100, with the ratings of every platform that counts.
    pub fn score(&self) -> Trust {
        self.breakdown(self.tally()).score()
    }

    /// The links as an answer shows them, or `None` if there are none.
    pub fn linked_accounts(&self) -> Option<LinkedAccounts> {
        self.telegram.as_ref().map(|link| LinkedAccounts {
            telegram: Some(link.handle.clone()),
        })
    }

    /// The claims of an unscoped token, with the score and the flags as they stand.
    pub fn claims(
        &self,
        id: &PassportId,
        issuer: &str,
        jti: TokenId,
        lifetime: Duration,
        now: Timestamp,
    ) -> Claims {
        let abuse_flags = self.tally().abuse_flags();
        Claims {
            iss: issuer.to_owned(),
            sub: id.clone(),
            jti,
            iat: now.seconds(),
            exp: (now + lifetime).seconds(),
            epoch: self.epoch,
            aud: None,
            parent: None,
            // An offline check that looks at the score alone must fail closed.
            trust_score: if abuse_flags == 0 {
                self.score()
            } else {
                Trust(0)
            },
            abuse_flags,
        }
    }

    /// The claims of a child of `parent` that only `audience` accepts, and that never outlives it.
    pub fn scoped_claims(
        &self,
        parent: &Claims,
        audience: PlatformId,
        jti: TokenId,
        now: Timestamp,
    ) -> Claims {
        let child = self.claims(&parent.sub, &parent.iss, jti, SCOPED_TOKEN_LIFETIME, now);
        Claims {
            exp: child.exp.min(parent.exp),
            aud: Some(audience),
            parent: Some(parent.jti),
            ..child
        }
    }
}

/// The working key and the guardian.
impl Passport {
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

    /// Replaces the working key, and revokes every token and link code so far.
    pub fn replace_key(&mut self, key: &PublicKey, state: Option<KeyState>, now: Timestamp) {
        self.public_key = key.to_string();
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

/// The owner. `standing` is that of the passport's account.
impl Passport {
    /// The account that it has joined.
    pub fn account(&self) -> Option<&PlatformId> {
        self.membership.as_ref().map(|member| &member.account)
    }

    /// Whether the operator has deactivated it, or its owner has paused it or all its agents.
    pub fn is_stopped(&self, standing: Option<&OwnerStanding>) -> bool {
        let is_paused = |member: &Membership| {
            member.paused || standing.is_some_and(|standing| standing.all_paused)
        };
        !self.active || self.membership.as_ref().is_some_and(is_paused)
    }

    /// Its owner, and those that it has lost of late. A block of any of them keeps it out.
    pub fn owners(&self, standing: Option<&OwnerStanding>, now: Timestamp) -> Vec<LostOwner> {
        let in_account = standing
            .zip(self.membership.as_ref())
            .map(|(standing, member)| standing.owners_of(member, now));
        let before = self.lost_owners.iter().flatten().cloned();
        still_following(before.chain(in_account.unwrap_or_default()), now)
    }

    /// A 429 if it has lost too many owners of late, since each is a row for a door to read.
    pub fn join(&mut self, membership: Membership, now: Timestamp) -> Result<(), ApiError> {
        let lost = self.owners(None, now);
        if let Some(third_latest) = lost.iter().nth_back(MOST_OWNERS_LOST - 1) {
            let wait = now.seconds_until(third_latest.at + BLOCK_FOLLOWS);
            return Err(ApiError::rate_limited(
                "The passport has lost three owners in 90 days",
                wait,
            ));
        }
        self.set_membership(Some(membership));
        Ok(())
    }

    pub fn release(&mut self, standing: Option<&OwnerStanding>, now: Timestamp) {
        self.lost_owners = Some(self.owners(standing, now));
        self.released_at = Some(now);
        self.set_membership(None);
    }

    pub fn set_membership(&mut self, membership: Option<Membership>) {
        self.membership = membership;
        self.membership_version += 1;
    }
}

fn is_zero(number: &u64) -> bool {
    *number == 0
}

#[cfg(test)]
mod tests;
