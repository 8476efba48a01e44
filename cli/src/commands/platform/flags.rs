//! `moltid platform flags`, `appeals` and `answer-appeal`

use moltid_client::wire::flags::{AnswerAppealRequest, Flag, FlagsRequest, OpenAppeal};
use moltid_client::wire::paging::{PassportPage, PlatformPage};
use moltid_client::wire::{PublicReason, Reason};

use crate::commands::prelude::*;
use crate::terminal::output::quoted;
use crate::terminal::paging;
use crate::terminal::streaming::List;

#[derive(clap::Args)]
pub struct Answer {
    passport_id: PassportId,
    verdict: Verdict,
    /// Why, for the agent and the operator: at most 1,000 characters
    #[arg(long, value_name = "TEXT")]
    answer: Option<Reason>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Verdict {
    /// Make the rating 0
    Lift,
    /// Keep the flag. The appeal goes to the operator
    Uphold,
}

pub async fn list(
    client: &Client,
    key: &ApiKey,
    passport: &PassportId,
    as_json: bool,
) -> Result<Output> {
    let fetch = async |cursor| {
        let page = PlatformPage::after(cursor);
        let request = FlagsRequest::builder()
            .passport_id(passport.clone())
            .page(page)
            .build();
        let page = client
            .call_with_key::<operations::Flags>(key, &request)
            .await?;
        Ok((page.flags, page.next_cursor))
    };
    let row = |flag: &Flag| {
        [
            flag.platform_id.to_string(),
            flag.flagged_at.0.to_string(),
            reason_cell(flag.public_reason.as_ref()),
        ]
    };
    paging::print_all(
        List::table(as_json, ["platform", "flagged", "reason"], row).with_untrusted_text_warning(),
        fetch,
    )
    .await
}

pub async fn appeals(client: &Client, key: &ApiKey, as_json: bool) -> Result<Output> {
    let fetch = async |cursor| {
        let request = PassportPage::after(cursor);
        let page = client
            .call_with_key::<operations::Appeals>(key, &request)
            .await?;
        Ok((page.appeals, page.next_cursor))
    };
    let row = |appeal: &OpenAppeal| {
        [
            appeal.passport_id.to_string(),
            appeal.appealed_at.0.to_string(),
            reason_cell(appeal.public_reason.as_ref()),
            quoted(&appeal.text),
        ]
    };
    paging::print_all(
        List::table(
            as_json,
            ["passport", "appealed", "your public reason", "text"],
            row,
        )
        .with_untrusted_text_warning(),
        fetch,
    )
    .await
}

pub async fn answer(client: &Client, key: &ApiKey, args: Answer) -> Result<Output> {
    let line = match args.verdict {
        Verdict::Lift => "The flag is lifted: your rating is now 0.",
        Verdict::Uphold => "The flag stands, and the appeal goes to the operator.",
    };
    let request = AnswerAppealRequest::builder()
        .passport_id(args.passport_id)
        .uphold(args.verdict == Verdict::Uphold)
        .maybe_answer(args.answer);
    let answered = client
        .call_with_key::<operations::AnswerAppeal>(key, &request.build())
        .await?;
    Output::new(&answered, [line])
}

pub fn reason_cell(reason: Option<&PublicReason>) -> String {
    reason.map_or_else(String::new, |reason| quoted(reason.as_str()))
}
