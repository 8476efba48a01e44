//! `moltid admin appeals`

use std::ops::ControlFlow;

use moltid_functions::service::Service;
use moltid_functions::service::operator::appeals::{self, Case, RatingTexts};
use moltid_shared::ids::{PassportId, PlatformId};

use super::reason::ReasonFlag;
use crate::commands::prelude::*;
use crate::terminal::output::quoted;
use crate::terminal::streaming::List;

#[derive(clap::Args)]
#[group(id = "appeals")]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// Also list those that their platforms have had for under 7 days, and those against flags that do not count
    #[arg(long)]
    all: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Let a flag stand, and close its appeal. To grant one, use `passport clear-flags --platform`
    Dismiss {
        passport_id: PassportId,
        /// Who flagged
        platform_id: PlatformId,
        #[command(flatten)]
        why: ReasonFlag,
    },
}

pub async fn run(args: Args, service: &Service, as_json: bool) -> Result<Output> {
    if let Some(Command::Dismiss {
        passport_id,
        platform_id,
        why,
    }) = args.command
    {
        let changed = appeals::dismiss(service, &passport_id, &platform_id, &why.reason).await?;
        let tense = if changed { "is now" } else { "was already" };
        let line = format!("The appeal {tense} dismissed, and the flag from {platform_id} stands.");
        return Output::new(
            &json!({ "passport_id": passport_id, "platform_id": platform_id, "changed": changed }),
            [line],
        );
    }
    let mut list = List::new(as_json, describe_all).with_untrusted_text_warning();
    let show = |case: Case| {
        if case.queued || args.all {
            list.push(case)
        } else {
            ControlFlow::Continue(())
        }
    };
    appeals::each_case(service, show).await?;
    list.finish()
}

fn describe_all(cases: &[Case], _: bool) -> Vec<String> {
    if cases.is_empty() {
        return vec!["No appeal waits.".into()];
    }
    let mut lines = Vec::new();
    for case in cases {
        let weight = match (case.counted, case.new_flagger) {
            (false, _) => ", whose flag does not count",
            (true, true) => ", which was under 7 days old when it flagged",
            (true, false) => "",
        };
        lines.push(String::new());
        lines.push(format!(
            "{} against {}{weight}",
            case.passport_id, case.platform_id
        ));
        lines.extend(describe_words(&case.texts));
    }
    lines
}

/// Indented, to go under a line that names the flag.
pub fn describe_words(words: &RatingTexts) -> Vec<String> {
    let said =
        |label: &str, text: Option<&str>| text.map(|text| format!("  {label:15} {}", quoted(text)));
    let mut lines = Vec::from_iter(
        words
            .flagged_at
            .map(|at| format!("  {:15} {}", "Flagged at", at.0)),
    );
    lines.extend(said(
        "Public reason",
        words.public_reason.as_ref().map(|text| text.as_str()),
    ));
    lines.extend(said(
        "Private reason",
        words.reason.as_ref().map(|text| text.as_str()),
    ));
    if let Some(appeal) = &words.appeal {
        lines.push(format!(
            "  {:15} {}, {}",
            "Appealed at",
            appeal.appealed_at.0,
            appeal.status.as_str()
        ));
        lines.extend(said(
            "Appeal",
            appeal.text.as_ref().map(|text| text.as_str()),
        ));
        lines.extend(said(
            "Answer",
            appeal.answer.as_ref().map(|text| text.as_str()),
        ));
    }
    lines
}
