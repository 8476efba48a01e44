//! `moltid admin erase`

use moltid_functions::service::Service;
use moltid_functions::service::audit::Subject;
use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::{erasure, passports, platforms};

use super::passport;
use super::platform;
use crate::commands::prelude::*;
use crate::terminal::input::{confirm, is_interactive};

/// What an erasure does to one kind of record.
struct Effects {
    removes: &'static str,
    keeps: &'static str,
}

const OF_PASSPORT: Effects = Effects {
    removes: "its Telegram link, with the link's 5 points and a Telegram guardian; its name; its visits; the text of \
              its appeals; and the metadata, notes, reasons and answers about it",
    keeps: "its key, counts, ratings, flags, blocks, deactivation and membership",
};
const OF_PLATFORM: Effects = Effects {
    removes: "its name and address, so that it can never recover a lost key; its listing; its metadata, notes, reasons \
              and answers; the text of appeals to it; its activity and visitors; its proof of a domain; its join code; \
              and its agents' names",
    keeps: "its id, keys, status, ratings, blocks and agents",
};

#[derive(clap::Args)]
#[group(id = "erase")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    /// Do not ask first. With no terminal, it never asks
    #[arg(long, global = true)]
    yes: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Its Telegram link, its appeals, and the notes, reasons and answers that were written about it
    Passport(passport::Change),
    /// Its name, address, listing, notes, reasons and answers, and the appeals to it. It can then never recover a lost key
    Platform(platform::Change),
}

pub async fn run(args: Args, service: &Service, pace: JobOptions<'_>) -> Result<Output> {
    let (subject, Effects { removes, keeps }) = match &args.command {
        Command::Passport(change) => (Subject::from(&change.passport_id), OF_PASSPORT),
        Command::Platform(change) => (Subject::from(&change.platform_id), OF_PLATFORM),
    };
    if !args.yes && is_interactive() {
        note(identify(service, &args.command).await?);
        note(format!("Erasing removes {removes}."));
        note(format!("It keeps {keeps}."));
        if !confirm("This cannot be undone. Erase it?")? {
            let output = Output::new(&json!({ "erased": null }), ["Nothing was erased."])?;
            return Ok(output.succeeds_if(false));
        }
    }
    match args.command {
        Command::Passport(change) => {
            erasure::erase_passport(service, &change.passport_id, &change.why.reason, pace).await?;
        }
        Command::Platform(change) => {
            erasure::erase_platform(service, &change.platform_id, &change.why.reason, pace).await?;
        }
    }
    let lines = [
        format!("Erased from {subject}: {removes}."),
        format!("It keeps {keeps}."),
    ];
    Output::new(&json!({ "erased": subject.to_string() }), lines)
}

/// Names the record as a request for erasure would, so that the operator can see that it is the right one.
async fn identify(service: &Service, command: &Command) -> Result<String> {
    Ok(match command {
        Command::Passport(change) => {
            let id = &change.passport_id;
            match passports::report(service, id).await?.telegram {
                Some(handle) => format!("The passport {id} is linked to @{handle}."),
                None => format!("The passport {id} has no Telegram link."),
            }
        }
        Command::Platform(change) => {
            let id = &change.platform_id;
            match platforms::report(service, id).await?.contact_email {
                Some(address) => format!("The platform {id} has the address {address}."),
                None => format!("The platform {id} has no address."),
            }
        }
    })
}
