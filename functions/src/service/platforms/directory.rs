//! The directory: the platforms that have opted in to being listed.

use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::directory::{Directory, ListedPlatform};
use moltid_shared::wire::paging::PlatformPage;

use crate::domain::markers::IndexEntry;
use crate::domain::platform::PlatformSummary;
use crate::service::access::Caller;
use crate::service::paging;
use crate::service::prelude::*;

/// One page of those that are listed and whose ratings count. Only a platform may read it.
pub async fn list(service: &Service, _: &Caller, page: &PlatformPage) -> Result<Directory> {
    let describe_all = |pointers: Vec<(PlatformId, IndexEntry)>| async move {
        let keys = |(id, _): &(PlatformId, IndexEntry)| {
            (row_keys::platform_summary(id), row_keys::owner_standing(id))
        };
        let rows = service
            .table
            .read(Vec::from_iter(pointers.iter().map(keys)))
            .await?;
        let mut entries = Vec::new();
        for ((id, _), (platform, standing)) in pointers.into_iter().zip(rows) {
            if let Some(mut listed) = platform
                .row
                .and_then(|platform| describe(id.clone(), platform, service.now()))
            {
                listed.owner = standing
                    .row
                    .and_then(|standing| standing.owner(service.now()));
                entries.push((id, listed));
            }
        }
        Ok(entries)
    };
    let found = paging::selected_page(
        service,
        row_keys::directory(),
        page.cursor.as_ref(),
        page.size(),
        describe_all,
    )
    .await?;
    let platforms = found.items.into_iter().map(|(_, listed)| listed).collect();
    Ok(Directory::builder()
        .platforms(platforms)
        .maybe_next_cursor(found.next_cursor)
        .build())
}

fn describe(id: PlatformId, platform: PlatformSummary, now: Timestamp) -> Option<ListedPlatform> {
    if !platform.counts() {
        return None;
    }
    let (_, domain) = platform.address.as_ref()?.as_str().rsplit_once('@')?;
    let listed = ListedPlatform::builder()
        .platform_id(id)
        .name(platform.name.clone()?)
        .age_days(now.since(platform.created_at).as_secs() / DAY.as_secs())
        .email_domain(domain.to_ascii_lowercase())
        .maybe_trusts(platform.policy.trusted_platforms)
        .listing(platform.listing?);
    Some(listed.build())
}
