//! `moltid admin erase`

use moltid_functions::service::Service;
use moltid_functions::service::audit::Subject;
use moltid_functions::service::operator::erasure;
use moltid_functions::service::operator::job::JobOptions;

use super::passport;
use super::platform;
use crate::commands::prelude::*;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Its Telegram link, its appeals, and the notes, reasons and answers that were written about it
    Passport(passport::Change),
    /// Its name, address, listing, notes, reasons and answers, and the appeals to it. It can then never recover a lost key
    Platform(platform::Change),
}

pub async fn run(what: Command, service: &Service, pace: JobOptions<'_>) -> Result<Output> {
    let subject = match what {
        Command::Passport(change) => {
            erasure::erase_passport(service, &change.passport_id, &change.why.reason, pace).await?;
            Subject::Passport(change.passport_id)
        }
        Command::Platform(change) => {
            erasure::erase_platform(service, &change.platform_id, &change.why.reason, pace).await?;
            Subject::Platform(change.platform_id)
        }
    };
    let line = format!(
        "Erased the handles, addresses and free text of {subject}. Ratings, flags and bans stay; a Telegram link \
         goes, with its points."
    );
    Output::new(&json!({ "erased": subject.to_string() }), [line])
}
