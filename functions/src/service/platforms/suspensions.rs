//! A mailbox with a suspended platform can only register pending ones, so that a new name is no way round a suspension.

use moltid_shared::address::Address;

use crate::domain::platform::PlatformSummary;
use crate::service::paging;
use crate::service::prelude::*;

/// Whether a platform of this mailbox is suspended now.
pub(crate) async fn mailbox_has_suspension(service: &Service, address: &Address) -> Result<bool> {
    let noted = service
        .table
        .read(&row_keys::suspensions(address))
        .await?
        .row
        .unwrap_or_default();
    let platforms = paging::rows_of(service, noted.platforms, row_keys::platform_summary).await?;
    Ok(platforms.iter().any(|(_, platform)| platform.suspended))
}

/// The write that makes the mailbox's row agree with the platform, unless it does.
pub(crate) async fn note(
    service: &Service,
    id: &PlatformId,
    address: Option<&Address>,
    is_suspended: bool,
) -> Result<Option<Write>> {
    let Some(address) = address else {
        return Ok(None);
    };
    let versioned = service.table.read(&row_keys::suspensions(address)).await?;
    let mut noted = versioned.row.clone().unwrap_or_default();
    if noted.platforms.contains(id) == is_suspended {
        return Ok(None);
    }
    noted.platforms.retain(|other| other != id);
    noted.platforms.extend(is_suspended.then(|| id.clone()));
    Ok(Some(versioned.save(&noted)?))
}

/// Adds the suspensions that release 0.1.0 made to their mailboxes' rows.
pub(crate) async fn note_all(service: &Service) -> Result<()> {
    let mut platforms = service
        .table
        .listed::<PlatformSummary>(row_keys::PLATFORM_LIST, "");
    while let Some((key, platform)) = platforms.next().await? {
        if !platform.suspended {
            continue;
        }
        let id = row_keys::id_in(&key.pk)?;
        let attempt = || async {
            let write = note(service, &id, platform.address.as_ref(), true).await?;
            Ok::<_, Error>(Change::new(Vec::from_iter(write), ()))
        };
        service.table.transact(attempt).await?;
    }
    Ok(())
}
