//! Draws admissions and denials by hour or by day. It uses no colour, so it reads the same in a pipe.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use moltid_client::wire::activity::{ActivityHour, ActivityRequest};
use moltid_shared::time::{DAY, HOUR, Timestamp};

use crate::terminal::output::table;

/// With the figures before it, a row fits 80 columns.
const BAR_WIDTH: u64 = 36;
const ALLOWED_MARK: &str = "█";
const DENIED_MARK: &str = "░";
/// For the tiers, the busiest first. Any further tiers share the last.
const TIER_MARKS: [&str; 9] = [ALLOWED_MARK, "▓", "▒", "#", "=", "+", "*", ":", "."];
const NO_TIER: &str = "(no tier)";
const CODES_SHOWN: usize = 5;

/// How far back to look, and what a row stands for.
#[derive(Clone, Copy, clap::Args)]
pub struct Period {
    /// Show this many hours, a row for each, up to 720
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = clap::value_parser!(u32).range(1..=i64::from(ActivityRequest::MOST_HOURS)))]
    hours: u32,
    /// Show this many UTC days instead, a row for each, up to 30
    #[arg(long, value_name = "N", conflicts_with = "hours", value_parser = clap::value_parser!(u32).range(1..=i64::from(ActivityRequest::MOST_HOURS / 24)))]
    days: Option<u32>,
}

impl Period {
    /// Enough hours to cover it at any time of day.
    pub fn most_hours(self) -> u32 {
        self.days.map_or(self.hours, |days| days * 24)
    }

    /// How many hours it has at `now`. Days start at midnight, so today is short.
    pub fn hours_at(self, now: Timestamp) -> u32 {
        let hour_of_day = (now.seconds() % DAY.as_secs() / HOUR.as_secs()) as u32;
        self.days
            .map_or(self.hours, |days| (days - 1) * 24 + hour_of_day + 1)
    }

    fn unit(self) -> &'static str {
        if self.days.is_some() { "day" } else { "hour" }
    }

    fn in_words(self) -> String {
        match self.days.unwrap_or(self.hours) {
            1 => format!("this {}", self.unit()),
            count => format!("the last {count} {}s", self.unit()),
        }
    }

    /// Names the row that an hour belongs to, as `2027-01-15` or `2027-01-15 08:00`.
    fn label(self, hour: &ActivityHour) -> String {
        let time = hour.start.0.to_string().replace('T', " ");
        match self.days {
            Some(_) => format!("{time:.10}"),
            None => format!("{time:.16}"),
        }
    }
}

#[derive(Default)]
struct Counts {
    allowed: u64,
    denied: u64,
    new_visitors: u64,
    unrecorded: u64,
    /// All of `allowed`, by tier or under `NO_TIER`.
    tiers: BTreeMap<String, u64>,
}

impl Counts {
    fn add(&mut self, hour: &ActivityHour) {
        self.allowed += hour.allowed;
        self.denied += hour.denied.values().sum::<u64>();
        self.new_visitors += hour.new_visitors;
        self.unrecorded += hour.unrecorded.unwrap_or(0);
        let with_no_tier = hour.allowed.saturating_sub(hour.tiers.values().sum());
        let tiers = hour
            .tiers
            .iter()
            .map(|(tier, count)| (tier.as_str(), *count));
        for (tier, count) in tiers.chain([(NO_TIER, with_no_tier)]) {
            if count > 0 {
                *self.tiers.entry(tier.to_owned()).or_default() += count;
            }
        }
    }

    fn has_tiers(&self) -> bool {
        self.tiers.keys().any(|tier| tier != NO_TIER)
    }

    /// Each tier with its mark, the busiest first.
    fn marked_tiers(&self) -> Vec<(&str, &'static str)> {
        let mut tiers = Vec::from_iter(self.tiers.keys().map(String::as_str));
        tiers.sort_by_key(|tier| Reverse(self.tiers[*tier]));
        let [.., last_mark] = TIER_MARKS;
        let marks = TIER_MARKS.into_iter().chain(std::iter::repeat(last_mark));
        tiers.into_iter().zip(marks).collect()
    }

    fn calls(&self) -> u64 {
        self.allowed + self.denied
    }
}

/// The chart, and under it the totals, the tiers and the commonest denial codes.
pub fn draw(hours: &[ActivityHour], period: Period) -> Vec<String> {
    let mut total = Counts::default();
    let mut rows: BTreeMap<String, Counts> = BTreeMap::new();
    for hour in hours {
        total.add(hour);
        rows.entry(period.label(hour)).or_default().add(hour);
    }
    if total.calls() == 0 {
        return vec![format!(
            "No calls in {}. A call can take a few minutes to show.",
            period.in_words()
        )];
    }
    let mut lines = chart(&rows, &total, period);
    lines.push(String::new());
    lines.extend(totals(&total, period));
    if total.has_tiers() {
        lines.push(String::new());
        lines.extend(tier_shares(&total));
    }
    if total.denied > 0 {
        lines.push(String::new());
        lines.extend(denial_codes(hours, total.denied));
    }
    lines
}

fn chart(rows: &BTreeMap<String, Counts>, total: &Counts, period: Period) -> Vec<String> {
    let most_calls = rows.values().map(Counts::calls).max().unwrap_or(0);
    // Rounded up, so that a single denial shows.
    let width = |count: u64| (count * BAR_WIDTH).div_ceil(most_calls.max(1)) as usize;
    let tiers = total.marked_tiers();
    let bar = |counts: &Counts| {
        let mut bar = String::new();
        // Widths come from a running total, so that rounding adds at most one mark for all the tiers.
        let mut drawn = 0;
        for (tier, mark) in &tiers {
            let count = counts.tiers.get(*tier).unwrap_or(&0);
            bar += &mark.repeat(width(drawn + count) - width(drawn));
            drawn += count;
        }
        bar + &DENIED_MARK.repeat(width(counts.denied))
    };
    let row = |(label, counts): (&String, &Counts)| {
        [
            label.clone(),
            format!("{:>7}", counts.allowed),
            format!("{:>6}", counts.denied),
            format!("{:>5}", counts.new_visitors),
            bar(counts),
        ]
    };
    let time = format!("{} (UTC)", period.unit());
    let allowed_marks: String = if total.has_tiers() {
        tiers.iter().map(|(_, mark)| *mark).collect()
    } else {
        ALLOWED_MARK.into()
    };
    let legend = format!("{allowed_marks} allowed  {DENIED_MARK} denied");
    table(
        [&time, "allowed", "denied", "  new", &legend],
        rows.iter().map(row),
    )
}

fn totals(total: &Counts, period: Period) -> Vec<String> {
    let mut lines = vec![format!(
        "In {}: {} allowed, {} denied ({}). New visitors: {}.",
        period.in_words(),
        total.allowed,
        total.denied,
        percent(total.denied, total.calls()),
        total.new_visitors
    )];
    if total.unrecorded > 0 {
        lines.push(format!(
            "{} more came past an hour's limit on new visitors, and are not listed.",
            total.unrecorded
        ));
    }
    lines
}

fn tier_shares(total: &Counts) -> Vec<String> {
    let row = |(tier, mark): (&str, &str)| {
        let count = total.tiers[tier];
        [
            format!("{mark} {tier}"),
            format!("{count:>7}"),
            format!("{:>5}", percent(count, total.allowed)),
        ]
    };
    table(
        ["tier", "allowed", "share"],
        total.marked_tiers().into_iter().map(row),
    )
}

fn denial_codes(hours: &[ActivityHour], denied: u64) -> Vec<String> {
    let mut by_code: BTreeMap<&str, u64> = BTreeMap::new();
    for (code, count) in hours.iter().flat_map(|hour| &hour.denied) {
        *by_code.entry(code).or_default() += count;
    }
    let mut codes = Vec::from_iter(by_code);
    codes.sort_by_key(|&(_, count)| Reverse(count));
    if codes.len() > CODES_SHOWN + 1 {
        let others = codes.drain(CODES_SHOWN..).map(|(_, count)| count).sum();
        codes.push(("(others)", others));
    }
    let row = |(code, count): (&str, u64)| {
        [
            code.to_owned(),
            format!("{count:>6}"),
            format!("{:>5}", percent(count, denied)),
        ]
    };
    table(
        ["denial code", "denied", "share"],
        codes.into_iter().map(row),
    )
}

fn percent(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole as f64 {
        share if part > 0 && share < 1.0 => "<1%".to_owned(),
        share if part < whole && share > 99.0 => ">99%".to_owned(),
        share => format!("{share:.0}%"),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn hours_add_up_by_utc_day_and_a_single_denial_shows() {
        let hours: Vec<ActivityHour> = serde_json::from_value(json!([
            { "start": "2027-01-14T23:00:00Z", "allowed": 500, "denied": { "too_young": 1 }, "new_visitors": 2 },
            { "start": "2027-01-15T00:00:00Z", "allowed": 400, "denied": { "too_young": 99 }, "new_visitors": 3 },
            { "start": "2027-01-15T01:00:00Z", "allowed": 100, "denied": { "trust_too_low": 401 }, "new_visitors": 4, "unrecorded": 8 },
        ]))
        .unwrap();
        let period = Period {
            hours: 24,
            days: Some(2),
        };
        assert_eq!(period.hours_at(hours[2].start.0), 26);
        assert_eq!(
            draw(&hours, period),
            [
                "DAY (UTC)   ALLOWED  DENIED    NEW  █ ALLOWED  ░ DENIED",
                "2027-01-14      500       1      2  ██████████████████░",
                "2027-01-15      500     500      7  ██████████████████░░░░░░░░░░░░░░░░░░",
                "",
                "In the last 2 days: 1000 allowed, 501 denied (33%). New visitors: 9.",
                "8 more came past an hour's limit on new visitors, and are not listed.",
                "",
                "DENIAL CODE    DENIED  SHARE",
                "trust_too_low     401    80%",
                "too_young         100    20%",
            ]
        );
    }

    #[test]
    fn admissions_split_by_tier_and_the_rest_have_none() {
        let hours: Vec<ActivityHour> = serde_json::from_value(json!([
            { "start": "2027-01-15T07:00:00Z", "allowed": 3, "denied": {}, "new_visitors": 0 },
            { "start": "2027-01-15T08:00:00Z", "allowed": 36, "denied": {}, "new_visitors": 0, "tiers": { "member": 6, "newcomer": 29 } },
        ]))
        .unwrap();
        let period = Period {
            hours: 2,
            days: None,
        };
        assert_eq!(
            draw(&hours, period),
            [
                "HOUR (UTC)        ALLOWED  DENIED    NEW  █▓▒ ALLOWED  ░ DENIED",
                "2027-01-15 07:00        3       0      0  ▒▒▒",
                "2027-01-15 08:00       36       0      0  █████████████████████████████▓▓▓▓▓▓▒",
                "",
                "In the last 2 hours: 39 allowed, 0 denied (0%). New visitors: 0.",
                "",
                "TIER         ALLOWED  SHARE",
                "█ newcomer        29    74%",
                "▓ member           6    15%",
                "▒ (no tier)        4    10%",
            ]
        );
    }
}
