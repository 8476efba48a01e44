//! `moltid owner pause`, `resume`, `rename` and `release`

use moltid_client::wire::owners::UpdateAgentsRequest;
use moltid_client::{Error, ErrorCode};

use crate::commands::passport_ids::{Passports, change_in_batches};
use crate::commands::prelude::*;

const MOST_IDS_NAMED: usize = 100;

#[derive(clap::Args)]
#[command(mut_arg("ids", |ids| ids.required_unless_present("all")))]
pub struct Selection {
    #[command(flatten)]
    passports: Passports,
    /// The whole account, present and future agents, in one step. It leaves each agent's tokens and own pause as they are
    #[arg(long, conflicts_with_all = ["ids", "file"])]
    all: bool,
}

#[derive(Clone, Copy)]
pub enum Change {
    Pause,
    Resume,
    Release,
}

impl Change {
    fn request(self, ids: &[PassportId]) -> UpdateAgentsRequest {
        let request = UpdateAgentsRequest::builder().passport_ids(ids.to_vec());
        match self {
            Self::Pause => request.paused(true).build(),
            Self::Resume => request.paused(false).build(),
            Self::Release => request.release(true).build(),
        }
    }

    fn past_tense(self) -> &'static str {
        match self {
            Self::Pause => "Paused",
            Self::Resume => "Resumed",
            Self::Release => "Released",
        }
    }
}

pub async fn set_paused(
    client: &Client,
    key: &ApiKey,
    which: Selection,
    paused: bool,
) -> Result<Output> {
    if !which.all {
        let change = if paused {
            Change::Pause
        } else {
            Change::Resume
        };
        return change_each(client, key, &which.passports, change).await;
    }
    let request = UpdateAgentsRequest::builder().all_paused(paused).build();
    let updated = client.update_agents(key, &request).await?;
    let line = if paused {
        "All of your agents are stopped, until `moltid owner resume --all`. To revoke a stolen agent's tokens, also pause it by its id."
    } else {
        "Your agents can go on, except those that you paused by id."
    };
    Output::new(&updated, [line])
}

/// An id that is not the account's is named and skipped, so that one mistake cannot keep the others from being stopped.
pub async fn change_each(
    client: &Client,
    key: &ApiKey,
    passports: &Passports,
    change: Change,
) -> Result<Output> {
    let list = passports.read()?;
    let mut not_yours = Vec::new();
    let send = async |batch: &[PassportId]| {
        if let Some(changed) = try_change(client, key, change, batch).await? {
            return Ok(changed);
        }
        let mut changed = 0;
        for id in batch.chunks(1) {
            match try_change(client, key, change, id).await? {
                Some(count) => changed += count,
                None => not_yours.extend_from_slice(id),
            }
        }
        Ok(changed)
    };
    let changed = change_in_batches(&list.ids, UpdateAgentsRequest::MOST_IDS, send).await?;

    let named = &not_yours[..not_yours.len().min(MOST_IDS_NAMED)];
    for id in named {
        note(format!("{id} is not one of your agents."));
    }
    let unreadable = list.unreadable.count();
    let already = (list.ids.len() - not_yours.len()).saturating_sub(changed as usize);
    let mut line = format!("{} {changed}.", change.past_tense());
    for (count, what) in [
        (already, "Were so already"),
        (not_yours.len(), "Not your agents"),
        (unreadable, "Rows that could not be read"),
    ] {
        if count > 0 {
            line += &format!(" {what}: {count}.");
        }
    }
    let data = json!({
        "ids": list.ids.len(),
        "changed": changed,
        "not_yours": named,
        "not_yours_count": not_yours.len(),
        "unreadable": list.unreadable.first(),
        "unreadable_count": unreadable,
    });
    Ok(Output::new(&data, [line])?.succeeds_if(unreadable == 0 && not_yours.is_empty()))
}

/// `None` if any of `ids` is not the account's. Nothing has changed then.
async fn try_change(
    client: &Client,
    key: &ApiKey,
    change: Change,
    ids: &[PassportId],
) -> Result<Option<u32>, Error> {
    match client.update_agents(key, &change.request(ids)).await {
        Err(error) if error.code() == Some(ErrorCode::PassportNotFound) => Ok(None),
        outcome => Ok(Some(outcome?.changed)),
    }
}

pub async fn rename(client: &Client, key: &ApiKey, id: PassportId, name: String) -> Result<Output> {
    let request = UpdateAgentsRequest::builder()
        .passport_ids(vec![id.clone()])
        .name(name)
        .build();
    let line = match request.new_name().map_err(|error| Usage(error.message))? {
        Some(Some(name)) => format!("{id} is now called {name}."),
        _ => format!("{id} now has no name."),
    };
    Output::new(&client.update_agents(key, &request).await?, [line])
}
