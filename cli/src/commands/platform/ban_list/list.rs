//! A parsed ban list: its ids, and the rows that were skipped.

use std::io;

use moltid_client::PassportId;
use serde::Serialize;

const MOST_ROWS_NAMED: usize = 100;

#[derive(Debug, Default)]
pub struct BanList {
    pub ids: Vec<PassportId>,
    pub unreadable: SkippedRows,
    /// The comments that have an id in them.
    pub commented: SkippedRows,
    /// Which column was read, if there are several: its number, and its heading if it has one.
    pub column: Option<String>,
    /// Whether it ends with a page of the API's list that is not the last.
    pub has_more_pages: bool,
}

/// Counts rows, and keeps the first few to name.
#[derive(Debug, Default)]
pub struct SkippedRows {
    first: Vec<SkippedRow>,
    count: usize,
}

#[derive(Debug, Serialize)]
pub struct SkippedRow {
    /// The line on which it starts, from 1.
    pub row: usize,
    pub cause: &'static str,
}

impl SkippedRows {
    /// Rows may be added in any order.
    pub fn add(&mut self, row: usize, cause: &'static str) {
        self.count += 1;
        let is_full = self.first.len() == MOST_ROWS_NAMED;
        if is_full && self.first.last().is_some_and(|last| last.row < row) {
            return;
        }
        let place = self.first.partition_point(|earlier| earlier.row < row);
        self.first.insert(place, SkippedRow { row, cause });
        self.first.truncate(MOST_ROWS_NAMED);
    }

    pub fn first(&self) -> &[SkippedRow] {
        &self.first
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Completes a sentence that starts with the file's name.
    #[error("{0}")]
    Refused(String),
}

pub fn refuse<T>(cause: impl Into<String>) -> Result<T, ListError> {
    Err(ListError::Refused(cause.into()))
}
