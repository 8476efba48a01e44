//! `moltid platform configure --preview`: says whom new settings would affect, and stores nothing.

use moltid_client::api::{Operation, Route, callers};
use moltid_client::wire::tiers::preview::{Preview, PreviewChange, PreviewResult};
use serde_json::Value;

use crate::commands::platform::raw_settings::Object;
use crate::commands::prelude::*;
use crate::terminal::output::{progress, table};
use crate::terminal::paging::{self, PAGE_SIZE};

/// Its request is JSON, so that fields which this build does not know are tried too.
struct RawPreview;

impl Operation for RawPreview {
    const ROUTE: Route = Route::Preview;
    type Caller = callers::Platform;
    type Request = Value;
    type Answer = Preview;
}

/// `settings` has a `policy`, `tiers`, or both.
pub async fn run(client: &Client, key: &ApiKey, settings: Object) -> Result<Output> {
    let mut request = Value::from(settings);
    request["limit"] = PAGE_SIZE.into();
    let mut checked = 0;
    let mut changes = Vec::new();
    let mut cursor = None;
    loop {
        let page = client.call_with_key::<RawPreview>(key, &request).await?;
        checked += u64::from(page.checked);
        changes.extend(page.changes);
        if page.next_cursor.is_none() {
            break;
        }
        paging::check_moves_on(&cursor, &page.next_cursor)?;
        cursor = page.next_cursor;
        request["cursor"] = json!(cursor);
        progress(&format!("Checked {checked} visitors"));
    }
    progress("");
    let lines = describe(checked, &changes);
    Output::new(&json!({ "checked": checked, "changes": changes }), lines)
}

/// The lists can be long, so what matters most comes last, where a terminal still shows it.
fn describe(checked: u64, changes: &[PreviewChange]) -> Vec<String> {
    let going = |from_allowed: bool, to_allowed: bool| {
        Vec::from_iter(changes.iter().filter(|change| {
            change.before.allowed == from_allowed && change.after.allowed == to_allowed
        }))
    };
    let shut_out = going(true, false);
    let others = [
        ("would be denied for another reason", going(false, false)),
        ("would change tier", going(true, true)),
        ("would be let in", going(false, true)),
    ];
    let mut lines = Vec::new();
    let mut summary = vec![headline(shut_out.len(), checked)];
    for (outcome, visitors) in others.iter().filter(|(_, visitors)| !visitors.is_empty()) {
        lines.extend(list(outcome, visitors));
        summary.push(format!("{} {outcome}.", visitors.len()));
    }
    if !shut_out.is_empty() {
        lines.extend(list("would be shut out", &shut_out));
    }
    lines.extend(summary);
    lines.push(
        "Rate limits were not tried. Nothing was stored: run this without --preview to store it."
            .into(),
    );
    lines
}

fn headline(shut_out: usize, checked: u64) -> String {
    match (shut_out, checked) {
        (_, 0) => {
            "There are no visitors to try this on. A visit can take a few minutes to show.".into()
        }
        (0, 1) => "Your one visitor would not be shut out.".into(),
        (_, 1) => "Your one visitor would be shut out.".into(),
        (0, _) => format!("None of your last {checked} visitors would be shut out."),
        _ => format!("{shut_out} of your last {checked} visitors would be shut out."),
    }
}

fn list(outcome: &str, visitors: &[&PreviewChange]) -> Vec<String> {
    let row = |change: &&PreviewChange| {
        [
            change.passport_id.to_string(),
            describe_result(&change.before),
            describe_result(&change.after),
        ]
    };
    let mut lines = table([outcome, "now", "after"], visitors.iter().map(row));
    lines.push(String::new());
    lines
}

/// The denial code, the tier, or `allowed`.
fn describe_result(result: &PreviewResult) -> String {
    match (&result.denial_code, &result.tier) {
        (Some(code), _) => code.as_str().to_owned(),
        (None, Some(tier)) => format!("tier {tier}"),
        (None, None) => "allowed".to_owned(),
    }
}
