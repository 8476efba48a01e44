//! Checks a platform's counters and lists against the rows that they are made from. It is safe on a live table.

use moltid_shared::wire::Reason;
use serde::Serialize;

use super::owners;
use crate::domain::blocks::BlockRow;
use crate::domain::markers::IndexEntry;
use crate::domain::owners::fleet::Fleet;
use crate::domain::rating::PlatformRating;
use crate::service::audit::{self, Actor};
use crate::service::moderation::rating_guards;
use crate::service::platforms::suspensions;
use crate::service::prelude::*;
use crate::table::{RawKey, ReadKeyRing, Row};

const PARTNERS_IN_A_READ: usize = 100;

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct PlatformDifference {
    pub platform_id: PlatformId,
    pub what: String,
    pub repaired: bool,
}

pub(super) struct PlatformCheck<'a> {
    pub service: &'a Service,
    pub id: PlatformId,
    pub repair: Option<&'a Reason>,
}

/// What differs, if anything.
pub(super) type Finding = Change<Option<String>>;

impl PlatformCheck<'_> {
    pub async fn run(&self) -> Result<Vec<PlatformDifference>> {
        let table = &self.service.table;
        let mut found = Vec::new();
        found.extend(table.transact(|| self.blocks()).await?);
        found.extend(table.transact(|| self.listing()).await?);
        found.extend(table.transact(|| self.suspension()).await?);
        found.extend(table.transact(|| self.guards()).await?);
        found.extend(table.transact(|| self.agents()).await?);
        found.extend(table.transact(|| self.standing()).await?);
        for passport in self.appeals_without_pointers().await? {
            found.extend(table.transact(|| self.appeal(&passport, true)).await?);
        }
        for passport in self.pointers_without_appeals().await? {
            found.extend(table.transact(|| self.appeal(&passport, false)).await?);
        }
        let difference = |what| PlatformDifference {
            platform_id: self.id.clone(),
            what,
            repaired: self.repair.is_some(),
        };
        Ok(found.into_iter().map(difference).collect())
    }

    async fn appeals_without_pointers(&self) -> Result<Vec<PassportId>> {
        let pointer = |passport: &PassportId| row_keys::open_appeal(&self.id, passport);
        self.unmatched(
            row_keys::ratings_by(&self.id),
            has_open_appeal,
            pointer,
            |_| true,
        )
        .await
    }

    async fn pointers_without_appeals(&self) -> Result<Vec<PassportId>> {
        let rating = |passport: &PassportId| row_keys::platform_rating(&self.id, passport);
        self.unmatched(
            row_keys::open_appeals(&self.id),
            |_: &IndexEntry| true,
            rating,
            has_open_appeal,
        )
        .await
    }

    /// The passports whose row in `range` needs a partner that is missing, or does not match.
    async fn unmatched<R: Row, P: Row>(
        &self,
        range: RawKey,
        needs_partner: impl Fn(&R) -> bool,
        partner: impl Fn(&PassportId) -> Key<P>,
        matches: impl Fn(&P) -> bool,
    ) -> Result<Vec<PassportId>> {
        let table = &self.service.table;
        let mut unmatched = Vec::new();
        let mut pages = table.query(range).window(None, PARTNERS_IN_A_READ);
        while let Some(page) = pages.next::<R>().await? {
            let mut passports = Vec::<PassportId>::new();
            for versioned in page {
                if versioned.row.as_ref().is_some_and(&needs_partner) {
                    passports.push(row_keys::id_in(&versioned.key.sk)?);
                }
            }
            let partners = table
                .read(Vec::from_iter(passports.iter().map(&partner)))
                .await?;
            for (id, partner) in passports.into_iter().zip(partners) {
                if !partner.row.as_ref().is_some_and(&matches) {
                    unmatched.push(id);
                }
            }
        }
        Ok(unmatched)
    }

    async fn blocks(&self) -> Result<Finding> {
        let table = &self.service.table;
        let counter = table.read(&row_keys::block_count(&self.id)).await?;
        let mut actual = 0;
        for range in [
            row_keys::blocks_by(&self.id),
            row_keys::owner_blocks_by(&self.id),
        ] {
            let mut blocks = table.stream::<BlockRow>(range);
            while blocks.next().await?.is_some() {
                actual += 1;
            }
        }
        let profile = table.read(&row_keys::platform(&self.id)).await?;
        let mut count = counter.row.clone().unwrap_or_default();
        if let Some(mut platform) = profile
            .row
            .clone()
            .filter(|platform| actual > 0 && !platform.has_blocks)
        {
            platform.has_blocks = true;
            count.blocks = actual;
            let repairs = vec![profile.save(&platform)?, counter.save(&count)?];
            return self.found("its doors do not read its blocks".to_owned(), repairs);
        }
        if count.blocks == actual {
            return Ok(Change::none(None));
        }
        if table.read(&row_keys::block_count(&self.id)).await?.rev != counter.rev {
            return Ok(Change::try_again());
        }
        let what = format!("counts {} blocks, but has {actual}", count.blocks);
        count.blocks = actual;
        self.found(what, vec![counter.save(&count)?])
    }

    async fn listing(&self) -> Result<Finding> {
        let is_listed = |platform: &Platform| platform.listing.is_some();
        let what = "the directory disagrees with its listing".to_owned();
        self.pointer(
            &row_keys::platform(&self.id),
            &row_keys::directory_entry(&self.id),
            is_listed,
            what,
        )
        .await
    }

    async fn appeal(&self, passport: &PassportId, seemed_open: bool) -> Result<Finding> {
        let fault = if seemed_open {
            "lack that of"
        } else {
            "still hold that of"
        };
        let what = format!("its open appeals {fault} {passport}");
        let rating = row_keys::platform_rating(&self.id, passport);
        self.pointer(
            &rating,
            &row_keys::open_appeal(&self.id, passport),
            has_open_appeal,
            what,
        )
        .await
    }

    async fn pointer<R: Row + Serialize>(
        &self,
        target: &Key<R>,
        pointer: &Key<IndexEntry>,
        belongs: impl Fn(&R) -> bool,
        what: String,
    ) -> Result<Finding> {
        let table = &self.service.table;
        let versioned = table.read(target).await?;
        let is_wanted = versioned.row.as_ref().is_some_and(belongs);
        if table.read(pointer).await?.row.is_some() == is_wanted {
            return Ok(Change::none(None));
        }
        if table.read(target).await?.rev != versioned.rev {
            return Ok(Change::try_again());
        }
        self.found(
            what,
            vec![versioned.unchanged(), pointer.put_or_remove(is_wanted)?],
        )
    }

    /// A restore can leave a guard ahead of its platform. The guards are read first, as a ruling writes them last.
    pub async fn guards(&self) -> Result<Finding> {
        let highest = rating_guards::highest(self.service, &self.id).await?;
        let profile = self
            .service
            .table
            .read(&row_keys::platform(&self.id))
            .await?;
        let Some(mut platform) = profile
            .row
            .clone()
            .filter(|platform| platform.rulings < highest)
        else {
            return Ok(Change::none(None));
        };
        platform.rulings = highest;
        self.found(
            "its guards refuse its ratings".to_owned(),
            vec![profile.save(&platform)?],
        )
    }

    /// Checks that the mailbox's row lists a suspension. Release 0.1.0 kept no such list, so format 1 is skipped.
    async fn suspension(&self) -> Result<Finding> {
        let key = row_keys::platform(&self.id);
        let (profile, ring) = self.service.table.read((&key, ReadKeyRing::Cached)).await?;
        let Some(platform) = profile
            .row
            .as_ref()
            .filter(|platform| platform.suspended && ring.format >= 2)
        else {
            return Ok(Change::none(None));
        };
        let Some(repairs) =
            suspensions::note(self.service, &self.id, platform.address.as_ref(), true).await?
        else {
            return Ok(Change::none(None));
        };
        if self.service.table.read(&key).await?.rev != profile.rev {
            return Ok(Change::try_again());
        }
        self.found(
            "its mailbox does not know of its suspension".to_owned(),
            vec![profile.unchanged(), repairs],
        )
    }

    /// The index can lack an agent that joined a moment ago, so on a busy account, check again before you repair.
    async fn agents(&self) -> Result<Finding> {
        let table = &self.service.table;
        let key = row_keys::fleet(&self.id);
        let stored = table.read(&key).await?;
        let Some(fleet) = stored.row.clone() else {
            return Ok(Change::none(None));
        };
        let mut actual = 0;
        let mut listed = table.listed::<Passport>(&row_keys::agents_of(&self.id), "");
        while let Some((_, passport)) = listed.next().await? {
            actual += i64::from(
                passport
                    .membership
                    .is_some_and(|member| member.account == self.id),
            );
        }
        if fleet.agents == actual {
            return Ok(Change::none(None));
        }
        if table.read(&key).await?.row != stored.row {
            return Ok(Change::try_again());
        }
        let what = format!("counts {} agents, but has {actual}", fleet.agents);
        self.found(
            what,
            vec![stored.save(&Fleet {
                agents: actual,
                ..fleet
            })?],
        )
    }

    /// Checks that doors know of a suspension, and that a proof is listed under its domain.
    async fn standing(&self) -> Result<Finding> {
        let table = &self.service.table;
        let keys = (
            row_keys::platform(&self.id),
            row_keys::owner_standing(&self.id),
        );
        let (profile, stored) = table.read(&keys).await?;
        let Some((platform, standing)) = profile.row.as_ref().zip(stored.row.as_ref()) else {
            return Ok(Change::none(None));
        };
        let (what, repair) = if standing.suspended_at.is_some() != platform.suspended {
            let repair =
                owners::mark_suspension(self.service, &self.id, platform.suspended).await?;
            (
                "its standing as an owner disagrees with its status".to_owned(),
                repair,
            )
        } else if let Some(proof) = &standing.proof {
            let listed = table.read(row_keys::domain_accounts(&proof.domain)).await?;
            let mut domain = listed.row.clone().unwrap_or_default();
            if domain.accounts.contains(&self.id) {
                return Ok(Change::none(None));
            }
            domain.accounts.push(self.id.clone());
            (
                format!("{} does not list its proof", proof.domain),
                listed.save(&domain)?,
            )
        } else {
            return Ok(Change::none(None));
        };
        let again = table.read(&keys).await?;
        if again.0.rev != profile.rev || again.1.rev != stored.rev {
            return Ok(Change::try_again());
        }
        self.found(what, vec![profile.unchanged(), repair])
    }

    fn found(&self, what: String, mut repairs: Vec<Write>) -> Result<Finding> {
        let Some(reason) = self.repair else {
            return Ok(Change::none(Some(what)));
        };
        repairs.push(audit::entry(
            self.service,
            &self.id,
            Actor::Operator(reason),
            Event::Repaired { what: what.clone() },
        )?);
        Ok(Change::new(repairs, Some(what)))
    }
}

fn has_open_appeal(rating: &PlatformRating) -> bool {
    rating.open_appeal().is_some()
}
