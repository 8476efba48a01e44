//! `moltid agent flags` and `appeal`

use moltid_client::wire::AppealText;
use moltid_client::wire::flags::{AppealRequest, AppealStatus, OwnFlag, OwnFlags, OwnFlagsRequest};
use moltid_client::wire::paging::PlatformPage;
use moltid_client::{Error, PlatformId, TokenSource};

use crate::commands::prelude::*;
use crate::terminal::output::{UNTRUSTED_TEXT_WARNING, quoted};
use crate::terminal::paging;
use crate::terminal::streaming::List;

pub async fn page(tokens: &TokenSource, cursor: Option<PlatformId>) -> Result<OwnFlags, Error> {
    let page = PlatformPage::after(cursor);
    let fetch = async |token| {
        let request = OwnFlagsRequest::builder()
            .passport_token(token)
            .page(page.clone())
            .build();
        tokens.client().call::<operations::OwnFlags>(&request).await
    };
    tokens.call(fetch).await
}

pub async fn list(tokens: &TokenSource, as_json: bool) -> Result<Output> {
    let fetch = async |cursor| {
        let page = page(tokens, cursor).await?;
        Ok((page.flags, page.next_cursor))
    };
    paging::print_all(List::new(as_json, describe_all), fetch).await
}

pub async fn appeal(
    tokens: &TokenSource,
    platform: &PlatformId,
    text: &AppealText,
) -> Result<Output> {
    let send = async |token| {
        let request = AppealRequest::builder()
            .passport_token(token)
            .platform_id(platform.clone())
            .text(text.clone());
        tokens
            .client()
            .call::<operations::Appeal>(&request.build())
            .await
    };
    let appealed = tokens.call(send).await?;
    let line = match appealed.status {
        AppealStatus::Open => format!(
            "The appeal waits for {platform}. After 7 days with no answer, the operator sees it too."
        ),
        _ => format!(
            "{platform} has upheld its flag, so the appeal waits for the operator, with this text."
        ),
    };
    Output::new(
        &appealed,
        [
            line,
            "`moltid agent flags` shows what becomes of it.".to_owned(),
        ],
    )
}

/// Each flag, with its next step.
pub fn describe_all(flags: &[OwnFlag], is_first: bool) -> Vec<String> {
    if flags.is_empty() {
        return vec!["No platform has flagged this passport.".into()];
    }
    let warning = is_first.then(|| UNTRUSTED_TEXT_WARNING.to_owned());
    warning
        .into_iter()
        .chain(flags.iter().flat_map(describe))
        .collect()
}

fn describe(own: &OwnFlag) -> Vec<String> {
    let platform = &own.flag.platform_id;
    let weight = if own.counted {
        ""
    } else {
        ". It does not count for now"
    };
    let mut lines = vec![format!(
        "Flagged by {platform} at {}{weight}.",
        own.flag.flagged_at.0
    )];
    lines.extend(
        own.flag
            .public_reason
            .iter()
            .map(|reason| format!("  Reason: {}", quoted(reason.as_str()))),
    );
    let answer = own
        .appeal
        .as_ref()
        .and_then(|appeal| appeal.answer.as_ref());
    lines.extend(answer.map(|answer| format!("  Answer: {}", quoted(answer.as_str()))));
    let next_step = match own.appeal.as_ref().map(|appeal| appeal.status) {
        _ if !own.counted => {
            "It denies nothing while that platform is suspended or waits for approval, so you need do nothing.".into()
        }
        None => format!("Next: moltid agent appeal {platform} 'why it should be lifted'"),
        Some(AppealStatus::Open) => {
            "Your appeal is open: wait for the platform. After 7 days the operator sees it too."
                .into()
        }
        Some(AppealStatus::Upheld) => {
            "The platform upheld its flag: wait for the operator, who has your appeal.".into()
        }
        Some(_) => {
            "The operator dismissed your appeal. Only the platform can lift this flag now.".into()
        }
    };
    lines.push(format!("  {next_step}"));
    lines
}
