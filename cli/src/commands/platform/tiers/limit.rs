//! A rate limit as people type and read it, such as `5/hour`.

use anyhow::{Context, Result, ensure};
use moltid_client::wire::tiers::RateLimit;
use moltid_shared::text::as_typed;

const MOST_CALLS: u32 = 1_000_000;
const SPELLING: &str = "it must be like 5/hour, 100/10min or 1,000 per day";

const NOUNS: [&str; 6] = ["call", "calls", "request", "requests", "req", "reqs"];
const SEPARATORS: [&str; 7] = ["/", "per", "a", "an", "each", "every", "in"];

/// Each unit's seconds, name and abbreviations, the longest unit first.
const UNITS: [(u32, &str, &[&str]); 4] = [
    (86_400, "day", &["d"]),
    (3_600, "hour", &["h", "hr", "hrs"]),
    (60, "minute", &["m", "min", "mins"]),
    (1, "second", &["s", "sec", "secs"]),
];
const LONGEST_WINDOW: u32 = UNITS[0].0;

/// Whether a tier's field of this name holds a limit. A newer service may have more of them.
pub fn is_field(name: &str) -> bool {
    name == "limit" || name.ends_with("_limit")
}

pub fn parse(text: &str) -> Result<RateLimit> {
    let text = as_typed(text).to_ascii_lowercase().replace('/', " / ");
    let words: Vec<_> = text.split_whitespace().collect();
    let separator = words.iter().position(|word| SEPARATORS.contains(word));
    let separator = separator.context(SPELLING)?;
    let calls = match &words[..separator] {
        [number @ .., noun] if NOUNS.contains(noun) => number,
        number => number,
    };
    let calls = whole_number(&calls.join(" ")).context(SPELLING)?;
    let seconds = window_seconds(&words[separator + 1..].join(" "))?;
    ensure!(
        (1..=MOST_CALLS).contains(&calls),
        "it must allow from 1 to {} calls",
        with_commas(MOST_CALLS)
    );
    Ok(RateLimit::builder().calls(calls).seconds(seconds).build())
}

/// Reads `hour` or `10 min`.
fn window_seconds(text: &str) -> Result<u32> {
    let unit_starts = text.find(char::is_alphabetic).context(SPELLING)?;
    let (count, unit) = text.split_at(unit_starts);
    let count = match count.trim_end() {
        "" => 1,
        count => whole_number(count).context(SPELLING)?,
    };
    let singular = unit.strip_suffix('s').unwrap_or(unit);
    let (unit_seconds, ..) = UNITS
        .iter()
        .find(|(_, name, abbreviations)| singular == *name || abbreviations.contains(&unit))
        .context("its window must be in seconds, minutes, hours or one day, as in 100/10min")?;
    let seconds = count.saturating_mul(*unit_seconds);
    ensure!(
        (1..=LONGEST_WINDOW).contains(&seconds),
        "its window must be from 1 second to 1 day"
    );
    Ok(seconds)
}

/// Commas or spaces may set off thousands. A point may not, since `1.000` could be one or a thousand.
fn whole_number(text: &str) -> Option<u32> {
    let groups: Vec<_> = text.split([',', ' ']).collect();
    let (first, rest) = groups.split_first()?;
    let is_grouped = (1..=3).contains(&first.len()) && rest.iter().all(|group| group.len() == 3);
    let digits = groups.concat();
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    // One that overflows is out of range, which is the more useful error.
    (is_number && (rest.is_empty() || is_grouped)).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// Such as `5 per hour` or `100 per 10 minutes`.
pub fn show(limit: RateLimit) -> String {
    let [.., second] = UNITS;
    let (unit_seconds, unit, _) = UNITS
        .into_iter()
        .find(|(seconds, ..)| limit.seconds.is_multiple_of(*seconds))
        .unwrap_or(second);
    let calls = with_commas(limit.calls);
    match limit.seconds / unit_seconds {
        1 => format!("{calls} per {unit}"),
        count => format!("{calls} per {} {unit}s", with_commas(count)),
    }
}

fn with_commas(number: u32) -> String {
    match number {
        ..1_000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1_000), number % 1_000),
    }
}

/// The dashboard passes the same cases.
#[test]
fn limits_are_read_and_shown_as_the_vectors_say() {
    use serde::Deserialize;

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/vectors/limits.json");
    let vectors: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let cases = |list: &str| vectors[list].as_array().unwrap();
    for case in cases("accepted").iter().chain(cases("shown")) {
        let limit = parse(case["text"].as_str().unwrap());
        assert_eq!(
            limit.ok(),
            Some(RateLimit::deserialize(case).unwrap()),
            "{case}"
        );
    }
    for text in cases("refused") {
        assert!(parse(text.as_str().unwrap()).is_err(), "{text}");
    }
    for case in cases("shown") {
        assert_eq!(show(RateLimit::deserialize(case).unwrap()), case["text"]);
    }
}
