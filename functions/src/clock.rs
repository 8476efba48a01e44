//! The only place where the service reads the time.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use moltid_shared::time::Timestamp;

/// The system's time unless it was stopped, plus however far it has been advanced. Clones share that advance.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    stopped: Option<Timestamp>,
    ahead_millis: Arc<AtomicU64>,
}

impl Clock {
    /// A clock that moves only when it is advanced.
    pub fn stopped_at(time: Timestamp) -> Self {
        Self {
            stopped: Some(time),
            ..Self::default()
        }
    }

    pub fn now(&self) -> Timestamp {
        #[expect(clippy::disallowed_methods, reason = "this is the clock")]
        let system = || {
            Timestamp::default()
                + SystemTime::now()
                    .duration_since(SystemTime::UNIX_EPOCH)
                    .unwrap_or_default()
        };
        self.stopped.unwrap_or_else(system)
            + Duration::from_millis(self.ahead_millis.load(Ordering::Relaxed))
    }

    pub fn advance(&self, span: Duration) {
        self.ahead_millis
            .fetch_add((Timestamp::default() + span).millis(), Ordering::Relaxed);
    }
}

/// A cached value, and when it was read.
#[derive(Clone, Debug)]
pub(crate) struct Timestamped<T> {
    /// Taken before the read that gave the value, so that its age is never understated.
    pub at: Timestamp,
    pub value: T,
}

impl<T> Timestamped<T> {
    /// A value dated in the future is stale too: the clock has been set back.
    pub fn younger_than(&self, age: Duration, now: Timestamp) -> Option<&T> {
        (self.at..self.at + age)
            .contains(&now)
            .then_some(&self.value)
    }
}
