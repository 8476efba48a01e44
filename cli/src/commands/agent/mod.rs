//! `moltid agent`

mod flags;
mod guardian;
mod heartbeat;
mod identity;
mod join;
mod key_changes;
mod key_file;
mod recovery_key;
mod status;
mod telegram;
mod token;

use std::collections::BTreeMap;

use moltid_client::wire::AppealText;
use moltid_client::{ErrorCode, PlatformId};
use moltid_shared::telegram::Handle;

use super::options::CommonOptions;
use super::prelude::*;

pub const EXAMPLES: &str = "\
With MOLTID_JOIN_CODE set, the agent joins that owner when it first needs a token, as MOLTID_AGENT_NAME.

Examples:
  export MOLTID_URL=https://id.example.com
  moltid agent token                      enrol if need be, and print a token
  moltid agent token --audience myforum   a token that no other platform can use
  moltid agent token --for URL            the same, when you know only the app's URL
  moltid agent link-telegram @my_owner    5 points, once the owner confirms
  moltid agent heartbeat --watch          0.1 points an hour";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make the identity file, unless there is one
    Init,
    /// Print a live token, making the identity and solving a challenge if need be
    Token {
        /// Scope the token to this platform, for 15 minutes
        #[arg(long, value_name = "PLATFORM_ID")]
        audience: Option<PlatformId>,
        /// Ask the app at this URL which platform it is, and print an access token for its origin
        #[arg(long = "for", value_name = "URL", conflicts_with = "audience")]
        app_url: Option<String>,
        /// The method that --for asks with, for an app that lets anyone GET [default: GET]
        #[arg(long, short = 'X', requires = "app_url")]
        method: Option<String>,
        /// Solve for a new token even if the cached one is good
        #[arg(long)]
        fresh: bool,
    },
    /// Show the score, why the agent is denied, and what would raise it
    Status,
    /// Show who has flagged this agent, why, and what became of each appeal
    Flags,
    /// Appeal against one platform's flag. Appealing again replaces the text
    Appeal {
        /// Who flagged
        platform_id: PlatformId,
        /// Your case, for that platform and the operator: at most 1,000 characters
        text: AppealText,
    },
    /// Earn the points for still being there
    Heartbeat {
        /// Keep beating as each falls due, through outages and expiry
        #[arg(long)]
        watch: bool,
    },
    /// Ask a Telegram account to vouch for this agent, and wait for it to confirm
    LinkTelegram {
        /// The owner's username
        #[arg(value_parser = Handle::from_user)]
        handle: Handle,
        /// Print the code and stop
        #[arg(long)]
        no_wait: bool,
    },
    /// Print the private key, for a stock OAuth or signing library
    Export {
        #[arg(long, value_enum, default_value = "pem")]
        format: KeyFormat,
    },
    /// Print the headers that sign one request, for `curl -H @FILE`. They are good for 60 seconds
    Sign {
        /// The request's URL
        #[arg(value_name = "URL")]
        target: String,
        #[arg(long, short = 'X', default_value = "GET")]
        method: String,
    },
    /// Replace the key, keeping the passport with its score and ratings
    RotateKey(key_changes::SaveTo),
    /// Name or remove the guardian, which can replace a lost or stolen key
    Guardian(guardian::Args),
    /// Join an owner, who can then stop this agent. The code comes from MOLTID_JOIN_CODE or standard input
    Join(join::Args),
    /// Get a passport back with a new key, through its guardian
    Recover(key_changes::Recover),
    /// Kill every token that this agent has had, for when one has leaked
    RevokeTokens,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum KeyFormat {
    Pem,
    Jwk,
}

pub async fn run(command: Command, common: &CommonOptions) -> Result<Output> {
    let client = common.client()?;
    if let Command::Recover(args) = command {
        return key_changes::recover(&client, common, args).await;
    }
    let may_create = matches!(command, Command::Init | Command::Token { .. });
    let loaded = identity::open(common, &client, may_create).await?;
    let signs_with_working_key = matches!(command, Command::RotateKey(_));
    let only_joining_can_need_guardian = !matches!(
        command,
        Command::RotateKey(_)
            | Command::Guardian(_)
            | Command::Join(_)
            | Command::LinkTelegram { .. }
    );
    let outcome = run_with_identity(command, common, &client, &loaded).await;
    let is_not_working_key = match outcome
        .as_ref()
        .err()
        .and_then(crate::terminal::exit::refusal)
        .map(|refusal| refusal.code)
    {
        Some(ErrorCode::KeyRetired | ErrorCode::PassportIdMismatch) => true,
        Some(ErrorCode::StatementInvalid) => signs_with_working_key,
        Some(ErrorCode::GuardianSet) if only_joining_can_need_guardian => {
            return outcome.context("run `moltid agent join --recovery-key FILE` once");
        }
        _ => false,
    };
    if !is_not_working_key {
        return outcome;
    }
    outcome.context(format!(
        "if you changed the key with --save-to, name that file with --identity; if you did not change it, run `moltid agent recover {}`",
        loaded.identity.passport_id()
    ))
}

async fn run_with_identity(
    command: Command,
    common: &CommonOptions,
    client: &Client,
    loaded: &identity::LoadedIdentity,
) -> Result<Output> {
    let id = loaded.identity.passport_id();
    let tokens = token::source(client, loaded);
    match command {
        Command::Recover(args) => key_changes::recover(client, common, args).await,
        Command::RotateKey(save_to) => key_changes::rotate(client, loaded, &save_to).await,
        Command::Guardian(args) => guardian::set(client, &loaded.identity, args).await,
        Command::Join(args) => join::run(&tokens, args).await,
        Command::Init => {
            let created = loaded.created;
            let path = loaded.path.as_ref().map(|path| path.to_string_lossy());
            match &path {
                Some(_) if created => {}
                Some(path) => note(format!("{path} is there already, and was left as it is.")),
                None => note("The key is in MOLTID_PRIVATE_KEY, so no file was made."),
            }
            let key = loaded.identity.public_key();
            Output::new(
                &json!({ "passport_id": id, "public_key": key, "path": path, "created": created }),
                [id.as_str()],
            )
        }
        Command::Token {
            audience,
            app_url,
            method,
            fresh,
        } => {
            if fresh {
                tokens.renew().await?;
            }
            let token = match app_url {
                Some(url) => {
                    tokens
                        .token_for_url(method.as_deref().unwrap_or("GET"), &url)
                        .await?
                }
                None => token::live(&tokens, audience).await?,
            };
            Output::new(
                &json!({ "passport_id": id, "passport_token": token }),
                [token.as_str()],
            )
        }
        Command::Status => status::show(&tokens).await,
        Command::Flags => flags::list(&tokens, common.json).await,
        Command::Appeal { platform_id, text } => flags::appeal(&tokens, &platform_id, &text).await,
        Command::Heartbeat { watch: false } => heartbeat::once(&tokens).await,
        Command::Heartbeat { watch: true } => {
            heartbeat::watch(tokens, common, loaded.is_in_a_file()).await
        }
        Command::LinkTelegram { handle, no_wait } => {
            telegram::link(&tokens, &handle, no_wait).await
        }
        Command::Export { format } => {
            note(format!(
                "This is the private key: keep it secret. The OAuth client_id is {id}."
            ));
            let identity = tokens.identity();
            match format {
                KeyFormat::Pem => Output::new(
                    &json!({ "passport_id": id, "pem": identity.to_pem() }),
                    identity.to_pem().lines(),
                ),
                KeyFormat::Jwk => Output::new(&identity.to_jwk(), [identity.to_jwk().to_string()]),
            }
        }
        Command::Sign { target, method } => {
            let headers = tokens.sign_request(&method, &target)?;
            let lines = headers
                .iter()
                .map(|(name, value)| format!("{name}: {value}"));
            Output::new(&headers.iter().cloned().collect::<BTreeMap<_, _>>(), lines)
        }
        Command::RevokeTokens => {
            // A dead join code must not stand in the way after a leak.
            let tokens = tokens.with_invitation(None);
            let revoked = tokens
                .call(async |token| Ok((client.revoke_tokens(&token).await?, token)))
                .await?;
            tokens.forget(&revoked.1).await;
            Output::new(
                &revoked.0,
                ["Every token so far is dead. `moltid agent token` gives a new one."],
            )
        }
    }
}
