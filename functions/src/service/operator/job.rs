//! A long command's concurrency, and its progress reports.

use std::num::NonZeroUsize;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;

use crate::error::Result;

pub const DEFAULT_CONCURRENCY: NonZeroUsize = NonZeroUsize::MIN.saturating_add(31);
/// How many rows a long command holds at a time.
pub(super) const PAGE_ROWS: usize = 500;

#[derive(Clone, Copy)]
pub struct JobOptions<'a> {
    /// The most calls to the table that are in flight at once.
    pub concurrency: NonZeroUsize,
    pub on_progress: &'a (dyn Fn(Progress) + Sync),
}

/// How far one stage of a command has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// What the stage goes through, such as `ratings`.
    pub what: &'static str,
    pub seen: u64,
    /// An estimate of the share that is done, from 0 to 1.
    pub share: Option<f64>,
}

impl Default for JobOptions<'_> {
    fn default() -> Self {
        Self {
            concurrency: DEFAULT_CONCURRENCY,
            on_progress: &|_| {},
        }
    }
}

impl JobOptions<'_> {
    /// Runs `job` on each item, and gives the results in the order that they came. The first failure stops the rest.
    pub(super) async fn each<I, T, F>(&self, items: Vec<I>, job: impl Fn(I) -> F) -> Result<Vec<T>>
    where
        F: Future<Output = Result<T>>,
    {
        let mut results = Vec::new();
        let mut running = FuturesUnordered::new();
        for item in items {
            if running.len() == self.concurrency.get()
                && let Some(result) = running.next().await
            {
                results.push(result?);
            }
            running.push(job(item));
        }
        while let Some(result) = running.next().await {
            results.push(result?);
        }
        Ok(results)
    }

    pub(super) fn report(&self, what: &'static str, seen: u64, share: Option<f64>) {
        (self.on_progress)(Progress { what, seen, share });
    }
}

/// `None` if the total is unknown, or has been passed and so was wrong.
pub(super) fn share_of(seen: u64, total: u64) -> Option<f64> {
    (total > 0 && seen <= total).then(|| seen as f64 / total as f64)
}

/// How far through a list of passports the key `<kind>#<passport id>` is. The ids are hashes, so they are spread evenly.
pub(super) fn share_at(key: &str) -> Option<f64> {
    let (_, id) = key.split_once('#')?;
    let start = u32::from_str_radix(id.get(..8)?, 16).ok()?;
    Some(f64::from(start) / f64::from(u32::MAX))
}
