//! Cleans pasted input; escapes and redacts output.

use std::borrow::Cow;

use sha2::{Digest, Sha256};

/// Why a value was refused. It completes a sentence that starts with the field's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub Cow<'static, str>);

pub(crate) fn invalid<T>(cause: impl Into<Cow<'static, str>>) -> Result<T, Invalid> {
    Err(Invalid(cause.into()))
}

/// Reads UTF-8 with or without a byte-order mark, or the UTF-16 with one that Windows PowerShell writes.
pub fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let (text, _, has_errors) = encoding_rs::UTF_8.decode(bytes);
    (!has_errors).then_some(text)
}

/// Whether it takes no room on a page: a byte-order mark, a direction mark, a soft hyphen or a zero-width character.
fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    )
}

/// Drops white space, and the invisible characters that copying from a page leaves, from both ends.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// As [`trim`], and also drops the quotes or angle brackets that enclose the whole text.
pub fn unquote(text: &str) -> &str {
    const PAIRS: [(char, char); 9] = [
        ('"', '"'),
        ('\'', '\''),
        ('`', '`'),
        ('<', '>'),
        ('“', '”'),
        ('‘', '’'),
        ('„', '“'),
        ('«', '»'),
        ('「', '」'),
    ];
    let mut text = trim(text);
    while let Some(inner) = PAIRS
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))
    {
        text = trim(inner);
    }
    text
}

/// An id, a code or a number as its owner meant it, whatever the keyboard: with no quotes and no invisible
/// characters, and with ASCII in place of full-width letters and other scripts' digits.
pub fn as_typed(text: &str) -> Cow<'_, str> {
    let text = unquote(text);
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    text.chars()
        .filter(|&c| !is_invisible(c))
        .map(ascii_form)
        .collect()
}

fn ascii_form(c: char) -> char {
    let is_full_width = matches!(c, '\u{ff01}'..='\u{ff5e}');
    // Superscripts and circled numbers are not digits of a number.
    let is_digit = c.is_numeric() && !matches!(c, '\u{80}'..='\u{ff}' | '\u{2070}'..='\u{33ff}');
    match deunicode::deunicode_char(c).map(str::as_bytes) {
        Some(&[ascii]) if is_full_width || (is_digit && ascii.is_ascii_digit()) => {
            char::from(ascii)
        }
        _ if c == '\u{2212}' => '-',
        _ => c,
    }
}

/// `text` without `prefix`, in any letter case, or all of `text`.
pub fn without_prefix<'a>(text: &'a str, prefix: &str) -> &'a str {
    match text.split_at_checked(prefix.len()) {
        Some((head, rest)) if head.eq_ignore_ascii_case(prefix) => rest,
        _ => text,
    }
}

/// A key or token as it was pasted, less its padding, its quotes and a leading `Bearer `.
pub fn credential(text: &str) -> &str {
    let mut text = unquote(text);
    // A client may add its own in front of one that was pasted.
    while let rest = without_prefix(text, "bearer ")
        && rest.len() < text.len()
    {
        text = unquote(rest);
    }
    text
}

/// Whether a terminal would act on it: a control character, or one that reorders or breaks a line.
pub fn is_terminal_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[doc(hidden)]
pub use is_terminal_control as steers;

/// Whether a person would not see it, though a language model would read it.
pub fn is_hidden(c: char) -> bool {
    matches!(c, '\u{200b}' | '\u{2060}'..='\u{2064}' | '\u{feff}' | '\u{e0000}'..='\u{e01ef}')
}

/// Spells out what a terminal would act on, or hide.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_terminal_control(c) || is_hidden(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Hides the API keys, join codes and tokens in text that quotes what someone typed.
pub fn redact(text: &str) -> String {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.');
    let text = &without_webhook_secrets(text);
    let mut shown = String::with_capacity(text.len());
    for piece in text.split_inclusive(|c| !is_part(c)) {
        let word = piece.trim_end_matches(|c| !is_part(c));
        let start = word
            .find("pk_live_")
            .or(word.starts_with("eyJ").then_some(0))
            .or(word.find("join_").filter(|start| word.len() - start > 32));
        match start.filter(|start| word.len() - start > 16) {
            Some(start) => shown.extend([&word[..start], "(redacted)", &piece[word.len()..]]),
            None => shown.push_str(piece),
        }
    }
    shown
}

/// These are in base64, whose `+` and `/` end any other word.
fn without_webhook_secrets(text: &str) -> String {
    let is_base64 = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '=');
    let mut pieces = text.split("whsec_");
    let mut shown = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(is_base64);
        if piece.len() - rest.len() > 16 {
            shown.extend(["(redacted)", rest]);
        } else {
            shown.extend(["whsec_", piece]);
        }
    }
    shown
}

/// The lower-case hex SHA-256 of `text`.
pub fn sha256_hex(text: &str) -> String {
    hex::encode(Sha256::digest(text))
}

/// Compares two secrets in constant time.
pub fn same_secret(a: &str, b: &str) -> bool {
    subtle::ConstantTimeEq::ct_eq(a.as_bytes(), b.as_bytes()).into()
}

/// Whether `text` is 1 to `longest` of `a-z`, `0-9` and `-`, starting with a letter.
pub(crate) fn is_label(text: &str, longest: usize) -> bool {
    text.len() <= longest
        && text.starts_with(|first: char| first.is_ascii_lowercase())
        && text
            .bytes()
            .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_that_windows_saves_text_decodes() {
        for bytes in [
            &b"\xc3\xa9!"[..],
            b"\xef\xbb\xbf\xc3\xa9!",
            b"\xff\xfe\xe9\0!\0",
            b"\xfe\xff\0\xe9\0!",
        ] {
            assert_eq!(decode(bytes).as_deref(), Some("é!"));
        }
        for bytes in [&b"\xe9"[..], b"\xff\xfea", b"\xff\xfe\0\xd8"] {
            assert_eq!(decode(bytes), None);
        }
    }

    #[test]
    fn a_pasted_credential_is_cleaned() {
        for text in [
            "abc",
            "\u{feff} abc\r\n",
            "Bearer abc",
            " bearer  abc\u{200b}",
        ] {
            assert_eq!(credential(text), "abc");
        }
        assert_eq!(credential("Bearer  bearer abc"), "abc");
        assert_eq!(credential("bearer-of-news"), "bearer-of-news");
        assert_eq!(credential("éééé"), "éééé");
    }

    #[test]
    fn quotes_and_direction_marks_around_a_credential_are_dropped() {
        for text in [
            "\"abc\"",
            "'abc'",
            "“abc”",
            "`abc`",
            "\u{202d}abc\u{202c}",
            "\"Bearer <abc>\"\u{200e}",
        ] {
            assert_eq!(credential(text), "abc");
        }
        assert_eq!(credential("\"abc"), "\"abc");
    }

    #[test]
    fn every_scripts_digits_are_read_as_ascii() {
        for zero in ['０', '٠', '۰', '०', '০', '๐', '၀', '០', '௦'] {
            let digits: String = (zero..).take(10).collect();
            assert_eq!(as_typed(&digits), "0123456789", "{digits}");
        }
        assert_eq!(as_typed("ＡＢ\u{200f}c\u{ad}d"), "ABcd");
        assert_eq!(as_typed("é1²"), "é1²");
    }

    #[test]
    fn nothing_printable_steers_a_terminal() {
        assert_eq!(
            printable("é\x1b[2J\n\u{202e}\u{9b}"),
            r"é\u{1b}[2J\n\u{202e}\u{9b}"
        );
    }

    #[test]
    fn keys_and_tokens_are_redacted() {
        let text = "'pk_live_my-forum_0123456789abcdef' or é/eyJhbGciOi.eyJzdWIiOiJ4.c2ln, as pk_live_<id>";
        assert_eq!(
            redact(text),
            "'(redacted)' or é/(redacted), as pk_live_<id>"
        );
        let text = "join_code_invalid: join_acme_0123456789abcdefghijklmnopqrstuv";
        assert_eq!(redact(text), "join_code_invalid: (redacted)");
        let text = "whsec_<key>: whsec_C2FVsBQIhrscChlQ+IMV/b5sSYspob7oDw== is wrong";
        assert_eq!(redact(text), "whsec_<key>: (redacted) is wrong");
    }

    #[test]
    fn secrets_match_only_in_full() {
        assert_eq!(
            ["abc", "abd", "ab", ""].map(|other| same_secret("abc", other)),
            [true, false, false, false]
        );
    }
}
