//! What every use case is given: the settings, the clock, the table, and this instance's caches.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::owner::OwnerId;
use moltid_shared::time::Timestamp;
use moltid_shared::token::VerifiedTokens;

use crate::aws::Aws;
use crate::clock::{Clock, Timestamped};
use crate::domain::platform::Platform;
use crate::settings::Settings;
use crate::sync::lock;
use crate::table::{RawKey, Table};

const MOST_PLATFORMS_KEPT: usize = 1_000;
/// About 2 MB.
const MOST_WINDOWS_KEPT: usize = 7_000;
const MOST_OWNED_AGENTS_KEPT: usize = 14_000;

/// An instance caches only platforms, signing keys, good signatures, full windows and the names of owners' rows. A passport and its revocations are always read live.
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
    pub(super) full_windows: FullWindows,
    pub(super) known_owners: OwnersByPassport,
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
            full_windows: FullWindows::default(),
            known_owners: OwnersByPassport::default(),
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

/// The windows of rate limits that this instance has seen fill up, so that a flood past one makes no write.
#[derive(Debug, Default)]
pub(super) struct FullWindows(Mutex<HashMap<RawKey, FullWindow>>);

#[derive(Debug)]
struct FullWindow {
    /// The counter is at least this.
    calls: u64,
    ends_at: Timestamp,
}

impl FullWindows {
    /// Whether the counter is known to have reached `calls`.
    pub fn has(&self, counter: &RawKey, calls: u64) -> bool {
        lock(&self.0)
            .get(counter)
            .is_some_and(|full| full.calls >= calls)
    }

    pub fn insert(&self, counter: &RawKey, calls: u64, ends_at: Timestamp, now: Timestamp) {
        let mut windows = lock(&self.0);
        if windows.len() >= MOST_WINDOWS_KEPT {
            windows.retain(|_, full| now < full.ends_at);
            // To forget a window costs one refused write.
            if windows.len() > MOST_WINDOWS_KEPT / 2 {
                windows.clear();
            }
        }
        windows.insert(counter.clone(), FullWindow { calls, ends_at });
    }
}

/// Which rows an owned agent needed last time. It only ever chooses what to read.
#[derive(Debug, Default)]
pub(super) struct OwnersByPassport(Mutex<HashMap<PassportId, KnownOwners>>);

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct KnownOwners {
    pub account: Option<PlatformId>,
    pub owners: Vec<OwnerId>,
}

impl OwnersByPassport {
    pub fn get(&self, passport: &PassportId) -> KnownOwners {
        lock(&self.0).get(passport).cloned().unwrap_or_default()
    }

    pub fn set_account(&self, passport: &PassportId, account: PlatformId) {
        let mut known = self.get(passport);
        known.account = Some(account);
        self.set(passport, known);
    }

    pub fn set(&self, passport: &PassportId, known: KnownOwners) {
        let mut agents = lock(&self.0);
        if known == KnownOwners::default() {
            agents.remove(passport);
            return;
        }
        if agents.len() >= MOST_OWNED_AGENTS_KEPT {
            agents.clear();
        }
        agents.insert(passport.clone(), known);
    }
}
