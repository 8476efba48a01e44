//! `moltid agent`

mod flags;
mod identity;
mod key_file;
mod keys;
mod recovery_key;

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Context, Result};
use moltid_client::solver::Progress;
use moltid_client::wire::agent::{
    ConnectRequest, HeartbeatAnswer, InvalidToken, LinkState, TokenRequest, TokenStatus,
};
use moltid_client::wire::gate::DenialCode;
use moltid_client::wire::key_changes::TokenReport;
use moltid_client::wire::{AppealText, Is};
use moltid_client::{Client, Error, ErrorCode, PlatformId, Token, TokenSource, api};
use moltid_shared::gate::Denial;
use moltid_shared::telegram::Handle;
use serde_json::json;

use crate::commands::options::CommonOptions;
use crate::commands::status;
use crate::terminal::output::{Output, note, progress};

pub const EXAMPLES: &str = "\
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
    RotateKey(keys::SaveTo),
    /// Name or remove the guardian, which can replace a lost or stolen key
    Guardian(keys::Guardian),
    /// Get a passport back with a new key, through its guardian
    Recover(keys::Recover),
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
        return keys::recover(&client, common, args).await;
    }
    let may_create = matches!(command, Command::Init | Command::Token { .. });
    let loaded = identity::open(common, &client, may_create).await?;
    let signs_with_working_key = matches!(command, Command::RotateKey(_));
    let outcome = run_with_identity(command, common, &client, &loaded).await;
    let is_not_working_key = match outcome
        .as_ref()
        .err()
        .and_then(crate::terminal::exit::refusal)
        .map(|refusal| refusal.code)
    {
        Some(ErrorCode::KeyRetired | ErrorCode::PassportIdMismatch) => true,
        Some(ErrorCode::StatementInvalid) => signs_with_working_key,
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

fn token_source(client: &Client, loaded: &identity::LoadedIdentity) -> TokenSource {
    let tokens =
        TokenSource::new(client.clone(), loaded.identity.clone()).with_progress(show_progress);
    match loaded.cache_file(client) {
        Some(cache) => tokens.with_cache_file(cache),
        None => tokens,
    }
}

async fn run_with_identity(
    command: Command,
    common: &CommonOptions,
    client: &Client,
    loaded: &identity::LoadedIdentity,
) -> Result<Output> {
    let id = loaded.identity.passport_id();
    let tokens = token_source(client, loaded);
    match command {
        Command::Recover(args) => keys::recover(client, common, args).await,
        Command::RotateKey(save_to) => keys::rotate(client, loaded, &save_to).await,
        Command::Guardian(args) => keys::guardian(client, &loaded.identity, args).await,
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
                None => token(&tokens, audience).await?,
            };
            Output::new(
                &json!({ "passport_id": id, "passport_token": token }),
                [token.as_str()],
            )
        }
        Command::Status => show_status(&tokens).await,
        Command::Flags => flags::list(&tokens, common.json).await,
        Command::Appeal { platform_id, text } => flags::appeal(&tokens, &platform_id, &text).await,
        Command::Heartbeat { watch: false } => describe(&beat(&tokens).await?),
        Command::Heartbeat { watch: true } => watch(tokens, common, loaded.is_in_a_file()).await,
        Command::LinkTelegram { handle, no_wait } => link(&tokens, &handle, no_wait).await,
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

fn show_progress(
    Progress {
        tries,
        expected_tries,
        finished,
        ..
    }: Progress,
) {
    let tries = tries as f64 / 1e6;
    let expected = expected_tries / 1e6;
    progress(&if finished {
        String::new()
    } else {
        format!("Solving: {tries:.0} million tries, of about {expected:.0}")
    });
}

async fn token(tokens: &TokenSource, audience: Option<PlatformId>) -> Result<Token> {
    if let Some(audience) = audience {
        return Ok(tokens.scoped_token(&audience).await?.passport_token);
    }
    // A cached token may have been revoked. If the service can't say, it is still the best there is.
    tokens.token().await?;
    match checked(tokens, &tokens.client().clone().with_attempts(1)).await {
        Err(error) if !error.is_temporary() => Err(error.into()),
        _ => Ok(tokens.token().await?),
    }
}

/// The status of a token that is itself good, so that any denial is about the passport.
async fn checked(tokens: &TokenSource, client: &Client) -> Result<TokenReport, Error> {
    use DenialCode::{PassportNotFound, TokenInvalid, TokenRevoked};
    let check = async |passport_token| {
        let report = client
            .call::<api::VerifyToken>(&TokenRequest { passport_token })
            .await?;
        match &report.status {
            TokenStatus::Invalid(InvalidToken {
                denial_code: TokenInvalid | TokenRevoked | PassportNotFound,
                ..
            }) => Err(Error::Api(ErrorCode::TokenInvalid.into())),
            _ => Ok(report),
        }
    };
    tokens.call(check).await
}

async fn show_status(tokens: &TokenSource) -> Result<Output> {
    let report = standing(tokens).await?;
    let mut data = serde_json::to_value(&report)?;
    let mut lines = status::explain(&tokens.identity().passport_id(), &report);
    // A deployment of release 0.1.0 has no flags to list, and names no route for appeals.
    if report.appeal.is_some() {
        let page = flags::page(tokens, None).await?;
        data["flags"] = serde_json::to_value(&page.flags)?;
        lines.extend(status::flags(&page.flags, true));
        lines.extend(
            page.next_cursor
                .map(|_| "`moltid agent flags` lists the rest.".to_owned()),
        );
    }
    Ok(Output::new(&data, lines)?.succeeds_if(matches!(report.status, TokenStatus::Valid(_))))
}

async fn standing(tokens: &TokenSource) -> Result<TokenReport, Error> {
    match checked(tokens, tokens.client()).await {
        // A deactivated agent gets no token to ask with.
        Err(error) if error.code() == Some(ErrorCode::PassportInactive) => {
            let (denial_code, denial_reason) = Denial::PassportInactive.explain();
            let invalid = InvalidToken {
                valid: Is,
                denial_code,
                denial_reason,
                support_contact: None,
            };
            Ok(TokenReport::builder()
                .status(TokenStatus::Invalid(invalid))
                .build())
        }
        status => status,
    }
}

async fn beat(tokens: &TokenSource) -> Result<HeartbeatAnswer, Error> {
    tokens
        .call(async |token| tokens.client().heartbeat_detailed(&token).await)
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
async fn watch(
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
            tokens = token_source(tokens.client(), &loaded);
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

async fn link(tokens: &TokenSource, handle: &Handle, no_wait: bool) -> Result<Output> {
    let client = tokens.client();
    let connect = async |passport_token| {
        client
            .telegram_connect(&ConnectRequest {
                passport_token,
                telegram_handle: handle.clone(),
            })
            .await
    };
    let connecting = tokens.call(connect).await?;
    let lines = [connecting.instructions.as_str(), &connecting.link];
    if no_wait {
        return Output::new(&connecting, lines);
    }
    lines
        .into_iter()
        .chain(["Waiting for the owner to confirm."])
        .for_each(note);
    // The service ends the wait, by saying that the code has expired; this bound is for when it can't be reached.
    let give_up =
        tokio::time::Instant::now() + Duration::from_secs(connecting.expires_in.min(3_600));
    loop {
        tokio::time::sleep(Duration::from_secs(2)).await;
        match tokens
            .call(async |token| client.telegram_verify(&token).await)
            .await
        {
            Ok(link) if link.status == LinkState::Verified => {
                return Output::new(&link, [format!("Linked to @{}.", link.telegram_handle)]);
            }
            Err(error) if !error.is_temporary() || tokio::time::Instant::now() > give_up => {
                return Err(error.into());
            }
            _ => {}
        }
    }
}
