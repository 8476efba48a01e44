//! The passports that have lately gained the most flags, and the most +1s. It adds up each platform's recent audit
//! entries, so it scans no passport.

use std::cmp::Reverse;

use moltid_shared::time::Timestamp;
use moltid_shared::trust::{Rating, Tally, Trust};
use serde::Serialize;

use super::passport_window::PassportWindow;
use crate::domain::event::AuditEntry;
use crate::domain::platform::is_brand_new;
use crate::service::paging;
use crate::service::prelude::*;

const SHOWN: usize = 10;
/// More than are shown, since a flag that the operator has cleared is still in its platform's log.
const CANDIDATES: usize = 100;

#[derive(Debug, Default, Serialize)]
pub struct Trends {
    pub most_flagged: Vec<TrendingPassport>,
    pub fastest_rising: Vec<TrendingPassport>,
}

#[derive(Debug, Serialize)]
pub struct TrendingPassport {
    pub passport_id: PassportId,
    #[serde(flatten)]
    pub gain: Gain,
    pub trust_score: Trust,
    pub abuse_flags: u64,
}

/// The platforms that have given one passport one kind of rating in the period, and have not taken it back.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Gain {
    pub platforms: u64,
    /// Those that were brand new when they did.
    pub new_platforms: u64,
}

type Ranking = Vec<(PassportId, Gain)>;

/// What one platform has done to one passport in the period.
struct RatingChange {
    platform: PlatformId,
    is_new_platform: bool,
    before: Option<Rating>,
    after: Rating,
}

#[derive(Default)]
struct Gains {
    flags: Gain,
    positive: Gain,
    /// That of the platform whose entries are being read. It is not in the two gains yet.
    open: Option<RatingChange>,
}

impl Gains {
    fn add(&mut self, change: RatingChange) {
        match &mut self.open {
            Some(open) if open.platform == change.platform => open.after = change.after,
            _ => {
                self.settle();
                self.open = Some(change);
            }
        }
    }

    fn settle(&mut self) {
        let Some(change) = self.open.take() else {
            return;
        };
        let gain = match change.after {
            // New metadata on an old +1 is no rise.
            Rating::Positive if change.before != Some(Rating::Positive) => &mut self.positive,
            Rating::Flag if change.before != Some(Rating::Flag) => &mut self.flags,
            _ => return,
        };
        gain.platforms += 1;
        gain.new_platforms += u64::from(change.is_new_platform);
    }
}

/// Give it one platform's entries after another's, each oldest first.
pub(crate) struct TrendCounter {
    since: Timestamp,
    window: PassportWindow<Gains>,
}

impl TrendCounter {
    pub fn new(since: Timestamp) -> Self {
        Self {
            since,
            window: PassportWindow::first(),
        }
    }

    pub fn count(&mut self, id: &PlatformId, platform: &Platform, entry: &AuditEntry) {
        let (before, after) = match entry.event {
            Some(Event::Rated { from, to }) => (from, Some(to)),
            Some(Event::FlagLifted) => (Some(Rating::Flag), Some(Rating::Neutral)),
            _ => (None, entry.new_rating()),
        };
        let Some(after) = after.filter(|_| platform.counts()) else {
            return;
        };
        let subject = entry.subject.strip_prefix("passport:");
        let passport = subject.and_then(|id| id.parse().ok());
        if let Some(gains) = passport.and_then(|id| self.window.total_of(&id)) {
            gains.add(RatingChange {
                platform: id.clone(),
                is_new_platform: is_brand_new(platform.created_at, entry.at),
                before,
                after,
            });
        }
    }

    /// It reads every platform's entries again for each window that the passports fill.
    pub async fn finish(mut self, service: &Service) -> Result<Trends> {
        let mut flagged = Ranking::new();
        let mut rising = Ranking::new();
        loop {
            let (totals, next) = self.window.close();
            for (id, mut gains) in totals {
                gains.settle();
                flagged.extend((gains.flags.platforms > 0).then(|| (id.clone(), gains.flags)));
                rising.extend((gains.positive.platforms > 0).then_some((id, gains.positive)));
            }
            keep_leaders(&mut flagged, CANDIDATES, |(_, gain)| *gain);
            keep_leaders(&mut rising, CANDIDATES, |(_, gain)| *gain);
            let Some(window) = next else { break };
            self.window = window;
            self.count_every_platform(service).await?;
        }
        Ok(Trends {
            most_flagged: describe(service, flagged, Tally::abuse_flags).await?,
            fastest_rising: describe(service, rising, Tally::positive_ratings).await?,
        })
    }

    async fn count_every_platform(&mut self, service: &Service) -> Result<()> {
        let from = row_keys::time_order(self.since);
        let mut platforms = service
            .table
            .listed::<Platform>(row_keys::PLATFORM_LIST, "");
        while let Some((key, platform)) = platforms.next().await? {
            let id = row_keys::id_in(&key.pk)?;
            let mut acts = service
                .table
                .listed::<AuditEntry>(&row_keys::actions_by(&id), &from);
            while let Some((_, entry)) = acts.next().await? {
                self.count(&id, &platform, &entry);
            }
        }
        Ok(())
    }
}

/// Keeps `count`, highest first. Up to half of the places go to those with the most new platforms, so that popular
/// agents cannot crowd out a ring's.
fn keep_leaders<T>(items: &mut Vec<T>, count: usize, gain: impl Fn(&T) -> Gain) {
    let by_platforms = |item: &T| Reverse((gain(item).platforms, gain(item).new_platforms));
    items.sort_by_key(|item| Reverse((gain(item).new_platforms, gain(item).platforms)));
    let reserved = items
        .iter()
        .take(count / 2)
        .filter(|item| gain(item).new_platforms > 1)
        .count();
    items[reserved..].sort_by_key(by_platforms);
    items.truncate(count);
    items.sort_by_key(by_platforms);
}

/// `standing` gives the ratings of that kind that count now, which no gain can exceed.
async fn describe(
    service: &Service,
    candidates: Ranking,
    standing: fn(Tally) -> u64,
) -> Result<Vec<TrendingPassport>> {
    let rows = paging::rows_of(service, candidates, |(id, _)| row_keys::passport(id)).await?;
    let mut passports = Vec::new();
    for ((passport_id, gain), passport) in rows {
        let platforms = gain.platforms.min(standing(passport.tally()));
        if platforms > 0 {
            passports.push(TrendingPassport {
                passport_id,
                gain: Gain {
                    platforms,
                    new_platforms: gain.new_platforms.min(platforms),
                },
                trust_score: passport.score(),
                abuse_flags: passport.tally().abuse_flags(),
            });
        }
    }
    keep_leaders(&mut passports, SHOWN, |passport| passport.gain);
    Ok(passports)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passport_that_new_platforms_raised_keeps_a_place_among_more_popular_ones() {
        let gain = |(platforms, new_platforms)| Gain {
            platforms,
            new_platforms,
        };
        let mut gains = [(20, 0), (3, 3), (50, 0), (2, 1), (40, 0), (30, 0)]
            .map(gain)
            .to_vec();
        keep_leaders(&mut gains, 4, |gain| *gain);
        let kept = Vec::from_iter(gains.iter().map(|gain| gain.platforms));
        assert_eq!(kept, [50, 40, 30, 3]);
    }
}
