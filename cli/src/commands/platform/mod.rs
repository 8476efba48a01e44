//! `moltid platform`

mod activity;
mod api_keys;
pub(crate) mod ban_list;
mod blocks;
mod configure;
mod contact;
mod directory;
mod earlier_rating;
mod flags;
mod gate;
pub(super) mod key_file;
mod owner_blocks;
mod proxy_config;
mod ratings;
mod raw_settings;
pub(super) mod register;
mod settings;
mod tiers;
mod visitors;

use std::path::PathBuf;

use moltid_client::wire::platform::KeyRotation;
use moltid_client::wire::{BlockNote, Field, Reason};

use self::gate::PolicyFlags;
use self::key_file::read_key;
use self::register::Registration;
use super::feed::{events, webhook};
use super::prelude::*;
use crate::terminal::advice::Audience;
use crate::terminal::arguments::{self, is_secret};
use crate::terminal::traffic::Period;

pub const EXAMPLES: &str = "\
The API key comes from --key-file or MOLTID_API_KEY, never from an argument.

Examples:
  moltid platform register MyForum me@example.com --key-file forum.key
  moltid agent token | moltid platform verify --min-trust 1 --key-file forum.key
  moltid platform configure --set min_trust=5 --add-origin https://forum.example --key-file forum.key
  moltid platform configure --tiers tiers.json --preview --key-file forum.key
  moltid platform attest PASSPORT_ID -1 --public-reason 'Posted adverts' --key-file forum.key
  moltid platform activity --days 7 --key-file forum.key
  moltid platform events --follow --key-file forum.key
  moltid platform block --file bans.csv --key-file forum.key
  moltid platform block --owner example.com --key-file forum.key";

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    /// The file that holds the API key. A command that gives a new key saves it there instead of printing it
    #[arg(long, global = true, env = "MOLTID_API_KEY_FILE", value_name = "FILE", value_parser = arguments::path())]
    key_file: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Get an API key: mails a code, then asks for it
    Register(Registration),
    /// Replace a lost API key: mails a code to the registered address, then asks for it
    Recover(Registration),
    /// Ask the gate about the token on standard input; exits 1 if it is denied. A tier's limit counts the call
    Verify {
        /// The method of the agent's request. A limit on writes counts the call unless this is GET, HEAD or OPTIONS
        #[arg(long, value_parser = gate::method)]
        method: Option<String>,
        /// Accept only a token that is scoped to this platform
        #[arg(long)]
        require_audience: bool,
        #[command(flatten)]
        policy: PolicyFlags,
    },
    /// Ask the gate about a passport, with no token; exits 1 if it is denied
    Lookup {
        passport_id: PassportId,
        #[command(flatten)]
        policy: PolicyFlags,
    },
    /// Draw this platform's admissions and denials, by hour or by day
    Activity(Period),
    /// List the passports that have come in the last 30 days
    #[command(after_help = visitors::EXAMPLES)]
    Visitors(visitors::Args),
    /// Print the last 30 days' events, oldest first: flags and new keys among your visitors, appeals, and your own changes
    #[command(after_help = events::PLATFORM_EXAMPLES)]
    Events(events::Args),
    /// Set, test, remove or show the URL that events are sent to
    #[command(after_help = webhook::PLATFORM_EXAMPLES)]
    Webhook(webhook::Args),
    /// Rate a passport. A flag keeps it out everywhere: to ban it here alone, use `block`
    Attest(ratings::Attest),
    /// Show the flags that count against a passport
    Flags { passport_id: PassportId },
    /// List the appeals against this platform's flags that wait for an answer
    Appeals,
    /// Lift or uphold a flag that is appealed
    AnswerAppeal(flags::Answer),
    /// Keep passports or owners out of this platform, and no other. Safe to run again; exits 1 if a row could not be read
    Block {
        #[command(flatten)]
        targets: blocks::Targets,
        /// Why, for this platform and the operator alone: at most 200 characters. It replaces an earlier note
        #[arg(long, value_name = "TEXT")]
        note: Option<BlockNote>,
    },
    /// Let blocked passports or owners back in
    Unblock(blocks::Targets),
    /// List this platform's blocks, with their notes
    Blocks {
        /// Only this passport's
        passport_id: Option<PassportId>,
        /// List the blocked owners, and not the passports
        #[arg(long, alias = "owner", conflicts_with = "passport_id")]
        owners: bool,
    },
    /// List the platforms that ask to be found, to choose whose ratings to trust
    Directory,
    /// Hand this platform over to another mailbox: mails a code to each, then asks for both
    ChangeContact(contact::Args),
    /// Kill the token on standard input, for every platform
    Revoke {
        #[arg(long)]
        reason: Option<Reason>,
    },
    /// List this platform's ratings
    Attestations {
        /// Only this passport's
        passport_id: Option<PassportId>,
    },
    /// Show this platform's settings and keys
    Me,
    /// Set the policy and tiers that every door applies, the origins that this platform answers at, and its listing
    #[command(after_help = configure::EXAMPLES)]
    Configure(Box<configure::Args>),
    /// List, make and delete named API keys
    #[command(subcommand)]
    Keys(api_keys::Command),
    /// Print a whole config that puts the gate in front of an app
    ProxyConfig(proxy_config::Args),
    /// Get a new API key and retire the present one
    RotateKey {
        /// How long the old key goes on working, up to 604800
        #[arg(long, default_value_t = 0, value_parser = u32::read)]
        grace_seconds: u32,
        /// Also end the grace of the keys that earlier rotations replaced
        #[arg(long)]
        retire_old_keys: bool,
    },
}

pub async fn run(
    Args { command, key_file }: Args,
    client: &Client,
    as_json: bool,
) -> Result<Output> {
    let file = key_file.as_deref();
    if file.is_some_and(is_secret) {
        let advice = "--key-file and MOLTID_API_KEY_FILE name a file, but this looks like a key. Put a key in MOLTID_API_KEY";
        return Err(Usage(advice.into()).into());
    }
    let key = || read_key(file);
    match command {
        Command::Register(registration) => {
            register::register(client, registration, false, file, Audience::Anyone).await
        }
        Command::Recover(registration) => {
            register::register(client, registration, true, file, Audience::Anyone).await
        }
        Command::Verify {
            method,
            require_audience,
            policy,
        } => gate::verify(client, &key()?, method, require_audience, policy).await,
        Command::Lookup {
            passport_id,
            policy,
        } => gate::lookup(client, &key()?, passport_id, policy).await,
        Command::Activity(period) => activity::run(client, &key()?, period).await,
        Command::Visitors(args) => visitors::list(client, &key()?, args, as_json).await,
        Command::Events(args) => {
            events::run(client, &key()?, args, Audience::Anyone, as_json).await
        }
        Command::Webhook(args) => webhook::run(client, &key()?, args, as_json).await,
        Command::Attest(args) => ratings::attest(client, &key()?, args).await,
        Command::Revoke { reason } => ratings::revoke(client, &key()?, reason).await,
        Command::Attestations { passport_id } => {
            ratings::attestations(client, &key()?, passport_id, as_json).await
        }
        Command::Flags { passport_id } => flags::list(client, &key()?, &passport_id, as_json).await,
        Command::Appeals => flags::appeals(client, &key()?, as_json).await,
        Command::AnswerAppeal(args) => flags::answer(client, &key()?, args).await,
        Command::Block { targets, note } => blocks::set(client, &key()?, targets, true, note).await,
        Command::Unblock(targets) => blocks::set(client, &key()?, targets, false, None).await,
        Command::Blocks { owners: true, .. } => owner_blocks::list(client, &key()?, as_json).await,
        Command::Blocks { passport_id, .. } => {
            blocks::list(client, &key()?, passport_id, as_json).await
        }
        Command::Directory => directory::list(client, &key()?, as_json).await,
        Command::ChangeContact(args) => contact::change(client, &key()?, args).await,
        Command::Me => settings::me(client, &key()?).await,
        Command::Configure(args) => configure::run(client, &key()?, *args).await,
        Command::Keys(command) => api_keys::run(client, &key()?, command).await,
        Command::ProxyConfig(args) => proxy_config::run(client, &key()?, args).await,
        Command::RotateKey {
            grace_seconds,
            retire_old_keys,
        } => {
            let rotation = KeyRotation::new(grace_seconds).with_retire_old_keys(retire_old_keys);
            api_keys::rotate(client, &key()?, &rotation, file).await
        }
    }
}
