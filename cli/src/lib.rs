//! The `moltid` command. This library is internal: it is how the tests reach the local server and the ban
//! lists' parser, and its items can change in any release.

#![allow(
    missing_debug_implementations,
    reason = "internal, and a request must never be printed"
)]

mod commands;
#[cfg(feature = "server")]
mod server;
mod terminal;

/// The parts of `moltid serve` that tests and benchmarks put together themselves.
#[cfg(feature = "server")]
pub mod serve {
    pub use crate::server::{
        Api, Cloud, Dev, Mail, PretendDns, SEND_TIMEOUT, Scheduler, local_settings, spawn_http,
        wave,
    };
}

pub use crate::commands::platform::ban_list::parse as parse_ban_list;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::commands::options::CommonOptions;
#[cfg(feature = "server")]
use crate::commands::{admin, demo, events};
use crate::commands::{agent, owner, platform};
use crate::terminal::advice::Audience;
use crate::terminal::arguments;
use crate::terminal::exit::Exit;
use crate::terminal::output::{self, Output};

const EXAMPLES: &str = "\
Examples:
  moltid agent token --url https://id.example.com     enrol, and print a token
  moltid platform register MyForum me@example.com     get an API key
  moltid owner register Acme me@example.com           answer for your agents
  moltid completions bash > ~/.local/share/bash-completion/completions/moltid

Exit codes:
  0  done, or allowed
  1  denied, or a check found something wrong
  2  bad usage
  3  the service refused the request
  4  the service is unreachable, busy or failing: try again
  5  a problem on this machine, such as a file";

/// Identity and trust for AI agents.
#[derive(Parser)]
#[command(name = "moltid", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: CommonOptions,
}

#[derive(Subcommand)]
enum Command {
    /// Enrol an agent and keep its token fresh
    #[command(subcommand, after_help = agent::EXAMPLES)]
    Agent(agent::Command),
    /// Register a platform, and check, rate and revoke agents
    #[command(after_help = platform::EXAMPLES)]
    Platform(Box<platform::Args>),
    /// Prove your domain, and list and stop your own agents
    #[command(after_help = owner::EXAMPLES)]
    Owner(Box<owner::Args>),
    /// Run the whole service on this machine
    #[cfg(feature = "server")]
    #[command(after_help = server::EXAMPLES)]
    Serve(server::Args),
    /// Walk through the whole story on a temporary server, or through a spam wave
    #[cfg(feature = "server")]
    Demo(demo::Args),
    /// The operator's tools, for a deployed stack or a local server
    #[cfg(feature = "server")]
    #[command(after_help = admin::EXAMPLES)]
    Admin(admin::Args),
    /// Give the sample events live credentials, for `sam local invoke`
    #[cfg(feature = "server")]
    #[command(after_help = events::EXAMPLES)]
    Events(events::Args),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

pub fn main() -> ExitCode {
    let Cli { command, common } = match parse() {
        Ok(cli) => cli,
        Err(error) => return explain_usage(&error).into(),
    };
    let audience = match command {
        Command::Owner(_) => Audience::Owner,
        _ => Audience::Anyone,
    };
    let runtime = tokio::runtime::Runtime::new().map_err(Into::into);
    let outcome = runtime.and_then(|runtime| runtime.block_on(run(command, &common)));
    match outcome.and_then(|output| output.print(common.json)) {
        Ok(exit) => exit.into(),
        Err(error) => {
            output::print_error(&error, audience, common.json);
            Exit::of(&error).into()
        }
    }
}

fn parse() -> Result<Cli, clap::Error> {
    Cli::from_arg_matches(&arguments::with_safe_env(Cli::command()).try_get_matches()?)
}

fn explain_usage(error: &clap::Error) -> Exit {
    if error.use_stderr() {
        arguments::without_secrets(&error.to_string())
            .lines()
            .for_each(output::note);
        return Exit::Usage;
    }
    let _ = error.print();
    // From these two, 0 means "allowed", and a stranger's passport id may be `--help`.
    let is_gate = std::env::args_os().any(|argument| argument == "verify" || argument == "lookup");
    if is_gate { Exit::Usage } else { Exit::Done }
}

async fn run(command: Command, common: &CommonOptions) -> Result<Output> {
    match command {
        Command::Agent(command) => agent::run(command, common).await,
        Command::Platform(args) => platform::run(*args, &common.client()?, common.json).await,
        Command::Owner(args) => owner::run(*args, &common.client()?, common.json).await,
        #[cfg(feature = "server")]
        Command::Serve(args) => server::run(args).await,
        #[cfg(feature = "server")]
        Command::Demo(args) => demo::run(args, common.json).await,
        #[cfg(feature = "server")]
        Command::Admin(args) => admin::run(args, common.url.as_deref(), common.json).await,
        #[cfg(feature = "server")]
        Command::Events(args) => events::run(args, common.client()?).await,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "moltid", &mut script);
            let script = String::from_utf8(script)?;
            Output::new(&script, script.lines())
        }
    }
}
