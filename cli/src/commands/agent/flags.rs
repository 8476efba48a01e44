//! `moltid agent flags` and `appeal`

use anyhow::Result;
use moltid_client::wire::AppealText;
use moltid_client::wire::flags::{AppealRequest, AppealStatus, OwnFlags, OwnFlagsRequest};
use moltid_client::wire::paging::PlatformPage;
use moltid_client::{Error, PlatformId, TokenSource, api};

use crate::commands::status;
use crate::terminal::output::Output;
use crate::terminal::paging::{self, PAGE_SIZE};
use crate::terminal::streaming::List;

pub async fn page(tokens: &TokenSource, cursor: Option<PlatformId>) -> Result<OwnFlags, Error> {
    let page = PlatformPage::builder()
        .limit(PAGE_SIZE)
        .maybe_cursor(cursor)
        .build();
    let fetch = async |token| {
        let request = OwnFlagsRequest::builder()
            .passport_token(token)
            .page(page.clone())
            .build();
        tokens.client().call::<api::OwnFlags>(&request).await
    };
    tokens.call(fetch).await
}

pub async fn list(tokens: &TokenSource, as_json: bool) -> Result<Output> {
    let fetch = async |cursor| {
        let page = page(tokens, cursor).await?;
        Ok((page.flags, page.next_cursor))
    };
    paging::print_all(List::new(as_json, status::flags), fetch).await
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
        tokens.client().call::<api::Appeal>(&request.build()).await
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
