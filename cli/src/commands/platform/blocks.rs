//! `moltid platform block`, `unblock` and `blocks`

use std::path::PathBuf;

use moltid_client::wire::BlockNote;
use moltid_client::wire::blocks::{Block, BlockList, BlockRequest, BlocksRequest};

use super::ban_list::{self, BanList, SkippedRows};
use crate::commands::prelude::*;
use crate::terminal::output::{progress, quoted};
use crate::terminal::streaming::List;
use crate::terminal::{arguments, paging};

#[derive(clap::Args)]
pub struct Passports {
    /// Passport ids. They need not have enrolled
    #[arg(value_name = "PASSPORT_ID", required_unless_present = "file")]
    ids: Vec<String>,
    /// A list with an id to a line, a CSV export, or the JSON of `blocks`. - means standard input
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    file: Option<PathBuf>,
    /// The heading or the number of the column that has the ids, if several have some
    #[arg(long, requires = "file")]
    column: Option<String>,
}

pub async fn set(
    client: &Client,
    key: &ApiKey,
    passports: Passports,
    blocked: bool,
    block_note: Option<BlockNote>,
) -> Result<Output> {
    let list = gather(passports)?;
    if let Some(column) = &list.column {
        note(format!("Reading the ids in column {column}."));
    }
    name_rows(&list.commented, "comments have ids");
    name_rows(&list.unreadable, "rows cannot be read");
    if list.has_more_pages {
        note("warning: this is not the whole list of blocks: its last page has a next_cursor.");
    }
    let unreadable = list.unreadable.count();
    let mut ids = list.ids;
    ids.sort_unstable();
    ids.dedup();
    let mut done = 0;
    let mut changed = 0;
    for batch in ids.chunks(BlockRequest::MOST_IDS) {
        let request = BlockRequest::builder()
            .passport_ids(batch.to_vec())
            .blocked(blocked)
            .maybe_note(block_note.clone())
            .build();
        let answer = client
            .call_with_key::<operations::Block>(key, &request)
            .await;
        let stopped = || {
            format!(
                "stopped after {done} of {} ids; running the same command again is safe, and goes on",
                ids.len()
            )
        };
        changed += answer.with_context(stopped)?.changed;
        done += batch.len();
        show_progress(done, ids.len());
    }
    progress("");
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

/// `others` follows the number of rows that are too many to name.
fn name_rows(rows: &SkippedRows, others: &str) {
    for row in rows.first() {
        note(format!("row {}: {}", row.row, row.cause));
    }
    let unnamed = rows.count() - rows.first().len();
    if unnamed > 0 {
        note(format!("{unnamed} more {others}."));
    }
}

fn gather(passports: Passports) -> Result<BanList> {
    let column = passports.column.as_deref();
    let mut list = match &passports.file {
        Some(path) => ban_list::read(path, column)?,
        None => BanList::default(),
    };
    for (index, text) in passports.ids.iter().enumerate() {
        let id = text.parse::<PassportId>();
        let advice = "To read a file, use --file";
        list.ids.push(
            id.map_err(|cause| Usage(format!("passport id {} {cause}. {advice}", index + 1)))?,
        );
    }
    Ok(list)
}

/// A log gets a line for each thousand, and a terminal one that keeps changing.
fn show_progress(done: usize, total: usize) {
    let line = format!("{done} of {total}");
    if done.is_multiple_of(1_000) {
        progress("");
        note(line);
    } else {
        progress(&line);
    }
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
