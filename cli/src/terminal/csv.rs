//! Writes CSV that a spreadsheet reads as text and numbers, and never as a formula.

use moltid_shared::text::printable;

pub fn line(cells: &[impl AsRef<str>]) -> String {
    let cells: Vec<_> = cells.iter().map(|text| cell(text.as_ref())).collect();
    cells.join(",")
}

fn cell(text: &str) -> String {
    let mut text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<i64>().is_err() {
        text.insert(0, '\'');
    }
    // In some languages, spreadsheets split at a semicolon.
    if text.contains([',', ';', '"']) {
        return format!("\"{}\"", text.replace('"', "\"\""));
    }
    text
}

#[test]
fn text_stays_in_its_cell_and_is_no_formula() {
    assert_eq!(
        line(&["-1", "=1+1", " @a", "a,\"b\"", "a\nb"]),
        r#"-1,'=1+1,' @a,"a,""b""",a\nb"#
    );
}
