//! The passports that a command changes in batches: its arguments, and the ids in `--file`.

use std::path::PathBuf;

use super::platform::ban_list::{self, BanList, SkippedRows};
use super::prelude::*;
use crate::terminal::arguments;
use crate::terminal::output::progress;

#[derive(clap::Args)]
pub struct Passports {
    /// Passport ids
    #[arg(value_name = "PASSPORT_ID", required_unless_present = "file")]
    pub ids: Vec<String>,
    /// A list with an id to a line, a CSV export, or the JSON of `blocks` or `agents`. - means standard input
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    pub file: Option<PathBuf>,
    /// The heading or the number of the column that has the ids, if several have some
    #[arg(long, requires = "file")]
    column: Option<String>,
}

impl Passports {
    /// The ids, each once. It says on stderr which rows it skips.
    pub fn read(&self) -> Result<BanList> {
        let mut list = match &self.file {
            Some(path) => ban_list::read(path, self.column.as_deref())?,
            None => BanList::default(),
        };
        for (index, text) in self.ids.iter().enumerate() {
            let id = text.parse::<PassportId>();
            let advice = "To read a file, use --file";
            list.ids.push(
                id.map_err(|cause| Usage(format!("passport id {} {cause}. {advice}", index + 1)))?,
            );
        }
        if let Some(column) = &list.column {
            note(format!("Reading the ids in column {column}."));
        }
        name_rows(&list.commented, "comments have ids");
        name_rows(&list.unreadable, "rows cannot be read");
        if list.has_more_pages {
            note("warning: this is not the whole list of blocks: its last page has a next_cursor.");
        }
        list.ids.sort_unstable();
        list.ids.dedup();
        Ok(list)
    }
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

/// Calls `change` for each batch, with progress. Gives the sum of its counts.
pub async fn change_in_batches(
    ids: &[PassportId],
    batch_size: usize,
    mut change: impl AsyncFnMut(&[PassportId]) -> Result<u32, moltid_client::Error>,
) -> Result<u32> {
    let mut done = 0;
    let mut changed = 0;
    for batch in ids.chunks(batch_size) {
        changed += change(batch).await.with_context(|| {
            format!(
                "stopped after {done} of {} ids; running the same command again is safe, and goes on",
                ids.len()
            )
        })?;
        done += batch.len();
        show_progress(done, ids.len());
    }
    progress("");
    Ok(changed)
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
