//! `moltid owner prove`

use std::time::Duration;

use moltid_client::Domain;
use moltid_client::wire::owners::{ProofState, ProofStatus, ProveRequest};
use tokio::time::Instant;

use crate::commands::prelude::*;
use crate::terminal::output::{progress, quoted};

const LONGEST_WAIT: Duration = Duration::from_secs(30 * 60);
/// The pause doubles up to this. That is at most 8 calls in a minute, of the 20 that an account may make.
const LONGEST_PAUSE: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
pub struct Args {
    /// A domain that you have registered, such as example.com
    #[arg(required_unless_present = "remove")]
    domain: Option<Domain>,
    /// Look for the record once, print it and stop. Otherwise the command waits for up to 30 minutes
    #[arg(long)]
    no_wait: bool,
    /// End the proof. Your agents stay yours, but gates no longer see your domain
    #[arg(long, conflicts_with_all = ["domain", "no_wait"])]
    remove: bool,
}

pub async fn run(client: &Client, key: &ApiKey, args: Args) -> Result<Output> {
    let request = ProveRequest::builder()
        .maybe_domain(args.domain)
        .remove(args.remove)
        .build();
    let mut state = client.prove(key, &request).await?;
    let waits = state.status == ProofStatus::Pending && !args.no_wait;
    if waits {
        describe(&state).iter().for_each(note);
        note(
            "Waiting for it. You can stop, and run the command again later: the record stays the same.",
        );
        state = wait(client, key, &request, state).await?;
    }
    let gave_up = waits && state.status == ProofStatus::Pending;
    if gave_up {
        note("The record was not found in 30 minutes. Run the command again to go on waiting.");
    }
    Ok(Output::new(&state, describe(&state))?.succeeds_if(!gave_up))
}

async fn wait(
    client: &Client,
    key: &ApiKey,
    request: &ProveRequest,
    mut state: ProofState,
) -> Result<ProofState> {
    let client = client.clone().with_attempts(1);
    let start = Instant::now();
    let mut pause = Duration::from_secs(1);
    while state.status == ProofStatus::Pending && start.elapsed() < LONGEST_WAIT {
        let seconds = start.elapsed().as_secs();
        progress(&format!("Waited {}:{:02}", seconds / 60, seconds % 60));
        tokio::time::sleep(pause).await;
        pause = (pause * 2).min(LONGEST_PAUSE);
        let before = findings(&state);
        let news = match client.prove(key, request).await {
            Ok(latest) => {
                state = latest;
                findings(&state)
            }
            // A 429 with a longer wait is the rule against moving to another domain, which waiting here cannot outlast.
            Err(error) if error.is_temporary() && error.retry_after() < Some(LONGEST_WAIT) => {
                pause = pause.max(error.retry_after().unwrap_or_default());
                vec![format!("{error}; trying again in {} s", pause.as_secs())]
            }
            Err(error) => return Err(error.into()),
        };
        progress("");
        if news != before {
            news.iter().for_each(note);
        }
    }
    Ok(state)
}

fn describe(state: &ProofState) -> Vec<String> {
    let heading = match (state.status, &state.owner) {
        (ProofStatus::None, _) => "The account has no proven domain now.".to_owned(),
        (ProofStatus::Proven, Some(owner)) => format!(
            "{} is proven. Keep this DNS record, which is checked every day:",
            owner.name
        ),
        _ => "Publish this DNS record:".to_owned(),
    };
    let mut lines = vec![heading];
    if let Some(record) = &state.record {
        lines.extend([
            "  Type   TXT".to_owned(),
            format!("  Name   {}", record.name),
            format!("  Value  {}", record.value),
        ]);
    }
    lines.extend(findings(state));
    lines
}

/// Why the proof is pending.
fn findings(state: &ProofState) -> Vec<String> {
    let found = state.found.iter().flatten();
    let found = found.map(|value| format!("  Found {}", quoted(value)));
    state.message.iter().cloned().chain(found).collect()
}
