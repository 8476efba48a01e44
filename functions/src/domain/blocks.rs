//! A platform's blocks, the cap on them, and the rate limit on changing them.

use moltid_shared::error::ApiError;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::BlockNote;
use serde::{Deserialize, Serialize};

use super::rate_limit::RateWindow;

const MOST_BLOCKS: u32 = 100_000;
const CHANGES_PER_HOUR: u32 = 20_000;

/// One platform's block of one passport. The gate only asks whether this row exists.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlockRow {
    pub blocked_at: Timestamp,
    pub note: Option<BlockNote>,
}

/// How many blocks a platform has, and its changes in the last hour.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BlockCount {
    #[serde(default)]
    pub blocks: u32,
    #[serde(flatten)]
    changes: RateWindow,
}

impl BlockCount {
    pub fn add(&mut self, count: u32, now: Timestamp) -> Result<(), ApiError> {
        if self.blocks + count > MOST_BLOCKS {
            let cause = "would take the platform past its 100,000 blocks. Unblock some first";
            return Err(ApiError::field("passport_ids", cause));
        }
        self.count_changes(count, now)?;
        self.blocks += count;
        Ok(())
    }

    pub fn remove(&mut self, count: u32, now: Timestamp) -> Result<(), ApiError> {
        self.count_changes(count, now)?;
        self.blocks = self.blocks.saturating_sub(count);
        Ok(())
    }

    pub fn count_changes(&mut self, count: u32, now: Timestamp) -> Result<(), ApiError> {
        let too_many = |seconds| {
            ApiError::rate_limited("A platform can change 20,000 blocks an hour", seconds)
        };
        // The wait is for all of them to fit, and not only the first.
        let room_for_all = CHANGES_PER_HOUR + 1 - count.max(1);
        self.changes
            .clone()
            .admit(room_for_all, now)
            .map_err(too_many)?;
        (0..count).try_for_each(|_| self.changes.admit(CHANGES_PER_HOUR, now).map_err(too_many))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::NOW;
    use moltid_shared::time::{HOUR, MINUTE};

    #[test]
    fn a_platform_has_100_000_blocks_and_20_000_changes_an_hour() {
        let mut count = BlockCount::default();
        let mut now = NOW;
        for _ in 0..5 {
            count.add(10, now).unwrap();
            now = now + MINUTE;
            count.add(19_980, now).unwrap();
            assert_eq!(count.remove(11, now).unwrap_err().retry_after, Some(3_540));
            assert_eq!(count.remove(21, now).unwrap_err().retry_after, Some(3_600));
            count.add(10, now).unwrap();
            now = now + HOUR;
        }
        assert_eq!(
            (count.blocks, count.add(1, now).unwrap_err().status),
            (100_000, 400)
        );
        count.remove(1, now).unwrap();
        count.add(1, now).unwrap();
    }
}
