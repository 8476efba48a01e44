//! `moltid admin check`: scans the table once, and rereads only the passports whose scanned rows look inconsistent.

use std::collections::BTreeSet;

use moltid_shared::trust::Tally;
use moltid_shared::wire::Reason;
use serde::Serialize;

use super::job::{JobOptions, share_of};
use super::passport_check::{Difference, PassportCheck, counting};
use super::platform_check::{PlatformCheck, PlatformDifference};
use crate::domain::rating::{PassportRating, tally};
use crate::service::prelude::*;
use crate::table::ScannedRow;

#[derive(Debug, Default, Serialize)]
pub struct RecountReport {
    pub passports: u64,
    pub platforms: u64,
    pub platform_differences: Vec<PlatformDifference>,
}

/// With a reason, it repairs what it finds. There can be a difference for every passport, so each goes to `found`.
pub async fn recount(
    service: &Service,
    repair: Option<&Reason>,
    job: JobOptions<'_>,
    mut found: impl FnMut(Difference),
) -> Result<RecountReport> {
    let check = &PassportCheck { service, repair };
    let total = service.table.approximate_rows().await.unwrap_or(0);
    let mut seen = 0;
    let mut result = RecountReport::default();
    let mut open = None;
    let mut scan = service.table.scan();
    loop {
        let page = scan.next_page().await?;
        let is_last = page.is_none();
        let page = page.unwrap_or_default();
        seen += page.len() as u64;
        let mut suspects = find_suspects(service, page, &mut open).await?;
        if is_last {
            suspects.close(open.take());
        }
        result.passports += suspects.passports;
        result.platforms += suspects.platforms.len() as u64;
        let of_passports = job
            .each(suspects.to_recheck, |id| async move {
                check.passport(&id).await
            })
            .await?;
        let of_accounts = job
            .each(suspects.accounts, |user| check.account(user))
            .await?;
        of_passports
            .into_iter()
            .chain(of_accounts)
            .flatten()
            .for_each(&mut found);
        let check_platform = |id| async move {
            PlatformCheck {
                service,
                id,
                repair,
            }
            .run()
            .await
        };
        let of_platforms = job.each(suspects.platforms, check_platform).await?;
        result
            .platform_differences
            .extend(of_platforms.into_iter().flatten());
        if is_last {
            return Ok(result);
        }
        job.report("rows", seen, share_of(seen, total));
    }
}

/// What one page of the scan leaves to be read again.
#[derive(Default)]
struct Suspects {
    passports: u64,
    to_recheck: Vec<PassportId>,
    platforms: Vec<PlatformId>,
    accounts: Vec<i64>,
}

/// The rows of one passport that the scan has met so far. They can span pages.
struct ScannedPassport {
    id: PassportId,
    /// The counters in the passport's own row, once the scan has reached it.
    stored: Option<Tally>,
    actual: Tally,
    is_suspect: bool,
}

impl Suspects {
    fn close(&mut self, scanned: Option<ScannedPassport>) {
        let Some(scanned) = scanned else { return };
        self.passports += u64::from(scanned.stored.is_some());
        if scanned.is_suspect || scanned.stored != Some(scanned.actual) {
            self.to_recheck.push(scanned.id);
        }
    }
}

/// `open` is the passport that the page before ended in, and becomes the one that this page ends in.
async fn find_suspects(
    service: &Service,
    page: Vec<ScannedRow>,
    open: &mut Option<ScannedPassport>,
) -> Result<Suspects> {
    let is_rating = |row: &ScannedRow| {
        row.key.pk.starts_with(row_keys::PASSPORT) && row.key.sk.starts_with(row_keys::RATING)
    };
    let raters = page
        .iter()
        .filter(|row| is_rating(row))
        .map(|row| row_keys::id_in(&row.key.sk));
    let raters: BTreeSet<PlatformId> = raters.collect::<Result<_, _>>()?;
    let counting = counting(service, raters).await?;
    let mut suspects = Suspects::default();
    for row in page {
        let is_profile = row.key.sk == row_keys::PROFILE;
        if row.key.pk.starts_with(row_keys::TELEGRAM) {
            suspects.accounts.push(row_keys::id_in(&row.key.pk)?);
        } else if row.key.pk.starts_with(row_keys::PLATFORM) && is_profile {
            suspects.platforms.push(row_keys::id_in(&row.key.pk)?);
        } else if row.key.pk.starts_with(row_keys::PASSPORT) && (is_profile || is_rating(&row)) {
            let id: PassportId = row_keys::id_in(&row.key.pk)?;
            suspects.close(open.take_if(|scanned| scanned.id != id));
            let scanned = open.get_or_insert(ScannedPassport {
                id,
                stored: None,
                actual: Tally::default(),
                is_suspect: false,
            });
            if is_profile {
                scanned.add_profile(&row.read()?);
            } else {
                let should_count = counting.contains(&row_keys::id_in(&row.key.sk)?);
                scanned.add_rating(row.read()?, should_count);
            }
        }
    }
    Ok(suspects)
}

impl ScannedPassport {
    fn add_profile(&mut self, passport: &Passport) {
        self.stored = Some(passport.tally());
        // A link's other end is in another partition.
        self.is_suspect |= passport.telegram.is_some();
    }

    fn add_rating(&mut self, rating: PassportRating, should_count: bool) {
        self.actual = self.actual + tally([rating]);
        self.is_suspect |= rating.counted != should_count;
    }
}
