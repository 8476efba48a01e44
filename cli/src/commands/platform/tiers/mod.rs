//! A platform's tiers. They stay JSON here, so that fields which this build does not know survive.

pub mod file;
pub mod limit;

use moltid_client::wire::tiers::RateLimit;
use serde::Deserialize;
use serde_json::Value;

use super::raw_settings::Object;
use crate::terminal::output::table;

/// The fields that have a column of their own.
const COLUMNS: [&str; 5] = ["name", "when", "limit", "shared_limit", "counts"];

pub fn name(tier: &Object) -> &str {
    tier.get("name").and_then(Value::as_str).unwrap_or_default()
}

/// Such as `member, newcomer`, or `none`.
pub fn names(tiers: &[Object]) -> String {
    if tiers.is_empty() {
        return "none".to_owned();
    }
    Vec::from_iter(tiers.iter().map(name)).join(", ")
}

/// A row for each tier, in the order in which they are tried.
pub fn describe(tiers: &[Object]) -> Vec<String> {
    let heading = ["tier", "when", "limit", "shared limit", "counts", "also"];
    let mut lines = table(heading, tiers.iter().map(row));
    if tiers.last().and_then(conditions).is_some() {
        lines.push("An agent that fits no tier is denied.".to_owned());
    }
    lines
}

fn row(tier: &Object) -> [String; 6] {
    let cell = |field: &str| tier.get(field).map_or("-".to_owned(), describe_value);
    let has_limit = tier.keys().any(|field| limit::is_field(field));
    let counts = match tier.get("counts") {
        None if has_limit => "all".to_owned(),
        _ => cell("counts"),
    };
    let others = tier
        .iter()
        .filter(|(field, _)| !COLUMNS.contains(&field.as_str()));
    [
        name(tier).to_owned(),
        conditions(tier).map_or("(anyone)".to_owned(), describe_fields),
        cell("limit"),
        cell("shared_limit"),
        counts,
        describe_fields(others),
    ]
}

fn conditions(tier: &Object) -> Option<&Object> {
    let when = tier.get("when")?.as_object()?;
    (!when.is_empty()).then_some(when)
}

/// Such as `min_age_days=7, rated_by_us`.
fn describe_fields<'a>(fields: impl IntoIterator<Item = (&'a String, &'a Value)>) -> String {
    let describe_field = |(field, value): (&String, &Value)| match value {
        Value::Bool(true) => field.clone(),
        _ => format!("{field}={}", describe_value(value)),
    };
    Vec::from_iter(fields.into_iter().map(describe_field)).join(", ")
}

fn describe_value(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => Vec::from_iter(items.iter().map(describe_value)).join(","),
        _ => RateLimit::deserialize(value).map_or_else(|_| value.to_string(), limit::show),
    }
}
