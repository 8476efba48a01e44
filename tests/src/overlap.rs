//! Forces callers to overlap, so that a race test does not depend on how they happen to be scheduled.

use std::sync::atomic::{AtomicUsize, Ordering};

use futures_util::future::join_all;
use tokio::sync::watch;

use crate::TestApp;

/// Holds back the writes of every instance until each caller has sent its first one, or has ended with none.
#[derive(Default)]
pub struct WriteBarrier {
    /// It is open at 0.
    callers_to_come: watch::Sender<usize>,
    writes_held: AtomicUsize,
}

impl WriteBarrier {
    /// Says whether the barrier was still closed.
    fn arrive(&self) -> bool {
        self.callers_to_come.send_if_modified(|to_come| {
            let was_closed = *to_come > 0;
            *to_come = to_come.saturating_sub(1);
            was_closed
        })
    }

    pub(crate) async fn hold_write(&self) {
        if self.arrive() {
            self.writes_held.fetch_add(1, Ordering::Relaxed);
            let mut to_come = self.callers_to_come.subscribe();
            to_come.wait_for(|&to_come| to_come == 0).await.unwrap();
        }
    }
}

impl TestApp {
    /// Runs `callers` so that all of them have read before any of them writes.
    pub async fn overlap<F: Future>(&self, callers: impl IntoIterator<Item = F>) -> Vec<F::Output> {
        let callers = Vec::from_iter(callers);
        let barrier = &self.world.write_barrier;
        barrier.callers_to_come.send_replace(callers.len());
        let outcomes = join_all(callers.into_iter().map(|caller| async {
            let outcome = caller.await;
            barrier.arrive();
            outcome
        }))
        .await;
        let held = barrier.writes_held.swap(0, Ordering::Relaxed);
        assert!(
            held * 2 > outcomes.len(),
            "only {held} of {} callers raced to write",
            outcomes.len()
        );
        outcomes
    }

    /// Runs `meanwhile` when the table has answered one of the reads that `calls` makes on this instance, and before the
    /// instance has that answer. `skipped` reads come before that one.
    pub async fn during_read<Calls: Future, Meanwhile: Future>(
        &self,
        skipped: usize,
        calls: Calls,
        meanwhile: Meanwhile,
    ) -> (Calls::Output, Meanwhile::Output) {
        let hold_next = || self.proxy.hold_answer("BatchGetItem");
        let (mut release, mut arrival) = hold_next();
        tokio::join!(calls, async {
            for _ in 0..skipped {
                arrival.await.unwrap();
                // Replacing `release` drops it, so this read goes on only once the next is held.
                (release, arrival) = hold_next();
            }
            arrival.await.unwrap();
            let outcome = meanwhile.await;
            drop(release);
            outcome
        })
    }
}
