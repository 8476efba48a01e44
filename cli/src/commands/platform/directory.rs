//! `moltid platform directory`

use moltid_client::PlatformId;
use moltid_client::wire::directory::ListedPlatform;
use moltid_client::wire::paging::PlatformPage;

use crate::commands::prelude::*;
use crate::terminal::output::quoted;
use crate::terminal::paging;
use crate::terminal::streaming::List;

pub async fn list(client: &Client, key: &ApiKey, as_json: bool) -> Result<Output> {
    let fetch = async |cursor| {
        let request = PlatformPage::after(cursor);
        let page = client
            .call_with_key::<operations::Directory>(key, &request)
            .await?;
        Ok((page.platforms, page.next_cursor))
    };
    paging::print_all(
        List::new(as_json, describe_all).with_untrusted_text_warning(),
        fetch,
    )
    .await
}

fn describe_all(platforms: &[ListedPlatform], _: bool) -> Vec<String> {
    if platforms.is_empty() {
        return vec![
            "No platform is listed. `moltid platform configure --description` lists yours.".into(),
        ];
    }
    platforms.iter().flat_map(describe).collect()
}

fn describe(platform: &ListedPlatform) -> Vec<String> {
    let listing = &platform.listing;
    let mut lines = vec![
        format!(
            "{}: {} days old, with its mailbox at {}",
            platform.platform_id, platform.age_days, platform.email_domain
        ),
        format!(
            "  {}: {} {}",
            quoted(platform.name.as_str()),
            quoted(listing.description.as_str()),
            quoted(listing.url.as_str())
        ),
    ];
    if let Some(owner) = &platform.owner {
        lines.push(format!(
            "  Proved the domain {}, {} days ago",
            owner.name, owner.age_days
        ));
    }
    if let Some(trusted) = &platform.trusts {
        let ids: Vec<_> = trusted
            .iter()
            .map(PlatformId::as_str)
            .chain(["itself"])
            .collect();
        lines.push(format!("  Trusts {}", ids.join(", ")));
    }
    lines
}
