//! `moltid admin overview`

use anyhow::Result;
use moltid_functions::service::Service;
use moltid_functions::service::operator::abuse::trends::TrendingPassport;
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
    for (title, gained, passports) in [
        (
            "Most flagged",
            "flagged by",
            &overview.passports.most_flagged,
        ),
        (
            "Fastest-rising",
            "+1 from",
            &overview.passports.fastest_rising,
        ),
    ] {
        if !passports.is_empty() {
            lines.push(String::new());
            lines.push(format!("{title} passports in the last {days} days:"));
            let heading = ["passport", gained, "brand new", "score", "flags"];
            lines.extend(table(heading, passports.iter().map(passport_row)));
        }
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

fn passport_row(passport: &TrendingPassport) -> [String; 5] {
    [
        passport.passport_id.to_string(),
        passport.gain.platforms.to_string(),
        passport.gain.new_platforms.to_string(),
        passport.trust_score.to_string(),
        passport.abuse_flags.to_string(),
    ]
}
