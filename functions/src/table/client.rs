//! The connection to the table, and the one row that it caches: the key ring, which holds the table's format.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use moltid_shared::time::Timestamp;
use moltid_shared::token::FORMAT;

use crate::aws::config::{Aws, own_retry_budget};
use crate::clock::{Clock, Timestamped};
use crate::domain::key_ring::KeyRing;
use crate::failure::Failure;
use crate::sync::lock;

const RING_KEPT: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub struct Table {
    pub(super) client: aws_sdk_dynamodb::Client,
    pub(super) name: String,
    pub(super) clock: Clock,
    /// The timeout for one attempt at one call. Every longer timeout is a multiple of it.
    pub(crate) attempt_timeout: Duration,
    ring: Mutex<Option<Timestamped<Arc<KeyRing>>>>,
}

impl Table {
    pub fn new(aws: &Aws, name: &str, clock: Clock) -> Self {
        let config = aws_sdk_dynamodb::config::Builder::from(&aws.config)
            .retry_partition(own_retry_budget());
        Self {
            client: aws_sdk_dynamodb::Client::from_conf(config.build()),
            name: name.to_owned(),
            clock,
            attempt_timeout: aws.attempt_timeout,
            ring: Mutex::default(),
        }
    }

    /// The key ring, if it was read within the last minute.
    pub(crate) fn cached_ring(&self) -> Option<Arc<KeyRing>> {
        let now = self.clock.now();
        lock(&self.ring)
            .as_ref()?
            .younger_than(RING_KEPT, now)
            .cloned()
    }

    /// Caches the ring as it was at `read_at`. This is where a table of a later format is refused.
    pub(crate) fn remember_ring(
        &self,
        ring: KeyRing,
        read_at: Timestamp,
    ) -> Result<Arc<KeyRing>, Failure> {
        let mut cached = lock(&self.ring);
        if ring.format > FORMAT {
            *cached = None;
            return Err(Failure(format!(
                "the table has format {}, and this release reads up to {FORMAT}: upgrade it",
                ring.format
            )));
        }
        let ring = Arc::new(ring);
        // A slow read must not replace what a later one has seen.
        if cached
            .as_ref()
            .is_none_or(|cached| cached.at <= read_at || cached.at > self.clock.now())
        {
            *cached = Some(Timestamped {
                at: read_at,
                value: ring.clone(),
            });
        }
        Ok(ring)
    }
}
