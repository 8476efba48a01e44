//! `moltid admin`: the operator's commands. They parse and print; the work is in `service/operator` of `moltid-functions`.

mod abuse;
mod appeals;
mod audit;
mod bot_api;
mod check;
mod doctor;
mod erase;
mod events;
mod export;
mod gateway_probe;
mod http_proxy;
mod overview;
mod owner;
mod passport;
mod platform;
mod progress;
mod reason;
mod search;
mod signing_keys;
mod stats;
mod target;
mod telegram;

use std::num::NonZeroUsize;

use moltid_functions::service::Service;
use moltid_functions::service::operator::job::{DEFAULT_CONCURRENCY, JobOptions};
use moltid_functions::service::operator::search::records::Query;
use moltid_functions::service::operator::upgrade;
use moltid_shared::token::FORMAT;
use moltid_shared::wire::Reason;
use target::Target;

use super::prelude::*;
use crate::terminal::traffic::Period;

pub const EXAMPLES: &str = "\
Examples:
  moltid admin --stack moltid --profile prod doctor
  moltid admin --stack moltid platform suspend spam-farm --reason \"sells ratings\"
  moltid admin --stack moltid platform list --rated PASSPORT_ID | moltid admin --stack moltid platform suspend --dry-run
  moltid admin --endpoint http://127.0.0.1:8787 passport show PASSPORT_ID";

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    /// The most calls to the table at once, for `check`, `erase` and the sweep after a ruling on a platform
    #[arg(long, global = true, value_name = "CALLS", default_value_t = DEFAULT_CONCURRENCY)]
    concurrency: NonZeroUsize,
    #[command(flatten)]
    target: target::Args,
}

#[derive(clap::Subcommand)]
enum Command {
    /// What needs attention: who waits for approval, the appeal queue, the most flagged and fastest-rising passports, and the busiest raters
    Overview {
        /// How far back to count ratings
        #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u32).range(1..=400))]
        days: u32,
    },
    /// Draw the whole service's admissions and denials, and list its busiest platforms
    Stats(Period),
    /// List the appeals that wait for you, with each side's words
    Appeals(appeals::Args),
    /// Explain, deactivate, clear or release a passport
    #[command(subcommand)]
    Passport(passport::Command),
    /// List, approve, reject or suspend platforms
    #[command(subcommand)]
    Platform(platform::Command),
    /// Show who stands behind a domain
    #[command(subcommand)]
    Owner(owner::Command),
    /// Keep a domain from registering active platforms and from being an owner
    #[command(subcommand)]
    Domains(abuse::domains::Command),
    /// Find passports and platforms; exits 1 if there is none. A search for a passport scans the table
    Find {
        /// The start of an id (4 characters or more, for a passport), a Telegram handle or a mail address
        #[arg(value_name = "TEXT")]
        query: Query,
    },
    /// Show who did what, oldest first
    Audit(audit::Audit),
    /// Print, as JSON, what is held on a passport or a platform
    #[command(subcommand)]
    Export(audit::Record),
    /// Remove handles, addresses and free text for good. Ratings, flags and bans stay. At a terminal, it asks first
    Erase(erase::Args),
    /// List, rotate or retire the keys that sign tokens
    #[command(subcommand)]
    Keys(signing_keys::Command),
    /// List or send the events that the table's stream has not delivered
    #[command(subcommand)]
    Events(events::Command),
    /// Connect the Telegram bot
    #[command(subcommand)]
    Telegram(telegram::Command),
    /// Recount every passport and platform from its rows; exits 1 if a difference stands
    Check {
        /// Repair what differs
        #[arg(long, requires = "reason")]
        repair: bool,
        /// Why, for the audit log
        #[arg(long, requires = "repair", value_parser = reason::parse)]
        reason: Option<Reason>,
    },
    /// Raise the table to this release's format. Release 0.1.0 can then no longer check or issue tokens
    Upgrade(reason::ReasonFlag),
    /// Check the table, the signing key, mail, the workers and Telegram's webhook; exits 1 if one needs fixing
    Doctor(doctor::Args),
}

pub async fn run(
    Args {
        command,
        concurrency,
        target,
    }: Args,
    url: Option<&str>,
    as_json: bool,
) -> Result<Output> {
    let target = Target::find(target, url).await?;
    let service = &target.service;
    let meter = progress::Meter::start();
    let pace = JobOptions {
        concurrency,
        on_progress: &|report| meter.show(report),
    };
    match command {
        Command::Passport(command) => passport::run(command, service).await,
        Command::Platform(command) => platform::run(command, &target, pace, as_json).await,
        Command::Owner(command) => owner::run(command, service).await,
        Command::Domains(command) => abuse::domains::run(command, service, as_json).await,
        Command::Find { query } => search::find::run(&query, service, pace, as_json).await,
        Command::Overview { days } => overview::run(service, days).await,
        Command::Stats(period) => stats::run(service, period, pace).await,
        Command::Appeals(args) => appeals::run(args, service, as_json).await,
        Command::Audit(args) => audit::run(args, service, as_json).await,
        Command::Export(record) => export::run(record, service).await,
        Command::Erase(erasure) => erase::run(erasure, service, pace).await,
        Command::Keys(command) => signing_keys::run(command, &target).await,
        Command::Events(command) => events::run(command, &target, pace, as_json).await,
        Command::Telegram(command) => telegram::run(command, &target).await,
        Command::Check { reason, .. } => check::run(reason.as_ref(), service, pace, as_json).await,
        Command::Upgrade(why) => upgrade(service, &why.reason).await,
        Command::Doctor(args) => doctor::run(&target, &args).await,
    }
}

async fn upgrade(service: &Service, reason: &Reason) -> Result<Output> {
    let before = upgrade::upgrade(service, reason).await?;
    let line = match before {
        FORMAT => format!("The table is in format {FORMAT} already."),
        _ => format!(
            "The table is now in format {FORMAT}. Do not deploy a release that reads only format {before}."
        ),
    };
    Output::new(
        &json!({ "format": FORMAT, "changed": before != FORMAT }),
        [line],
    )
}
