//! The operator's reports on platforms, and changes to their status and contact address.

use std::ops::ControlFlow;

use moltid_shared::address::Address;
use moltid_shared::ids::PlatformName;
use moltid_shared::time::DateTime;
use moltid_shared::wire::Reason;
use moltid_shared::wire::directory::Listing;
use serde::Serialize;

use super::owners;
use crate::aws::mail::Mailer;
use crate::service::audit::{self, Actor};
use crate::service::moderation::rating_guards;
use crate::service::platforms::{self, handovers, suspensions};
use crate::service::prelude::*;

/// What the operator can decide about a platform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusChange {
    Approve,
    /// Suspends a platform that waits for approval.
    Reject,
    Suspend,
    Reinstate,
}

#[derive(Debug, Serialize)]
pub struct PlatformReport {
    pub platform_id: PlatformId,
    pub status: &'static str,
    pub created_at: DateTime,
    pub contact_email: Option<Address>,
    pub name: Option<PlatformName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub listing: Option<Listing>,
}

impl PlatformReport {
    pub(super) fn new(platform_id: PlatformId, platform: &Platform) -> Self {
        Self {
            platform_id,
            status: platform.status(),
            created_at: DateTime(platform.created_at),
            contact_email: platform.address.clone(),
            name: platform.name.clone(),
            listing: platform.listing.clone(),
        }
    }
}

pub async fn report(service: &Service, id: &PlatformId) -> Result<PlatformReport> {
    let platform = platforms::get(service, id).await?;
    Ok(PlatformReport::new(id.clone(), &platform))
}

/// By id. One that registered a moment ago may be missing.
pub async fn each_platform(
    service: &Service,
    mut visit: impl FnMut(PlatformReport) -> ControlFlow<()>,
) -> Result<()> {
    let mut platforms = service
        .table
        .listed::<Platform>(row_keys::PLATFORM_LIST, "");
    while let Some((key, platform)) = platforms.next().await? {
        if visit(PlatformReport::new(row_keys::id_in(&key.pk)?, &platform)).is_break() {
            break;
        }
    }
    Ok(())
}

/// The other platforms whose address reaches the same inbox.
pub async fn of_same_mailbox(
    service: &Service,
    platform: &PlatformReport,
) -> Result<Vec<PlatformReport>> {
    let mailbox = |report: &PlatformReport| report.contact_email.as_ref().map(Address::mailbox);
    let own = mailbox(platform);
    let mut others = Vec::new();
    let keep_if_same = |other: PlatformReport| {
        if own.is_some() && mailbox(&other) == own && other.platform_id != platform.platform_id {
            others.push(other);
        }
        ControlFlow::Continue(())
    };
    each_platform(service, keep_if_same).await?;
    Ok(others)
}

/// Changes the platform's status, and says whether it was different. `ratings::sweep` must follow either way.
pub async fn change_status(
    service: &Service,
    id: &PlatformId,
    change: StatusChange,
    reason: &Reason,
) -> Result<bool> {
    let attempt = || async {
        let versioned = service.table.read(&row_keys::platform(id)).await?;
        let mut platform = versioned.row.clone().ok_or(ErrorCode::PlatformNotFound)?;
        if change == StatusChange::Reject && platform.approved {
            let message = "Only a platform that waits for approval can be rejected. Suspend this one instead.";
            return Err(ErrorCode::InvalidRequest.saying(message).into());
        }
        let (flag, value, event) = match change {
            StatusChange::Approve => (&mut platform.approved, true, Event::Approved),
            StatusChange::Reject => (&mut platform.suspended, true, Event::Rejected),
            StatusChange::Suspend => (&mut platform.suspended, true, Event::Suspended),
            StatusChange::Reinstate => (&mut platform.suspended, false, Event::Reinstated),
        };
        let changed = std::mem::replace(flag, value) != value;
        let mut writes = Vec::from_iter(
            suspensions::note(service, id, platform.address.as_ref(), platform.suspended).await?,
        );
        if changed {
            // Only the one flag is written, so a platform that keeps rotating its key cannot hold off a suspension.
            let write = versioned
                .overwrite(&platform, &[])?
                .incrementing(rating_guards::RULINGS, 1);
            writes.push(write);
            if change != StatusChange::Approve {
                writes.push(owners::mark_suspension(service, id, platform.suspended).await?);
            }
            writes.push(audit::entry(service, id, Actor::Operator(reason), event)?);
        }
        Ok(Change::new(writes, changed))
    };
    service.table.transact(attempt).await
}

/// Mails the platform its new status. The operator's reason stays private.
pub async fn announce(
    mailer: &Mailer,
    platform: &PlatformReport,
    change: StatusChange,
) -> Result<()> {
    let meaning = match platform.status {
        "active" => "Its keys work, and its ratings count.",
        "pending" => "Its keys work. Its ratings count once it is approved.",
        _ => {
            "Its keys no longer work, and its ratings do not count. Only the operator can undo that."
        }
    };
    let word = match change {
        StatusChange::Approve if platform.status == "suspended" => return Ok(()),
        StatusChange::Approve => "approved",
        StatusChange::Reject => "rejected",
        StatusChange::Suspend => "suspended",
        StatusChange::Reinstate => "reinstated",
    };
    match &platform.contact_email {
        Some(address) => {
            mailer
                .send_status_change(address, &platform.platform_id, word, meaning)
                .await
        }
        None => Ok(()),
    }
}

/// For a platform whose mailbox is gone. Its API keys keep working, and the old address's codes stop working.
pub async fn set_contact(
    service: &Service,
    id: &PlatformId,
    address: &Address,
    reason: &Reason,
) -> Result<()> {
    let attempt = || async {
        let versioned = service.table.read(&row_keys::platform(id)).await?;
        let mut platform = versioned.row.clone().ok_or(ErrorCode::PlatformNotFound)?;
        platform.address = Some(address.clone());
        let recovery = service.table.read(&row_keys::recovery(id)).await?;
        let mut writes = vec![
            versioned.overwrite(&platform, &["address"])?,
            handovers::cancel_codes(service, &recovery)?,
            audit::entry(service, id, Actor::Operator(reason), Event::ContactChanged)?,
        ];
        writes.extend(suspensions::note(service, id, Some(address), platform.suspended).await?);
        Ok(Change::new(writes, ()).with_short_backoff())
    };
    service.table.transact(attempt).await
}
