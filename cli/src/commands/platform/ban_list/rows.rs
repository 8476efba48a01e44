//! Splits a ban list into rows and cells, one row at a time, at whichever delimiter finds the most ids.

use std::io::BufRead;

use csv_core::ReadRecordResult;
use moltid_shared::text::trim;

use super::cells::{
    holds_rows, id_in, is_damaged_id, mentions_id, starts_comment, starts_with_row_number,
};
use super::list::{ListError, refuse};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// A plain list is split at its spaces, which set an id apart from a note.
const PLAIN_LIST: u8 = b' ';
const SAMPLE_LINES: usize = 200;
const LONGEST_ROW_BYTES: usize = 1 << 20;
/// As many as Excel has.
const MOST_COLUMNS: usize = 16_384;

#[derive(Clone, Copy)]
pub struct Format {
    delimiter: u8,
    /// Whether `#12` at the start of a row is its number. In other lists it may be row 12, commented out.
    pub is_numbered: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Data,
    /// A comment that has an id in it. Other comments are not rows.
    Comment,
    /// It starts with `#`, but otherwise looks like data.
    MaybeComment,
}

pub struct Row {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Trimmed.
    pub cells: Vec<String>,
    pub kind: Kind,
    /// Whether a quoted cell has ids on later lines.
    pub hides_rows: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// A spreadsheet pads every row with empty cells, a title's too.
    pub fn width(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn has_id(&self) -> bool {
        self.cells.iter().any(|cell| id_in(cell).is_some())
    }

    pub fn has_number(&self) -> bool {
        starts_with_row_number(self.cell(0))
    }

    /// The columns that have an id, or what may be left of one.
    pub fn near_ids(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| {
            id_in(self.cell(column)).is_some() || is_damaged_id(self.cell(column))
        })
    }
}

impl Format {
    /// `sample` is the start of the text.
    pub fn detect(sample: &[u8]) -> Self {
        let lines = sample.split_inclusive(|byte| *byte == b'\n');
        let sample = &sample[..lines.take(SAMPLE_LINES).map(<[u8]>::len).sum()];
        let delimiter = best_delimiter(sample);
        let mut rows = rows_with_ids(sample, delimiter).peekable();
        Self {
            delimiter,
            is_numbered: rows.peek().is_some() && rows.all(|row| row.has_number()),
        }
    }

    /// `None` for an empty row, a comment with no id, and the `sep=` line that Excel reads.
    fn row(self, line: usize, mut cells: Vec<String>, hides_rows: bool) -> Option<Row> {
        if self.delimiter == PLAIN_LIST {
            // Spaces indent and line up, so a run of them is one delimiter.
            cells.retain(|cell| !cell.is_empty());
        }
        let mut row = Row {
            line,
            cells,
            kind: Kind::Data,
            hides_rows,
        };
        if row.width() == 0 || (line == 1 && row.cell(0).starts_with("sep=")) {
            return None;
        }
        if starts_comment(row.cell(0)) && !(self.is_numbered && row.has_number()) {
            row.kind = self.kind_of_marked(&row)?;
        }
        if self.delimiter == PLAIN_LIST
            && let Some(note) = (1..row.cells.len()).find(|&word| starts_comment(row.cell(word)))
        {
            row.cells.truncate(note);
        }
        Some(row)
    }

    /// For a row that starts with `#`. In a row of several columns, that may be a heading such as `#,id`.
    fn kind_of_marked(self, row: &Row) -> Option<Kind> {
        let has_columns = self.delimiter != PLAIN_LIST && row.width() > 1;
        let has_id_cell = row.near_ids().next().is_some();
        if !has_id_cell && !row.cells.iter().any(|cell| mentions_id(cell)) {
            return (has_columns && !row.cell(0).starts_with("# ")).then_some(Kind::Data);
        }
        if row.has_number() || row.hides_rows || (has_columns && has_id_cell) {
            Some(Kind::MaybeComment)
        } else {
            Some(Kind::Comment)
        }
    }
}

fn best_delimiter(sample: &[u8]) -> u8 {
    let count = |delimiter: &u8| rows_with_ids(sample, *delimiter).count();
    // Of those that are as good, `max_by_key` gives the last.
    let best = DELIMITERS
        .into_iter()
        .rev()
        .max_by_key(count)
        .unwrap_or(b',');
    let most = count(&best);
    let starting_with_ids = rows_with_ids(sample, PLAIN_LIST)
        .filter(|row| id_in(row.cell(usize::from(row.has_number()))).is_some())
        .count();
    let has_no_delimiter = !sample.iter().any(|byte| DELIMITERS.contains(byte));
    let is_plain = starting_with_ids > most || (has_no_delimiter && most == 0);
    if is_plain { PLAIN_LIST } else { best }
}

/// A row that is too long under this delimiter ends the sample.
fn rows_with_ids(sample: &[u8], delimiter: u8) -> impl Iterator<Item = Row> {
    let format = Format {
        delimiter,
        is_numbered: false,
    };
    let mut rows = Rows::new(sample, format);
    std::iter::from_fn(move || rows.read().ok().flatten())
        .filter(|row| row.kind != Kind::Comment && row.has_id())
}

/// Reads rows into buffers of a fixed size, so that no shape of file takes more memory.
pub struct Rows<R> {
    text: R,
    format: Format,
    parser: csv_core::Reader,
    cell_bytes: Vec<u8>,
    cell_ends: Vec<usize>,
}

impl<R: BufRead> Rows<R> {
    pub fn new(text: R, format: Format) -> Self {
        Self {
            text,
            format,
            parser: csv_core::ReaderBuilder::new()
                .delimiter(format.delimiter)
                .build(),
            cell_bytes: vec![0; LONGEST_ROW_BYTES],
            cell_ends: vec![0; MOST_COLUMNS],
        }
    }

    /// `None` at the end of the text.
    pub fn read(&mut self) -> Result<Option<Row>, ListError> {
        loop {
            self.skip_empty_lines()?;
            let line = self.parser.line() as usize;
            let Some(columns) = self.read_record(line)? else {
                return Ok(None);
            };
            let mut cells = Vec::with_capacity(columns);
            let mut hides_rows = false;
            let mut start = 0;
            for &end in &self.cell_ends[..columns] {
                let cell = String::from_utf8_lossy(&self.cell_bytes[start..end]);
                hides_rows |= holds_rows(&cell);
                cells.push(trim(&cell).to_owned());
                start = end;
            }
            if let Some(row) = self.format.row(line, cells, hides_rows) {
                return Ok(Some(row));
            }
        }
    }

    /// The parser would skip them too, but then not tell on which line the row starts.
    fn skip_empty_lines(&mut self) -> Result<(), ListError> {
        while self.text.fill_buf()?.first() == Some(&b'\n') {
            self.text.consume(1);
            self.parser.set_line(self.parser.line() + 1);
        }
        Ok(())
    }

    /// Fills the buffers, and gives the number of cells.
    fn read_record(&mut self, line: usize) -> Result<Option<usize>, ListError> {
        let mut length = 0;
        let mut columns = 0;
        loop {
            let (result, read, written, ended) = self.parser.read_record(
                self.text.fill_buf()?,
                &mut self.cell_bytes[length..],
                &mut self.cell_ends[columns..],
            );
            self.text.consume(read);
            length += written;
            columns += ended;
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::Record => return Ok(Some(columns)),
                ReadRecordResult::End => return Ok(None),
                ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => {
                    return refuse(format!(
                        "has a row of over 1 MiB or 16,384 columns, at line {line}. Give each id a line, and close every quote"
                    ));
                }
            }
        }
    }
}
