//! Exponential backoff between retries.

use std::time::{Duration, Instant};

use crate::failure::Failure;

/// Pauses with full jitter between tries, until its time is up.
pub struct Backoff {
    until: Instant,
    ceiling: Duration,
    /// Whether the pauses stay short.
    pub urgent: bool,
}

impl Backoff {
    pub fn new(limit: Duration) -> Self {
        Self {
            until: Instant::now() + limit,
            ceiling: Duration::from_millis(10),
            urgent: false,
        }
    }

    pub async fn pause(&mut self, doing: &str) -> Result<(), Failure> {
        let pause = self.ceiling.mul_f64(fastrand::f64());
        if Instant::now() + pause >= self.until {
            return Err(Failure::new(
                doing,
                "gave up after repeated conflicts or throttling",
            ));
        }
        let longest = Duration::from_millis(if self.urgent { 20 } else { 500 });
        self.ceiling = (self.ceiling * 2).min(longest);
        tokio::time::sleep(pause).await;
        Ok(())
    }
}
