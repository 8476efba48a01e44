//! A platform's totals for each hour.

use std::collections::BTreeMap;

use moltid_shared::time::DateTime;
use moltid_shared::wire::activity::{Activity, ActivityHour};

use crate::domain::activity::{Hour, Totals};
use crate::service::prelude::*;
use crate::table::activity_keys;

/// Totals for each of the latest hours, those with no calls too.
#[derive(Debug)]
pub(crate) struct Hours(BTreeMap<Hour, Totals>);

impl Hours {
    pub fn empty(service: &Service, count: u32) -> Self {
        let Hour(last) = Hour::of(service.now());
        let first = (last + 1).saturating_sub(count.into());
        Self(
            (first..=last)
                .map(|hour| (Hour(hour), Totals::default()))
                .collect(),
        )
    }

    /// Adds a platform's totals, and gives their sum over all the hours.
    pub async fn add_platform(
        &mut self,
        service: &Service,
        platform: &PlatformId,
    ) -> Result<Totals> {
        let first = self.0.keys().next().copied().unwrap_or(Hour(0));
        let mut pages = service
            .table
            .query_starting_at(&activity_keys::hour(platform, first));
        let mut sum = Totals::default();
        while let Some(page) = pages.next::<Totals>().await? {
            for shard in page {
                let totals = self.0.get_mut(&activity_keys::hour_in(&shard.key)?);
                if let Some((totals, shard)) = totals.zip(shard.row) {
                    totals.add(&shard);
                    sum.add(&shard);
                }
            }
        }
        Ok(sum)
    }

    pub fn describe(self) -> Vec<ActivityHour> {
        let describe = |(hour, totals): (Hour, Totals)| {
            ActivityHour::builder()
                .start(DateTime(hour.start()))
                .allowed(totals.allowed)
                .denied(totals.denied)
                .tiers(totals.tiers)
                // The shards are not read at one instant.
                .new_visitors(totals.new_visitors.try_into().unwrap_or(0))
                .maybe_unrecorded(Some(totals.unrecorded).filter(|&count| count > 0))
                .build()
        };
        self.0.into_iter().map(describe).collect()
    }
}

/// The last `count` hours.
pub async fn latest(service: &Service, platform: &PlatformId, count: u32) -> Result<Activity> {
    super::check_is_on(service)?;
    let mut hours = Hours::empty(service, count);
    hours.add_platform(service, platform).await?;
    Ok(Activity::builder().hours(hours.describe()).build())
}
