//! `moltid owner join-code`

use anyhow::{bail, ensure};
use moltid_client::wire::Field;
use moltid_client::wire::owners::JoinCodeRequest;
use moltid_shared::time::DAY;

use crate::commands::prelude::*;
use crate::terminal::output::stdout_is_discarded;
use crate::terminal::since::span;

#[derive(clap::Args)]
pub struct Args {
    /// How long agents can join with it: seconds, or a span such as 30m, 12h or 365d [default: 7d]
    #[arg(long, value_name = "TIME", value_parser = seconds)]
    expires_in: Option<u32>,
    /// How many agents can join with it, up to 10000 [default: 1000]
    #[arg(long, value_name = "COUNT", value_parser = u32::read)]
    uses: Option<u32>,
}

fn seconds(text: &str) -> Result<u32> {
    let text = text.trim();
    let seconds = span(text).map(|span| span.as_secs());
    let seconds = seconds
        .or(text.parse().ok())
        .context("it must be a number of seconds, or like 30m, 12h or 7d")?;
    ensure!(
        (1..=(DAY * 365).as_secs()).contains(&seconds),
        "it must be from 1 second to 365 days"
    );
    Ok(seconds.try_into()?)
}

pub async fn run(client: &Client, key: &ApiKey, args: Args) -> Result<Output> {
    if stdout_is_discarded() {
        bail!(
            "standard output is closed or discarded, so the new code would be lost; nothing was changed"
        );
    }
    let request = JoinCodeRequest::builder()
        .maybe_expires_in(args.expires_in)
        .maybe_uses(args.uses)
        .build();
    let if_lost = "the last code may have ended; run the command again for another";
    let new = match client.new_join_code(key, &request).await {
        Err(error) if error.is_temporary() && !error.changed_nothing() => {
            return Err(error).context(if_lost);
        }
        outcome => outcome?,
    };
    note(format!(
        "Give your agents this code as MOLTID_JOIN_CODE. Up to {} can join with it, until {}. It is shown once, and any earlier code has ended.",
        new.uses, new.expires_at.0
    ));
    Ok(Output::new(&new, [new.join_code.as_str()])?.shown_once(if_lost))
}
