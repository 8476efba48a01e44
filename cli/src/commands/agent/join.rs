//! `moltid agent join`

use std::io::IsTerminal;

use moltid_client::{AgentName, ErrorCode, Invitation, JoinCode, TokenSource};

use super::key_changes::RecoveryKey;
use crate::commands::agent_name;
use crate::commands::prelude::*;
use crate::terminal::arguments::variable;
use crate::terminal::input::read_line;

#[derive(clap::Args)]
pub struct Args {
    /// What to call the agent, such as scout. Afterwards only its owner can change that
    #[arg(long, env = "MOLTID_AGENT_NAME")]
    name: Option<AgentName>,
    #[command(flatten)]
    guardian: RecoveryKey,
}

pub async fn run(tokens: &TokenSource, args: Args) -> Result<Output> {
    let recovery_key = args.guardian.load()?;
    let invitation = Invitation::new(read_code()?, args.name.clone());
    let joined = match tokens.join(&invitation, recovery_key.as_ref()).await {
        Err(error) if error.code() == Some(ErrorCode::GuardianSet) => {
            return Err(error).context(
                "give the recovery key with --recovery-key, or have a Telegram guardian send /release",
            );
        }
        outcome => outcome?,
    };
    if args.name.is_some() && args.name != joined.name {
        note("warning: the agent had joined already, so only its owner can rename it.");
    }
    let account = &joined.platform_id;
    let line = match agent_name::with_owner(joined.name.as_ref(), joined.owner.as_ref()) {
        Some(name) => format!("The agent belongs to {account}, and gates see it as {name}."),
        None => format!(
            "The agent belongs to {account}. Gates will see that once the account has proven a domain."
        ),
    };
    Output::new(&joined, [line])
}

/// Never from an argument, which other users of the machine can see.
fn read_code() -> Result<JoinCode> {
    let (source, text) = match variable("MOLTID_JOIN_CODE") {
        Some(text) => ("MOLTID_JOIN_CODE", text),
        None => {
            if std::io::stdin().is_terminal() {
                note("Paste the owner's join code:");
            }
            let missing =
                "there is no join code: set MOLTID_JOIN_CODE, or give it on standard input";
            ("the join code", read_line()?.ok_or(Usage(missing.into()))?)
        }
    };
    Ok(text
        .parse()
        .map_err(|cause| Usage(format!("{source} {cause}")))?)
}
