//! `moltid platform block`, `unblock` and `blocks`, for owners.

use moltid_client::OwnerId;
use moltid_client::wire::BlockNote;
use moltid_client::wire::blocks::{BlockRequest, OwnerBlock};

use crate::commands::prelude::*;
use crate::terminal::output::quoted;
use crate::terminal::paging;
use crate::terminal::streaming::List;

pub async fn set(
    client: &Client,
    key: &ApiKey,
    mut owners: Vec<OwnerId>,
    blocked: bool,
    block_note: Option<BlockNote>,
) -> Result<Output> {
    owners.sort_unstable();
    owners.dedup();
    let mut changed = 0;
    for batch in owners.chunks(BlockRequest::MOST_IDS) {
        changed += client
            .set_owners_blocked(key, batch, blocked, block_note.clone())
            .await?;
    }
    let verb = if blocked { "blocked" } else { "unblocked" };
    let already = owners.len().saturating_sub(changed as usize);
    Output::new(
        &json!({ "ids": owners.len(), "changed": changed }),
        [format!(
            "Owners {verb}: {changed}; {already} were so already."
        )],
    )
}

pub async fn list(client: &Client, key: &ApiKey, as_json: bool) -> Result<Output> {
    let fetch = async |cursor: Option<OwnerId>| {
        let page = client.owner_blocks(key, cursor.as_ref()).await?;
        Ok((page.blocks, page.next_cursor))
    };
    let row = |block: &OwnerBlock| {
        let note = block.note.as_ref().map(|note| quoted(note.as_str()));
        [
            block.owner_id.to_string(),
            block.blocked_at.0.to_string(),
            note.unwrap_or_default(),
        ]
    };
    let list = List::table(as_json, ["owner", "blocked", "note"], row);
    paging::print_all(list, fetch).await
}
