//! An account's webhook: what the account has set, what its deliveries have shown, and when one is tried again.

use std::time::Duration;

use moltid_shared::ids::PlatformId;
use moltid_shared::time::{DAY, HOUR, Timestamp};
use moltid_shared::wire::events::{
    EventType, FeedEvent, LastDelivery, WebhookSecret, WebhookStatus, WebhookUrl,
};
use serde::{Deserialize, Serialize};

use crate::domain::activity::Hour;
use crate::domain::rate_limit::RateWindow;

pub const TESTS_AN_HOUR: u32 = 20;
/// A try costs 1, and 1 more for each second that it took. So no account takes more than one worker's time.
const COST_AN_HOUR: u64 = 3_600;
const TRIED_FOR: Duration = DAY.saturating_mul(3);
const FIRST_GAP: Duration = Duration::from_secs(30);
const LONGEST_GAP: Duration = HOUR.saturating_mul(6);
/// An account can have its webhook disabled at each test.
const MAILS_A_DAY: u32 = 3;
const GONE: u32 = 410;

/// What the account has set. The row outlasts its endpoint, so that removing one does not reset the limit on tests.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WebhookSettings {
    pub endpoint: Option<Endpoint>,
    pub tests: RateWindow,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Endpoint {
    /// Random, and new with each URL and each revival. Deliveries and their state belong to one id.
    pub id: String,
    pub url: WebhookUrl,
    /// Empty for all.
    pub types: Vec<EventType>,
    /// With the stack's seed, this gives the secret.
    pub salt: String,
    pub old_salt: Option<OldSalt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OldSalt {
    salt: String,
    until: Timestamp,
}

/// A message in the queue.
#[derive(Debug, Serialize, Deserialize)]
pub struct Delivery {
    pub account: PlatformId,
    pub endpoint_id: String,
    pub queued_at: Timestamp,
    pub event: FeedEvent,
}

/// The one row that the webhook worker writes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct DeliveryState {
    health: Option<Health>,
    /// The UTC hour that `cost` counts.
    hour: u64,
    cost: u64,
    /// The UTC day that `mails` counts.
    mail_day: u64,
    mails: u32,
}

/// What the tries at one endpoint have shown.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Health {
    endpoint_id: String,
    pub status: WebhookStatus,
    pub last_delivery: Option<LastDelivery>,
    failing_since: Option<Timestamp>,
}

impl Endpoint {
    pub fn rotate(&mut self, salt: String, now: Timestamp) {
        self.old_salt = Some(OldSalt {
            salt: std::mem::replace(&mut self.salt, salt),
            until: now + DAY,
        });
    }

    pub fn secret(&self, seed: &str) -> WebhookSecret {
        WebhookSecret::derive(seed, &self.salt)
    }

    /// Each secret that signs now.
    pub fn secrets(&self, seed: &str, now: Timestamp) -> Vec<WebhookSecret> {
        let old = self.old_salt.iter().filter(|old| now < old.until);
        let old = old.map(|old| WebhookSecret::derive(seed, &old.salt));
        std::iter::once(self.secret(seed)).chain(old).collect()
    }

    pub fn is_sent(&self, kind: &EventType, state: &DeliveryState) -> bool {
        let is_test = *kind == EventType::WebhookTest;
        match state.health_of(self).status {
            WebhookStatus::Pending => is_test,
            WebhookStatus::Active => is_test || self.types.is_empty() || self.types.contains(kind),
            _ => false,
        }
    }
}

impl DeliveryState {
    pub fn health_of(&self, endpoint: &Endpoint) -> Health {
        let known = self.health.clone();
        let own = known.filter(|health| health.endpoint_id == endpoint.id);
        own.unwrap_or_else(|| Health {
            endpoint_id: endpoint.id.clone(),
            status: WebhookStatus::Pending,
            last_delivery: None,
            failing_since: None,
        })
    }

    /// Only a test is sent to a pending endpoint, so any success makes it active.
    pub fn record(&mut self, endpoint: &Endpoint, queued_at: Timestamp, outcome: &LastDelivery) {
        let now = outcome.at.0;
        let mut health = self.health_of(endpoint);
        health.last_delivery = Some(outcome.clone());
        if is_success(outcome) {
            health.failing_since = None;
            if health.status == WebhookStatus::Pending {
                health.status = WebhookStatus::Active;
            }
        } else {
            let failing_since = *health.failing_since.get_or_insert(now);
            // An old failure whose retries were dropped must not make one new failure the last.
            let tried_since = failing_since.max(queued_at);
            if outcome.status == Some(GONE) || now >= tried_since + TRIED_FOR {
                health.status = WebhookStatus::Disabled;
            }
        }
        self.health = Some(health);
    }

    pub fn charge(&mut self, took: Duration, now: Timestamp) {
        let hour = Hour::of(now).0;
        if hour > self.hour {
            self.hour = hour;
            self.cost = 0;
        }
        self.cost += 1 + took.as_secs();
    }

    /// Counts one more mail to the account, if this day has room.
    pub fn admit_mail(&mut self, now: Timestamp) -> bool {
        if now.day() > self.mail_day {
            self.mail_day = now.day();
            self.mails = 0;
        }
        self.mails = self.mails.saturating_add(1);
        self.mails <= MAILS_A_DAY
    }

    /// The time until the next hour, if this one's deliveries are used up.
    pub fn wait_for_room(&self, now: Timestamp) -> Option<Duration> {
        let wait = (Hour(self.hour).start() + HOUR).since(now);
        (self.cost >= COST_AN_HOUR && !wait.is_zero()).then_some(wait.min(HOUR))
    }
}

impl Delivery {
    /// The gap before the next try, or `None` to give up. The last try is late enough to disable a dead endpoint.
    pub fn next_gap(&self, now: Timestamp) -> Option<Duration> {
        let age = now.since(self.queued_at);
        (age < TRIED_FOR + LONGEST_GAP).then(|| (FIRST_GAP + age * 2).min(LONGEST_GAP))
    }
}

pub fn is_success(outcome: &LastDelivery) -> bool {
    matches!(outcome.status, Some(200..=299))
}

#[cfg(test)]
mod tests;
