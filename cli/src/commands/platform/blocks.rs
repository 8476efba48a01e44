//! `moltid platform block`, `unblock` and `blocks`

use moltid_client::OwnerId;
use moltid_client::wire::BlockNote;
use moltid_client::wire::blocks::{Block, BlockList, BlockRequest, BlocksRequest};

use super::owner_blocks;
use crate::commands::passport_ids::{Passports, change_in_batches};
use crate::commands::prelude::*;
use crate::terminal::output::quoted;
use crate::terminal::paging;
use crate::terminal::streaming::List;

#[derive(clap::Args)]
#[command(mut_arg("ids", |ids| ids
    .required_unless_present("owners")
    .help("Passport ids, which need not have enrolled. Or owners' ids, such as domain:example.com")
))]
pub struct Targets {
    #[command(flatten)]
    passports: Passports,
    /// An owner, such as example.com, with all of its agents, present and future. It can be repeated
    #[arg(long = "owner", value_name = "DOMAIN")]
    owners: Vec<OwnerId>,
}

pub async fn set(
    client: &Client,
    key: &ApiKey,
    targets: Targets,
    blocked: bool,
    block_note: Option<BlockNote>,
) -> Result<Output> {
    let Targets {
        mut passports,
        mut owners,
    } = targets;
    for id in passports.ids.extract_if(.., |id| id.starts_with("domain:")) {
        let owner = id.parse();
        owners.push(owner.map_err(|cause| Usage(format!("the owner {cause}")))?);
    }
    if owners.is_empty() {
        return set_passports(client, key, &passports, blocked, block_note).await;
    }
    if !passports.ids.is_empty() || passports.file.is_some() {
        return Err(Usage("give passports or owners, and not both".into()).into());
    }
    owner_blocks::set(client, key, owners, blocked, block_note).await
}

async fn set_passports(
    client: &Client,
    key: &ApiKey,
    passports: &Passports,
    blocked: bool,
    block_note: Option<BlockNote>,
) -> Result<Output> {
    let list = passports.read()?;
    let (ids, unreadable) = (&list.ids, list.unreadable.count());
    let send = async |batch: &[PassportId]| {
        let request = BlockRequest::builder()
            .passport_ids(batch.to_vec())
            .blocked(blocked)
            .maybe_note(block_note.clone())
            .build();
        let answer = client.call_with_key::<operations::Block>(key, &request);
        Ok(answer.await?.changed)
    };
    let changed = change_in_batches(ids, BlockRequest::MOST_IDS, send).await?;
    let verb = if blocked { "Blocked" } else { "Unblocked" };
    let mut line = format!(
        "{verb} {changed}; {} were so already.",
        ids.len().saturating_sub(changed as usize)
    );
    if unreadable > 0 {
        line += &format!(" {unreadable} rows could not be read.");
    }
    let data = json!({
        "ids": ids.len(),
        "changed": changed,
        "unreadable": list.unreadable.first(),
        "unreadable_count": unreadable,
    });
    Ok(Output::new(&data, [line])?.succeeds_if(unreadable == 0))
}

pub async fn list(
    client: &Client,
    key: &ApiKey,
    passport_id: Option<PassportId>,
    as_json: bool,
) -> Result<Output> {
    let fetch = async |cursor: Option<PassportId>| {
        let request = BlocksRequest::builder()
            .maybe_passport_id(passport_id.clone())
            .limit(paging::PAGE_SIZE)
            .maybe_cursor(cursor.map(|id| id.to_string()))
            .build();
        let BlockList::Passports(page) = client
            .call_with_key::<operations::Blocks>(key, &request)
            .await?
        else {
            anyhow::bail!("the service listed owners, and not passports");
        };
        Ok((page.blocks, page.next_cursor))
    };
    let row = |block: &Block| {
        let note = block.note.as_ref().map(|note| quoted(note.as_str()));
        [
            block.passport_id.to_string(),
            block.blocked_at.0.to_string(),
            note.unwrap_or_default(),
        ]
    };
    paging::print_all(
        List::table(as_json, ["passport", "blocked", "note"], row),
        fetch,
    )
    .await
}
