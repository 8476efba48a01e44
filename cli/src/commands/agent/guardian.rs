//! `moltid agent guardian`

use moltid_client::wire::key_changes::GuardianKind;
use moltid_client::{ErrorCode, Identity, NewGuardian};
use moltid_shared::telegram::Handle;

use super::key_changes::{RecoveryKey, not_a_key, send_statement};
use super::recovery_key::RecoveryKeyFile;
use crate::commands::prelude::*;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    wanted: GuardianChoice,
    #[command(flatten)]
    present: RecoveryKey,
}

#[derive(clap::Subcommand)]
enum GuardianChoice {
    /// A recovery key, to be kept offline
    Key(RecoveryKeyFile),
    /// The Telegram account that is linked now
    Telegram {
        /// Its username. Type it yourself: a stolen token can change the link
        #[arg(value_parser = Handle::from_user)]
        handle: Handle,
    },
    /// No guardian. A Telegram guardian sends /release to the bot instead
    Remove,
}

pub async fn set(client: &Client, agent: &Identity, args: Args) -> Result<Output> {
    let recovery_key = args.present.load()?;
    let signer = recovery_key.as_ref().unwrap_or(agent);
    let new_key;
    let mut created = false;
    let wanted = match &args.wanted {
        GuardianChoice::Key(key_file) => {
            not_a_key(&key_file.file)?;
            (new_key, created) = key_file.open()?;
            NewGuardian::Key(&new_key)
        }
        GuardianChoice::Telegram { handle } => NewGuardian::Telegram(handle),
        GuardianChoice::Remove => NewGuardian::None,
    };
    let passport = agent.passport_id();
    let send = async || client.set_guardian(&passport, signer, wanted).await;
    let changed = match send_statement(client, signer, send).await {
        Err(error) if error.code() == Some(ErrorCode::GuardianSet) => {
            return Err(error).context("give the recovery key with --recovery-key, or have a Telegram guardian send /release");
        }
        outcome => outcome?,
    };
    let line = match (&args.wanted, changed.guardian) {
        (GuardianChoice::Key(key_file), _) => format!(
            "The guardian is the {} in {}. Move that file offline now: a thief who has both keys has the passport.",
            if created {
                "new recovery key"
            } else {
                "recovery key that was already"
            },
            key_file.file.display()
        ),
        (_, Some(GuardianKind::Telegram)) => {
            "The guardian is that Telegram account. It can send /lock or /recover to the bot."
                .into()
        }
        _ => "The passport has no guardian.".into(),
    };
    let mut data = serde_json::to_value(&changed)?;
    if matches!(args.wanted, GuardianChoice::Key(_)) {
        data["key_created"] = created.into();
    }
    Output::new(&data, [line])
}
