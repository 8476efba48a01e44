//! `moltid owner`

mod agents;
mod join_code;
mod prove;
mod update;

use std::path::{Path, PathBuf};

use self::update::Change;
use super::feed::{events, webhook};
use super::passport_ids::Passports;
use super::platform::key_file::{key_in_variable, read_key};
use super::platform::register::{self, Registration};
use super::prelude::*;
use crate::terminal::advice::Audience;
use crate::terminal::arguments::{self, is_secret, variable};

pub const EXAMPLES: &str = "\
Your key comes from --key-file or MOLTID_OWNER_KEY, never from an argument.
With neither, it comes from MOLTID_API_KEY_FILE or MOLTID_API_KEY.

Examples:
  moltid owner register Acme me@example.com --key-file acme.key
  moltid owner prove example.com --key-file acme.key
  export MOLTID_JOIN_CODE=$(moltid owner join-code --key-file acme.key)
  MOLTID_AGENT_NAME=scout moltid agent token
  moltid owner agents --key-file acme.key
  moltid owner events --follow --key-file acme.key
  moltid owner pause PASSPORT_ID --key-file acme.key";

const KEY_VARIABLE: &str = "MOLTID_OWNER_KEY";

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    /// The file that holds your key. `register` and `recover` save the new key there instead of printing it
    #[arg(long, global = true, value_name = "FILE", value_parser = arguments::path())]
    key_file: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Get an account and its key: mails a code, then asks for it
    Register(Registration),
    /// Replace a lost key: mails a code to the registered address, then asks for it
    Recover(Registration),
    /// Prove that a domain is yours: prints a DNS record, and waits until it is published
    Prove(prove::Args),
    /// Make the code with which your agents join. It ends the last one
    JoinCode(join_code::Args),
    /// List your agents, with their scores and flags
    Agents(agents::Args),
    /// Print the last 30 days' events about your agents and your account, oldest first
    Events(events::Args),
    /// Set, test, remove or show the URL that events are sent to
    Webhook(webhook::Args),
    /// Stop agents at every gate, and revoke their tokens
    Pause(update::Selection),
    /// Let paused agents go on
    Resume(update::Selection),
    /// Change an agent's name
    Rename {
        passport_id: PassportId,
        /// 1 to 40 of a-z, 0-9 and -, starting with a letter. '' removes the name
        name: String,
    },
    /// Let agents go. That ends their names and pauses, and they need a newer code to join again
    Release(Passports),
}

pub async fn run(args: Args, client: &Client, as_json: bool) -> Result<Output> {
    let file = args.key_file.as_deref();
    if file.is_some_and(is_secret) {
        let advice = format!(
            "--key-file names a file, but this looks like a key. Put a key in {KEY_VARIABLE}"
        );
        return Err(Usage(advice).into());
    }
    let key = || find_key(file);
    match args.command {
        Command::Register(registration) => {
            register::register(client, registration, false, file, Audience::Owner).await
        }
        Command::Recover(registration) => {
            register::register(client, registration, true, file, Audience::Owner).await
        }
        Command::Prove(args) => prove::run(client, &key()?, args).await,
        Command::JoinCode(args) => join_code::run(client, &key()?, args).await,
        Command::Agents(args) => agents::list(client, &key()?, args, as_json).await,
        Command::Events(args) => events::run(client, &key()?, args, Audience::Owner, as_json).await,
        Command::Webhook(args) => webhook::run(client, &key()?, args, as_json).await,
        Command::Pause(which) => update::set_paused(client, &key()?, which, true).await,
        Command::Resume(which) => update::set_paused(client, &key()?, which, false).await,
        Command::Rename { passport_id, name } => {
            update::rename(client, &key()?, passport_id, name).await
        }
        Command::Release(passports) => {
            update::change_each(client, &key()?, &passports, Change::Release).await
        }
    }
}

/// One account can be both an owner and a platform, so the platform's variables serve if the owner's is unset.
fn find_key(file: Option<&Path>) -> Result<ApiKey> {
    if file.is_some() {
        return read_key(file);
    }
    if let Some(key) = key_in_variable(KEY_VARIABLE)? {
        return Ok(key);
    }
    if let Some(text) = variable("MOLTID_API_KEY_FILE") {
        let path = arguments::expand_home(text.into())
            .map_err(|cause| Usage(format!("MOLTID_API_KEY_FILE: {cause}")))?;
        return read_key(Some(&path));
    }
    let missing = format!(
        "there is no key: set {KEY_VARIABLE}, or name a file with --key-file. `moltid owner register` gives one"
    );
    Ok(key_in_variable("MOLTID_API_KEY")?.ok_or(Usage(missing))?)
}
