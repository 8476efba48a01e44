//! Exports what is stored about a passport or a platform, beyond its audit log. Lists are streamed a row at a time.

use std::ops::ControlFlow;

use moltid_shared::address::Address;
use moltid_shared::owner::AgentName;
use moltid_shared::telegram::Handle;
use moltid_shared::time::DateTime;
use moltid_shared::wire::activity::{ActivityHour, ActivityRequest};
use moltid_shared::wire::blocks::{Block, OwnerBlock};
use moltid_shared::wire::events::Webhook;
use moltid_shared::wire::owners::Owner;
use moltid_shared::wire::ratings::Attestation;
use moltid_shared::wire::tiers::TierName;
use serde::Serialize;

use super::appeals::RatingTexts;
use super::events::reports;
use super::owners::{self, AccountReport};
use super::passports::{self, PassportReport};
use super::platforms::{self, PlatformReport};
use crate::domain::activity::Visits;
use crate::domain::blocks::BlockRow;
use crate::domain::credential_kind::CredentialKind;
use crate::domain::platform::PlatformSummary;
use crate::domain::rating::{PassportRating, PlatformRating};
use crate::service::activity::hours::Hours;
use crate::service::moderation::{blocks, ratings};
use crate::service::prelude::*;
use crate::table::activity_keys;

#[derive(Debug, Serialize)]
pub struct PassportProfile {
    #[serde(flatten)]
    report: PassportReport,
    latest_telegram_connect: Option<Handle>,
}

#[derive(Debug, Serialize)]
pub struct PlatformProfile {
    #[serde(flatten)]
    report: PlatformReport,
    /// The address of a handover that was started and not finished.
    #[serde(skip_serializing_if = "Option::is_none")]
    handover_to: Option<Address>,
    #[serde(skip_serializing_if = "Option::is_none")]
    as_owner: Option<AccountReport>,
    webhook: Webhook,
}

#[derive(Debug, Serialize)]
pub struct GivenRating {
    platform: PlatformId,
    #[serde(flatten)]
    attestation: Attestation,
    #[serde(flatten)]
    texts: RatingTexts,
}

impl GivenRating {
    fn new(platform: PlatformId, passport: PassportId, stored: PlatformRating) -> Result<Self> {
        Ok(Self {
            platform,
            attestation: ratings::attestation(passport, &stored)?,
            texts: stored.into(),
        })
    }
}

#[derive(Debug, Serialize)]
pub struct GivenBlock {
    platform: PlatformId,
    #[serde(flatten)]
    block: Block,
}

/// One passport's visits to one platform. They are exported until they are deleted, even if the platform no longer sees them.
#[derive(Debug, Serialize)]
pub struct StoredVisits {
    platform: PlatformId,
    passport_id: PassportId,
    first_seen: DateTime,
    last_seen: DateTime,
    allowed: u64,
    denied: u64,
    last_result: String,
    last_tier: Option<TierName>,
    last_shown: CredentialKind,
    last_owner: Option<Owner>,
    last_name: Option<AgentName>,
}

impl StoredVisits {
    fn new(platform: PlatformId, passport_id: PassportId, visits: Visits) -> Self {
        Self {
            platform,
            passport_id,
            first_seen: DateTime(visits.first_seen),
            last_seen: DateTime(visits.last_seen),
            allowed: visits.allowed,
            denied: visits.denied,
            last_result: visits.last_result,
            last_tier: visits.last_tier,
            last_shown: visits.last_shown,
            last_owner: visits.last_owner,
            last_name: visits.last_name,
        }
    }
}

pub async fn passport_profile(service: &Service, id: &PassportId) -> Result<PassportProfile> {
    let report = passports::report(service, id).await?;
    let link_request = service.table.read(&row_keys::link_request(id)).await?.row;
    Ok(PassportProfile {
        report,
        latest_telegram_connect: link_request.map(|request| request.handle),
    })
}

pub async fn platform_profile(service: &Service, id: &PlatformId) -> Result<PlatformProfile> {
    let report = platforms::report(service, id).await?;
    let recovery = service.table.read(&row_keys::recovery(id)).await?.row;
    let handover = recovery.and_then(|recovery| recovery.handover);
    Ok(PlatformProfile {
        report,
        handover_to: handover.map(|handover| handover.address),
        as_owner: owners::account(service, id).await?,
        webhook: reports::webhook(service, id).await?,
    })
}

pub async fn each_rating_of(
    service: &Service,
    passport: &PassportId,
    mut visit: impl FnMut(GivenRating) -> ControlFlow<()>,
) -> Result<()> {
    let mut ratings = service
        .table
        .stream::<PassportRating>(row_keys::ratings_of(passport));
    while let Some((key, _)) = ratings.next().await? {
        let platform = row_keys::id_in(&key.sk)?;
        if let Some(stored) = service
            .table
            .read(&row_keys::platform_rating(&platform, passport))
            .await?
            .row
            && visit(GivenRating::new(platform, passport.clone(), stored)?).is_break()
        {
            break;
        }
    }
    Ok(())
}

pub async fn each_rating_by(
    service: &Service,
    platform: &PlatformId,
    mut visit: impl FnMut(GivenRating) -> ControlFlow<()>,
) -> Result<()> {
    let mut ratings = service.table.stream(row_keys::ratings_by(platform));
    while let Some((key, stored)) = ratings.next().await? {
        if visit(GivenRating::new(
            platform.clone(),
            row_keys::id_in(&key.sk)?,
            stored,
        )?)
        .is_break()
        {
            break;
        }
    }
    Ok(())
}

/// A block is stored with its platform alone, so this asks each platform that has any.
pub async fn each_block_of(
    service: &Service,
    passport: &PassportId,
    mut visit: impl FnMut(GivenBlock) -> ControlFlow<()>,
) -> Result<()> {
    let mut platforms = service
        .table
        .listed::<Platform>(row_keys::PLATFORM_LIST, "");
    while let Some((key, row)) = platforms.next().await? {
        let platform = row_keys::id_in(&key.pk)?;
        if row.has_blocks
            && let Some(block) = service
                .table
                .read(&row_keys::block(&platform, passport))
                .await?
                .row
            && visit(GivenBlock {
                platform,
                block: blocks::describe(passport.clone(), &block),
            })
            .is_break()
        {
            break;
        }
    }
    Ok(())
}

pub async fn each_block_by(
    service: &Service,
    platform: &PlatformId,
    mut visit: impl FnMut(GivenBlock) -> ControlFlow<()>,
) -> Result<()> {
    let mut rows = service
        .table
        .stream::<BlockRow>(row_keys::blocks_by(platform));
    while let Some((key, row)) = rows.next().await? {
        let block = blocks::describe(row_keys::id_in(&key.sk)?, &row);
        if visit(GivenBlock {
            platform: platform.clone(),
            block,
        })
        .is_break()
        {
            break;
        }
    }
    Ok(())
}

/// Visits are stored with their platform alone, so this asks each platform.
pub async fn each_visit_of(
    service: &Service,
    passport: &PassportId,
    mut visit: impl FnMut(StoredVisits) -> ControlFlow<()>,
) -> Result<()> {
    let mut platforms = service
        .table
        .listed::<PlatformSummary>(row_keys::PLATFORM_LIST, "");
    while let Some((key, _)) = platforms.next().await? {
        let platform = row_keys::id_in(&key.pk)?;
        let stored = service
            .table
            .read(activity_keys::visitor(&platform, passport))
            .await?;
        if let Some(visits) = stored.row
            && visit(StoredVisits::new(platform, passport.clone(), visits)).is_break()
        {
            break;
        }
    }
    Ok(())
}

pub async fn each_visit_to(
    service: &Service,
    platform: &PlatformId,
    mut visit: impl FnMut(StoredVisits) -> ControlFlow<()>,
) -> Result<()> {
    let mut visitors = service.table.stream(activity_keys::visitors(platform));
    while let Some((key, visits)) = visitors.next().await? {
        if visit(StoredVisits::new(
            platform.clone(),
            row_keys::id_in(&key.sk)?,
            visits,
        ))
        .is_break()
        {
            break;
        }
    }
    Ok(())
}

pub async fn each_hour_of(
    service: &Service,
    platform: &PlatformId,
    visit: impl FnMut(ActivityHour) -> ControlFlow<()>,
) -> Result<()> {
    let mut hours = Hours::empty(service, ActivityRequest::MOST_HOURS);
    hours.add_platform(service, platform).await?;
    let has_calls = |hour: &ActivityHour| hour.allowed > 0 || !hour.denied.is_empty();
    let _ = hours
        .describe()
        .into_iter()
        .filter(has_calls)
        .try_for_each(visit);
    Ok(())
}

pub async fn each_owner_block_by(
    service: &Service,
    platform: &PlatformId,
    mut visit: impl FnMut(OwnerBlock) -> ControlFlow<()>,
) -> Result<()> {
    let mut rows = service
        .table
        .stream::<BlockRow>(row_keys::owner_blocks_by(platform));
    while let Some((key, row)) = rows.next().await? {
        if visit(blocks::describe_owner(row_keys::id_in(&key.sk)?, &row)).is_break() {
            break;
        }
    }
    Ok(())
}
