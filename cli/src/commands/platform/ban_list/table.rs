//! Finds the column of ids in a plain list or a CSV export, and reads it.

use std::collections::BTreeSet;
use std::io::BufRead;

use moltid_shared::text::trim;

use super::cells::{could_be_heading, id_in, mentions_id, why_not_an_id};
use super::list::{BanList, ListError, refuse};
use super::rows::{Format, Kind, Row, Rows};
use crate::terminal::output::quoted;

/// Titles and the heading are looked for in this many rows.
const MOST_TOP_ROWS: usize = 50;
const MOST_COLUMNS_NAMED: usize = 10;

const HIDES_ROWS: &str =
    "has ids on later lines of a quoted cell. If its quote is not closed, that hides those rows";

/// `wanted` is a column's heading, or its number from 1.
pub fn read(
    text: impl BufRead,
    format: Format,
    wanted: Option<&str>,
) -> Result<BanList, ListError> {
    let mut table = Table {
        rows: Rows::new(text, format),
        is_numbered: format.is_numbered,
        list: BanList::default(),
        columns: 0,
        id_columns: BTreeSet::new(),
        has_commented_ids: false,
    };
    let (top, first) = table.read_to_first_id()?;
    let column = match wanted {
        Some(name) => named_column(&top, name),
        None => first.near_ids().next(),
    };
    // A column that is not there is refused below, once the widest row is known.
    let column = column.unwrap_or(usize::MAX);
    let heading = heading_index(&top, &first);
    for (index, row) in top.iter().enumerate() {
        if Some(index) > heading || !is_title(row, column) {
            table.take_id(row, column);
        }
    }
    table.take_id(&first, column);
    while let Some(row) = table.next_data_row()? {
        table.take_id(&row, column);
    }
    if column >= table.columns {
        return refuse(format!(
            "has no column that --column names. It has {}",
            table.columns
        ));
    }
    if wanted.is_none() {
        check_is_only_one(&table.id_columns)?;
    }
    table.list.column =
        (first.width() > 1).then(|| column_name(column, heading.map(|index| &top[index])));
    Ok(table.list)
}

struct Table<R> {
    rows: Rows<R>,
    is_numbered: bool,
    list: BanList,
    /// How many the widest row so far has.
    columns: usize,
    /// Those that have had an id, or what may be left of one.
    id_columns: BTreeSet<usize>,
    has_commented_ids: bool,
}

impl<R: BufRead> Table<R> {
    /// Gives the rows at the top, which may be titles and a heading, and the first row that has an id.
    fn read_to_first_id(&mut self) -> Result<(Vec<Row>, Row), ListError> {
        let mut top = Vec::new();
        while let Some(row) = self.next_data_row()? {
            if row.has_id() {
                return Ok((top, row));
            } else if top.len() < MOST_TOP_ROWS {
                top.push(row);
            } else {
                self.list.unreadable.add(row.line, "has no id");
            }
        }
        refuse(if self.has_commented_ids {
            "has ids only in rows that start with #, which are taken for comments"
        } else if top
            .iter()
            .flat_map(|row| &row.cells)
            .any(|cell| mentions_id(cell))
        {
            "has no passport id, which is 64 hex characters, apart from other text. Give each id a line or a cell, \
             or if this is JSON, put nothing before it"
        } else {
            "has no passport id, which is 64 hex characters"
        })
    }

    /// Notes the comments that it passes.
    fn next_data_row(&mut self) -> Result<Option<Row>, ListError> {
        while let Some(row) = self.rows.read()? {
            let BanList {
                commented,
                unreadable,
                ..
            } = &mut self.list;
            match row.kind {
                Kind::Data => return self.measure(&row).map(|()| Some(row)),
                Kind::Comment => commented.add(row.line, "is a comment, so its id is left out"),
                Kind::MaybeComment if row.hides_rows => unreadable.add(row.line, HIDES_ROWS),
                Kind::MaybeComment => {
                    unreadable.add(row.line, "starts with #, and so may be a comment");
                }
            }
            self.has_commented_ids = true;
        }
        Ok(None)
    }

    fn measure(&mut self, row: &Row) -> Result<(), ListError> {
        if self.is_numbered && !row.has_number() && row.has_id() {
            return refuse(format!(
                "numbers its first rows with #, but not line {}, so they may be comments. Remove those rows or their #",
                row.line
            ));
        }
        self.columns = self.columns.max(row.cells.len());
        self.id_columns.extend(row.near_ids());
        Ok(())
    }

    fn take_id(&mut self, row: &Row, column: usize) {
        let cell = row.cell(column);
        match id_in(cell) {
            _ if row.hides_rows => self.list.unreadable.add(row.line, HIDES_ROWS),
            Some(id) => self.list.ids.push(id),
            None => self.list.unreadable.add(row.line, why_not_an_id(cell)),
        }
    }
}

/// The heading is the first row that is as wide as the data. Any before it are titles.
fn heading_index(top: &[Row], first: &Row) -> Option<usize> {
    top.iter()
        .position(|row| row.width() >= first.width())
        .or(top.len().checked_sub(1))
}

/// False for a row above the data that may be damaged data.
fn is_title(row: &Row, column: usize) -> bool {
    let cell = row.cell(column);
    (cell.is_empty() || could_be_heading(cell))
        && row.near_ids().next().is_none()
        && !row.hides_rows
}

fn named_column(top: &[Row], name: &str) -> Option<usize> {
    let name = trim(name).to_lowercase();
    let in_row = |row: &Row| {
        row.cells
            .iter()
            .position(|cell| cell.to_lowercase() == name)
    };
    let by_number = || name.parse::<usize>().ok()?.checked_sub(1);
    top.iter().rev().find_map(in_row).or_else(by_number)
}

fn column_name(column: usize, heading: Option<&Row>) -> String {
    let number = column + 1;
    match heading.map(|row| row.cell(column)) {
        Some(title) if could_be_heading(title) => {
            format!("{number}, {}", quoted(&format!("{title:.60}")))
        }
        _ => number.to_string(),
    }
}

/// A second column of ids may be who reported each agent, so it is never guessed.
fn check_is_only_one(id_columns: &BTreeSet<usize>) -> Result<(), ListError> {
    if id_columns.len() == 1 {
        return Ok(());
    }
    let mut numbers: Vec<_> = id_columns
        .iter()
        .take(MOST_COLUMNS_NAMED)
        .map(|index| (index + 1).to_string())
        .collect();
    if id_columns.len() > MOST_COLUMNS_NAMED {
        numbers.push("more".into());
    }
    refuse(format!(
        "has ids, or what looks like them, in columns {}. Choose one with --column",
        numbers.join(" and ")
    ))
}
