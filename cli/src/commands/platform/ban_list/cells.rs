//! Classifies one cell of a ban list: an id, a damaged id, a heading, a comment or a spreadsheet's error.

use moltid_client::PassportId;

const ID_LENGTH: usize = 64;
/// With this many of its digits, a word is taken for a damaged id.
const MOST_OF_AN_ID: usize = 48;

/// Spreadsheets keep an id from becoming a number by writing `="…"` or `'…`.
pub fn id_in(cell: &str) -> Option<PassportId> {
    if cell.len() < ID_LENGTH {
        return None;
    }
    cell.parse()
        .or_else(|_| cell.trim_start_matches(['=', '\'']).parse())
        .ok()
}

/// One word of about an id's length that is nearly all hex, or the number that a spreadsheet made of one.
pub fn is_damaged_id(cell: &str) -> bool {
    if !(MOST_OF_AN_ID..=72).contains(&cell.len()) {
        return is_scientific(cell) && cell.contains("E+6");
    }
    let digits = hex_digits(cell);
    digits >= MOST_OF_AN_ID && cell.len() <= digits + 4
}

/// Whether an id, or most of one, is anywhere in the text.
pub fn mentions_id(text: &str) -> bool {
    hex_words(text).any(|word| word.len() >= MOST_OF_AN_ID)
}

/// Whether a cell has swallowed other rows with ids in them.
pub fn holds_rows(cell: &str) -> bool {
    cell.len() > ID_LENGTH
        && cell
            .split_once('\n')
            .is_some_and(|(_, later)| hex_words(later).any(|word| word.len() == ID_LENGTH))
}

pub fn could_be_heading(cell: &str) -> bool {
    hex_digits(cell) < 20
        && cell.starts_with(|c: char| !c.is_ascii_digit())
        && !is_error_value(cell)
}

pub fn starts_comment(cell: &str) -> bool {
    cell.starts_with('#') && !is_error_value(cell)
}

/// Whether its first word is like `#12`, `#12.`, `#12:` or `#12)`.
pub fn starts_with_row_number(cell: &str) -> bool {
    let Some(rest) = cell.strip_prefix('#') else {
        return false;
    };
    let word = rest.split(char::is_whitespace).next().unwrap_or_default();
    let digits = word.strip_suffix(['.', ':', ')']).unwrap_or(word);
    (1..=9).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The cell is not quoted: a file that was named by mistake may hold secrets.
pub fn why_not_an_id(cell: &str) -> &'static str {
    if cell.is_empty() {
        "has no id"
    } else if is_scientific(cell) {
        "has a number that a spreadsheet made of the id. Format the column as text, and enter the id again"
    } else {
        "has something that is not 64 hex characters in place of an id"
    }
}

/// What a spreadsheet shows for a formula that failed, such as `#REF!`.
fn is_error_value(cell: &str) -> bool {
    let name = cell
        .strip_prefix('#')
        .filter(|name| !name.contains(|c: char| c.is_lowercase() || c == ' '));
    name.is_some_and(|name| name.ends_with(['!', '?']) || name.contains('/'))
}

fn is_scientific(cell: &str) -> bool {
    cell.contains("E+") && cell.replace(',', ".").parse::<f64>().is_ok()
}

fn hex_digits(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_hexdigit).count()
}

fn hex_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_hexdigit())
}
