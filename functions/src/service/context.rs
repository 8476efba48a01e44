//! What every use case is given: the settings, the clock, the table, and this instance's caches.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use moltid_shared::ids::PlatformId;
use moltid_shared::time::Timestamp;
use moltid_shared::token::VerifiedTokens;

use crate::aws::Aws;
use crate::clock::{Clock, Timestamped};
use crate::domain::platform::Platform;
use crate::settings::Settings;
use crate::sync::lock;
use crate::table::Table;

const MOST_PLATFORMS_KEPT: usize = 1_000;

/// An instance caches only platforms, signing keys and good signatures. A passport and its revocations are always read live.
#[derive(Debug)]
pub struct Service {
    pub settings: Settings,
    pub table: Table,
    clock: Clock,
    /// The rows of the platforms that have called.
    pub(super) platforms: PlatformCache<Arc<Platform>>,
    /// The ids in `trusted_platforms` that were seen to be registered.
    pub(super) registered: PlatformCache<()>,
    /// When a token last named a `kid` that the key ring lacks.
    pub(super) unknown_kid: Mutex<Option<Timestamped<()>>>,
    pub(super) verified_tokens: VerifiedTokens,
}

impl Service {
    pub fn new(aws: &Aws, settings: Settings, clock: Clock) -> Self {
        Self {
            table: Table::new(aws, &settings.table, clock.clone()),
            settings,
            clock,
            platforms: PlatformCache::new(Duration::from_secs(5)),
            registered: PlatformCache::new(Duration::from_secs(300)),
            unknown_kid: Mutex::default(),
            verified_tokens: VerifiedTokens::default(),
        }
    }

    pub fn now(&self) -> Timestamp {
        self.clock.now()
    }
}

#[derive(Debug)]
pub(super) struct PlatformCache<T> {
    lifetime: Duration,
    entries: Mutex<HashMap<PlatformId, Timestamped<T>>>,
}

impl<T: Clone> PlatformCache<T> {
    fn new(lifetime: Duration) -> Self {
        Self {
            lifetime,
            entries: Mutex::default(),
        }
    }

    pub fn get(&self, id: &PlatformId, now: Timestamp) -> Option<T> {
        lock(&self.entries)
            .get(id)?
            .younger_than(self.lifetime, now)
            .cloned()
    }

    pub fn get_stale(&self, id: &PlatformId) -> Option<T> {
        Some(lock(&self.entries).get(id)?.value.clone())
    }

    /// `read_at` is taken before the read that gave `value`.
    pub fn insert(&self, id: &PlatformId, value: T, read_at: Timestamp) {
        let mut entries = lock(&self.entries);
        if entries.len() >= MOST_PLATFORMS_KEPT {
            entries.clear();
        }
        entries.insert(id.clone(), Timestamped { at: read_at, value });
    }

    /// Invalidates a platform's entry in this instance's cache. Other instances wait for theirs to expire.
    pub fn forget(&self, id: &PlatformId) {
        lock(&self.entries).remove(id);
    }
}
