//! `moltid admin stats`

use anyhow::Result;
use moltid_functions::service::Service;
use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::stats::{self, PlatformCalls};

use crate::terminal::output::{Output, table};
use crate::terminal::traffic::{self, Period};

pub async fn run(service: &Service, period: Period, job: JobOptions<'_>) -> Result<Output> {
    let stats = stats::stats(service, period.hours_at(service.now()), job).await?;
    // A tier's name means something else on each platform, so the chart does not add them up.
    let mut hours = stats.hours.clone();
    hours.iter_mut().for_each(|hour| hour.tiers.clear());
    let mut lines = traffic::draw(&hours, period);
    if !stats.busiest.is_empty() {
        lines.push(String::new());
        let heading = ["busiest platforms", "allowed", "denied", "  new"];
        lines.extend(table(heading, stats.busiest.iter().map(row)));
    }
    Output::new(&stats, lines)
}

fn row(calls: &PlatformCalls) -> [String; 4] {
    [
        calls.platform_id.to_string(),
        format!("{:>7}", calls.allowed),
        format!("{:>6}", calls.denied),
        format!("{:>5}", calls.new_visitors),
    ]
}
