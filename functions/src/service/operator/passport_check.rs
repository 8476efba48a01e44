//! Checks a passport's counters and link against its rows. It is safe on a live table: a difference stands only if the rows
//! that show it did not change while they were being read.

use std::collections::BTreeSet;

use moltid_shared::wire::Reason;
use serde::Serialize;

use super::platform_check::PlatformCheck;
use super::ratings::sync_rating;
use crate::domain::passport::TelegramLink;
use crate::domain::rating::{PassportRating, tally};
use crate::service::audit::{self, Actor};
use crate::service::moderation::rating_rows::RATING_CHANGES;
use crate::service::moderation::ratings;
use crate::service::prelude::*;
use crate::service::{links, paging, passports};

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Difference {
    pub passport_id: PassportId,
    pub what: String,
    pub repaired: bool,
}

pub(super) struct PassportCheck<'a> {
    pub service: &'a Service,
    pub repair: Option<&'a Reason>,
}

/// What `check_counters` read.
struct Counted {
    ratings: Vec<(PlatformId, PassportRating)>,
    link: Option<TelegramLink>,
    difference: Option<String>,
}

/// Those of `platforms` whose ratings count now.
pub(super) async fn counting(
    service: &Service,
    platforms: BTreeSet<PlatformId>,
) -> Result<BTreeSet<PlatformId>> {
    let platforms = paging::rows_of(
        service,
        Vec::from_iter(platforms),
        row_keys::platform_summary,
    )
    .await?;
    let counting = platforms
        .into_iter()
        .filter(|(_, platform)| platform.counts());
    Ok(counting.map(|(id, _)| id).collect())
}

impl PassportCheck<'_> {
    pub async fn passport(&self, id: &PassportId) -> Result<Vec<Difference>> {
        let table = &self.service.table;
        let counted = table.transact(|| self.check_counters(id)).await?;
        let mut found = Vec::from_iter(counted.difference);
        let raters = counted
            .ratings
            .iter()
            .map(|(platform, _)| platform.clone())
            .collect();
        let counting = counting(self.service, raters).await?;
        for (platform, given) in counted.ratings {
            if given.counted != counting.contains(&platform) {
                found.push(self.missed_by_sweep(id, &platform).await?);
            }
        }
        if let Some(link) = counted.link {
            found.extend(table.transact(|| self.check_link(id, link.user)).await?);
        }
        Ok(found
            .into_iter()
            .map(|what| self.difference(id, what))
            .collect())
    }

    /// Checks a Telegram account's links whose passports do not point back at it. `passport` checks those that do.
    pub async fn account(&self, user: i64) -> Result<Vec<Difference>> {
        let table = &self.service.table;
        let account = links::account(self.service, user).await?;
        let linked: Vec<_> = account.linked().map(|(id, _)| id.clone()).collect();
        let mut found = Vec::new();
        for id in &linked {
            let link = table
                .read(&row_keys::passport(id))
                .await?
                .row
                .and_then(|row| row.telegram);
            if link.is_none_or(|link| link.user != user) {
                let what = table.transact(|| self.check_link(id, user)).await?;
                found.extend(what.map(|what| self.difference(id, what)));
            }
        }
        Ok(found)
    }

    async fn check_counters(&self, id: &PassportId) -> Result<Change<Counted>> {
        let versioned = self.service.table.read(&row_keys::passport(id)).await?;
        let Some(mut passport) = versioned.row.clone() else {
            return Ok(Change::none(Counted {
                ratings: Vec::new(),
                link: None,
                difference: None,
            }));
        };
        let ratings = ratings::of_passport(self.service, id).await?;
        let stored = passport.tally();
        let actual = tally(ratings.iter().map(|(_, given)| *given));
        let mut counted = Counted {
            ratings,
            link: passport.telegram.clone(),
            difference: None,
        };
        if stored == actual {
            return Ok(Change::none(counted));
        }
        if passports::get(self.service, id).await?.rating_changes != passport.rating_changes {
            return Ok(Change::try_again());
        }
        let what = format!(
            "counts {} positive ratings and {} flags, but its rows have {} and {}",
            stored.positive, stored.flags, actual.positive, actual.flags
        );
        passport.positive = actual.positive;
        passport.flags = actual.flags;
        let repairs =
            versioned.save_if((RATING_CHANGES, passport.rating_changes), &passport, &[])?;
        let writes = self.if_repairing(id, &what, vec![repairs])?;
        counted.difference = Some(what);
        Ok(Change::new(writes, counted))
    }

    async fn missed_by_sweep(&self, id: &PassportId, platform: &PlatformId) -> Result<String> {
        let what = format!("its rating from {platform} was missed by an unfinished sweep");
        if self.repair.is_some() {
            // A restore that splits a sweep leaves the guards ahead of their platform too, and they would refuse this.
            let check = PlatformCheck {
                service: self.service,
                id: platform.clone(),
                repair: self.repair,
            };
            self.service.table.transact(|| check.guards()).await?;
            sync_rating(self.service, platform, id, None).await?;
        }
        let log =
            || async { Ok::<_, Error>(Change::new(self.if_repairing(id, &what, Vec::new())?, ())) };
        self.service.table.transact(log).await?;
        Ok(what)
    }

    /// If the passport and the account's row disagree, the account's row wins, unless the passport has another link.
    async fn check_link(&self, id: &PassportId, user: i64) -> Result<Change<Option<String>>> {
        let passport_key = row_keys::passport(id);
        let account_key = row_keys::account(user);
        let read = || self.service.table.read((&passport_key, &account_key));
        let (profile, places) = read().await?;
        let mut account = places.row.clone().unwrap_or_default();
        let place = account.linked().find(|(linked, _)| *linked == id);
        let place = place.map(|(_, handle)| TelegramLink {
            user,
            handle: handle.clone(),
        });
        let link = profile
            .row
            .as_ref()
            .and_then(|passport| passport.telegram.clone());
        if place == link.clone().filter(|link| link.user == user) {
            return Ok(Change::none(None));
        }
        // A batch is no snapshot, so the two rows may be from either side of one transaction.
        let (profile_again, places_again) = read().await?;
        if profile_again.rev != profile.rev || places_again.rev != places.rev {
            return Ok(Change::try_again());
        }
        let is_linked_elsewhere = link.is_some_and(|link| link.user != user);
        let (what, repairs) = match profile.row.clone().filter(|_| !is_linked_elsewhere) {
            Some(mut passport) => {
                passport.telegram = place;
                let repairs = vec![profile.save(&passport)?, places.unchanged()];
                (
                    "its Telegram link differs from the account's places",
                    repairs,
                )
            }
            None => {
                account.release(id, self.service.now());
                let repairs = vec![
                    profile.unchanged(),
                    links::save_account(self.service, &places, &account)?,
                ];
                (
                    "it holds a place in a Telegram account that it is not linked to",
                    repairs,
                )
            }
        };
        Ok(Change::new(
            self.if_repairing(id, what, repairs)?,
            Some(what.to_owned()),
        ))
    }

    /// `repairs` and its audit entry, or nothing if this run only reports.
    fn if_repairing(
        &self,
        id: &PassportId,
        what: &str,
        mut repairs: Vec<Write>,
    ) -> Result<Vec<Write>> {
        let Some(reason) = self.repair else {
            return Ok(Vec::new());
        };
        repairs.push(audit::entry(
            self.service,
            id,
            Actor::Operator(reason),
            Event::Repaired {
                what: what.to_owned(),
            },
        )?);
        Ok(repairs)
    }

    fn difference(&self, id: &PassportId, what: String) -> Difference {
        Difference {
            passport_id: id.clone(),
            what,
            repaired: self.repair.is_some(),
        }
    }
}
