//! `moltid agent heartbeat`

use std::time::Duration;

use moltid_client::wire::agent::HeartbeatAnswer;
use moltid_client::{Error, TokenSource};

use super::identity;
use super::token;
use crate::commands::options::CommonOptions;
use crate::commands::prelude::*;

pub async fn once(tokens: &TokenSource) -> Result<Output> {
    describe(&beat(tokens).await?)
}

async fn beat(tokens: &TokenSource) -> Result<HeartbeatAnswer, Error> {
    tokens
        .call(async |token| tokens.client().send_heartbeat(&token).await)
        .await
}

fn describe(beat: &HeartbeatAnswer) -> Result<Output> {
    let outcome = if beat.credited {
        "Credited"
    } else {
        "Not due yet"
    };
    let mut lines = vec![format!(
        "{outcome}. Trust score {}; the next credit is in {} s.",
        beat.trust_score, beat.next_credit_in
    )];
    if beat.abuse_flags > 0 {
        lines.push(format!(
            "This passport is flagged ({} in all), so gates deny it whatever its score. `moltid agent flags` says why.",
            beat.abuse_flags
        ));
    }
    Output::new(beat, lines)
}

/// No failure ends it: an outage passes, and even a deactivation can be undone.
pub async fn watch(
    mut tokens: TokenSource,
    common: &CommonOptions,
    can_reopen: bool,
) -> Result<Output> {
    const LONGEST_PAUSE: Duration = Duration::from_secs(3_600);
    let mut backoff = Duration::ZERO;
    loop {
        // Another command may have changed the key.
        if can_reopen
            && let Ok(loaded) = identity::open(common, tokens.client(), false).await
            && loaded.identity.public_key() != tokens.identity().public_key()
        {
            tokens = token::source(tokens.client(), &loaded);
        }
        let pause = match beat(&tokens).await {
            Ok(beat) => {
                // A full disk under the log is no reason to stop earning.
                let _ = describe(&beat)?.print(common.json);
                backoff = Duration::ZERO;
                // 0 means that every beat is credited, which is no reason to send them without pause.
                Duration::from_secs(if beat.next_credit_in == 0 {
                    60
                } else {
                    beat.next_credit_in
                })
            }
            Err(error) => {
                backoff = (backoff * 2).clamp(Duration::from_secs(1), Duration::from_secs(300));
                let pause = backoff
                    .max(error.retry_after().unwrap_or_default())
                    .min(LONGEST_PAUSE);
                note(format!("{error}; trying again in {} s", pause.as_secs()));
                pause
            }
        };
        tokio::time::sleep(pause.min(LONGEST_PAUSE)).await;
    }
}
