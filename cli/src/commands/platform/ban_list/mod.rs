//! Reads passport ids from a file as people keep one: a plain list, a spreadsheet's CSV export, or our own JSON.
//!
//! The file is read once, as a stream, and only its ids are kept.

mod cells;
mod json;
mod list;
mod rows;
mod table;
mod text;

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use self::list::{ListError, refuse};
use self::rows::Format;
use self::text::Text;
use crate::commands::prelude::*;
use crate::terminal::arguments::is_secret;

pub use self::list::{BanList, SkippedRows};

/// How much of the file's start is looked at to tell its format.
const SAMPLE_BYTES: u64 = 1 << 20;

/// `column` is a heading, or a number from 1.
pub fn read(path: &Path, column: Option<&str>) -> Result<BanList> {
    if is_secret(path) {
        return Err(Usage("--file names a file, but this looks like an id or a key".into()).into());
    }
    let is_stdin = path == Path::new("-");
    let name = || {
        if is_stdin {
            "standard input".to_owned()
        } else {
            path.display().to_string()
        }
    };
    let outcome = if is_stdin {
        parse(io::stdin(), column)
    } else {
        parse(File::open(path).with_context(name)?, column)
    };
    match outcome {
        Ok(list) => Ok(list),
        Err(ListError::Io(error)) => Err(error).with_context(name),
        Err(ListError::Refused(cause)) => Err(Usage(format!("{} {cause}", name())).into()),
    }
}

pub fn parse(mut file: impl Read, column: Option<&str>) -> Result<BanList, ListError> {
    let magic = read_start(&mut file, 4)?;
    if magic == b"PK\x03\x04" || magic == b"\xd0\xcf\x11\xe0" {
        return refuse("is a workbook or an archive. Save it as CSV");
    }
    let mut rest = Text::new(magic.as_slice().chain(file));
    let sample = read_start(&mut rest, SAMPLE_BYTES)?;
    let text = BufReader::new(sample.as_slice().chain(rest));
    if json::starts(&sample) {
        json::read(text, column)
    } else {
        table::read(text, Format::detect(&sample), column)
    }
}

fn read_start(source: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(length).read_to_end(&mut start)?;
    Ok(start)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// `A`, `B` and `C` in `text` stand for ids. Gives their letters, and the rows that were not read.
    fn read(
        text: &str,
        encode: fn(&str) -> Vec<u8>,
        column: Option<&str>,
    ) -> Result<(String, Vec<usize>), String> {
        let list =
            parse(encode(&with_ids(text)).as_slice(), column).map_err(|error| error.to_string())?;
        let letters = list
            .ids
            .iter()
            .map(|id| id.as_str()[..1].to_uppercase())
            .collect();
        Ok((letters, lines(&list.unreadable)))
    }

    fn with_ids(text: &str) -> String {
        ["A", "B", "C"].iter().fold(text.to_owned(), |text, id| {
            text.replace(id, &id.to_lowercase().repeat(64))
        })
    }

    fn lines(rows: &SkippedRows) -> Vec<usize> {
        rows.first().iter().map(|row| row.row).collect()
    }

    /// A case's text is a string, or a list of strings that each come with how often they repeat.
    fn text_of(case: &Value) -> String {
        match case["text"].as_array() {
            Some(parts) => parts
                .iter()
                .map(|part| {
                    part[0]
                        .as_str()
                        .unwrap()
                        .repeat(part[1].as_u64().unwrap() as usize)
                })
                .collect(),
            None => case["text"].as_str().unwrap().to_owned(),
        }
    }

    fn utf8(text: &str) -> Vec<u8> {
        text.into()
    }

    #[test]
    fn lists_and_exports_are_read_however_they_were_saved() {
        let encodings: [fn(&str) -> Vec<u8>; 5] = [
            utf8,
            |text| utf8(&format!("\u{feff}{}", text.replace('\n', "\r\n"))),
            |text| utf8(&text.replace('\n', "\r")),
            |text| {
                format!("\u{feff}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect()
            },
            |text| text.chars().map(|c| c as u8).collect(),
        ];
        let files = [
            "A\nB",
            "# bans, as of today\n\nA  # spam, twice\n B\n\n",
            "name,passport id,why\nJosé,A,\"spam, and\nworse\"\n\"x \"\"y\"\"\",B,\n,,\n",
            "sep=;\nnom;identité\n\"a;b\";A\n1,5;B\n",
            "id\twhy\n'A\té\n=\"B\"\t=1+1\n",
            "#,id\n#1,A\n#2,B\n",
            "bans of may,,\n\nwho,id,why\nx,A,y\nx,B,y\n",
            "A  # same owner as C\n#C\nB\n",
            "x A\ny B\n",
        ];
        for file in files {
            for encode in encodings {
                assert_eq!(
                    read(file, encode, None),
                    Ok(("AB".into(), vec![])),
                    "{file}"
                );
            }
        }
    }

    /// The dashboard's reader passes the same cases.
    #[test]
    fn no_column_is_guessed_and_each_row_that_cannot_be_read_is_named() {
        let path = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../tests/vectors/ban_lists.json"
        );
        let vectors: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        for case in vectors["cases"].as_array().unwrap() {
            let text = text_of(case);
            let column = case["column"].as_str();
            let found = read(&text, utf8, column);
            let words = match case["refused"].as_str() {
                None => {
                    assert_eq!(
                        json!(found),
                        json!({ "Ok": [case["ids"], case["unreadable"]] }),
                        "{case}"
                    );
                    let list = parse(with_ids(&text).as_bytes(), column).unwrap();
                    let commented = case["commented"].as_array().cloned().unwrap_or_default();
                    assert_eq!(json!(lines(&list.commented)), json!(commented), "{case}");
                    assert_eq!(list.has_more_pages, case["more_pages"] == true, "{case}");
                    continue;
                }
                Some("no_id") => "has no passport id, which is 64 hex characters",
                Some("only_comments") => "has ids only in rows that start with #",
                Some("choose_column") => "Choose one with --column",
                Some("long_row") => "has a row of over 1 MiB or 16,384 columns",
                Some("mixed_numbering") => "numbers its first rows with #",
                Some("not_blocks") => "is JSON, but not a whole list of blocks",
                Some(_) => "has no column that --column names",
            };
            assert!(found.unwrap_err().contains(words), "{case}");
        }
    }

    #[test]
    fn every_unreadable_row_is_counted_and_the_first_hundred_are_named() {
        let text = with_ids(&format!("id\n{0}A\n{0}", "oops\n".repeat(300)));
        let list = parse(text.as_bytes(), None).unwrap();
        assert_eq!(list.unreadable.count(), 600);
        assert_eq!(lines(&list.unreadable), Vec::from_iter(2..=101));
    }

    #[test]
    fn json_with_text_before_it_is_told_how_to_be_read() {
        let error = read("```json\n{\"blocks\":[\"A\"]}\n```\n", utf8, None).unwrap_err();
        assert!(error.ends_with("put nothing before it"), "{error}");
    }

    #[test]
    fn a_row_without_end_is_refused_before_it_is_all_read() {
        for byte in *b"a,;\"" {
            let mut endless = io::repeat(byte).take(8 << 20);
            let error = parse(&mut endless, None).unwrap_err();
            assert!(error.to_string().contains("over 1 MiB"), "{error}");
            assert!(endless.limit() > 4 << 20);
        }
    }

    #[test]
    fn a_long_heading_or_many_columns_of_ids_make_no_long_message() {
        let heading = with_ids(&format!("{},why\nA,x\n", "z".repeat(10_000)));
        let column = parse(heading.as_bytes(), None).unwrap().column.unwrap();
        assert_eq!(column, format!("1, \"{}\"", "z".repeat(60)));
        let error = read(&"A,".repeat(1_000), utf8, None).unwrap_err();
        assert!(error.contains("9 and 10 and more. Choose"), "{error}");
    }
}
