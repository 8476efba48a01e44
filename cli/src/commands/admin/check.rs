//! `moltid admin check`

use anyhow::Result;
use moltid_functions::service::Service;
use moltid_functions::service::operator::check::recount;
use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::passport_check::Difference;
use moltid_shared::wire::Reason;

use crate::terminal::output::{Output, progress};
use crate::terminal::streaming::List;

pub async fn run(
    repair: Option<&Reason>,
    service: &Service,
    pace: JobOptions<'_>,
    as_json: bool,
) -> Result<Output> {
    let repaired = if repair.is_some() { " (repaired)" } else { "" };
    let describe = move |differences: &[Difference], _| {
        progress("");
        let line = |found: &Difference| format!("{}: {}{repaired}", found.passport_id, found.what);
        differences.iter().map(line).collect()
    };
    let mut list = List::new(as_json, describe).in_field("differences");
    let mut count = 0;
    let keep = |difference| {
        count += 1;
        // A repair goes on when nothing reads the output.
        let _ = list.push(difference);
    };
    let totals = recount(service, repair, pace, keep).await?;
    count += totals.platform_differences.len();
    let is_consistent = count == 0 || repair.is_some();
    let printed = list.finish_with_fields(&totals)?;
    if as_json {
        return Ok(printed.succeeds_if(is_consistent));
    }
    let of_platforms = totals.platform_differences.iter();
    let mut lines: Vec<_> = of_platforms
        .map(|found| format!("{}: {}{repaired}", found.platform_id, found.what))
        .collect();
    let advice = if is_consistent {
        ""
    } else {
        " Fix them with --repair --reason TEXT."
    };
    lines.push(format!(
        "{} passports checked, {count} differences.{advice}",
        totals.passports
    ));
    Ok(Output::new(&totals, lines)?.succeeds_if(is_consistent))
}
