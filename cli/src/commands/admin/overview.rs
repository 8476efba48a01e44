//! `moltid admin overview`

use anyhow::Result;
use moltid_functions::service::Service;
use moltid_functions::service::operator::overview::{self, Overview, Rater};

use super::platform;
use crate::terminal::output::{Output, table};

pub async fn run(service: &Service, days: u32) -> Result<Output> {
    let overview = overview::overview(service, days).await?;
    Output::new(&overview, describe(&overview))
}

fn describe(overview: &Overview) -> Vec<String> {
    let Overview {
        platforms,
        appeals,
        days,
        ..
    } = overview;
    let oldest = appeals
        .oldest_queued_at
        .map(|at| format!(", the oldest from {}", at.0))
        .unwrap_or_default();
    let mut lines = vec![
        format!(
            "Platforms: {} active, {} pending, {} suspended.",
            platforms.active, platforms.pending, platforms.suspended
        ),
        format!(
            "Appeals: {} in your queue{oldest}; {} still with their platforms.",
            appeals.queued, appeals.with_platforms
        ),
    ];
    if !overview.waiting.is_empty() {
        lines.extend([String::new(), "Waiting for approval, longest first:".into()]);
        lines.extend(table(
            platform::HEADING,
            overview.waiting.iter().map(platform::row),
        ));
    }
    for (what, raters) in [
        ("flags", &overview.most_flags),
        ("+1s", &overview.most_positive_ratings),
    ] {
        lines.push(String::new());
        if raters.is_empty() {
            lines.push(format!("No {what} in the last {days} days."));
            continue;
        }
        lines.push(format!("Most {what} in the last {days} days:"));
        let row = |rater: &Rater| {
            [
                rater.platform_id.to_string(),
                rater.status.to_owned(),
                rater.count.to_string(),
            ]
        };
        lines.extend(table(["id", "status", "count"], raters.iter().map(row)));
    }
    lines
}
