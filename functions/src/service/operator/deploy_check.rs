//! Decides whether a deploy may point the functions at its table, and prepares a restored one.

use serde::Deserialize;

use crate::domain::key_ring::KeyRing;
use crate::failure::Failure;
use crate::service::Service;
use crate::table::{Availability, INDEX};

/// What the stack knows of a deploy. The table to be used is the one in the settings.
#[derive(Debug, Deserialize)]
pub struct Deploy {
    /// The table that the live functions use. `None` on a first deploy.
    pub table_in_use: Option<String>,
    /// Whether `RestoredTableName` names the table. If not, the stack made it.
    pub is_restored: bool,
}

/// Why the deploy must stop, if it must. A table that is refused is left as it is.
pub async fn refusal(service: &Service, deploy: &Deploy) -> Result<Option<String>, Failure> {
    let name = &service.settings.table;
    let table_to_leave = deploy.table_in_use.as_ref().filter(|used| *used != name);
    if let Some(used) = table_to_leave
        && !deploy.is_restored
    {
        return Ok(Some(format!(
            "RestoredTableName is empty, so the service would leave {used} for a new, empty table. \
             Set RestoredTableName={used}, also in samconfig.toml if it is saved there."
        )));
    }
    if let Some(fault) = fault_in_table(service).await? {
        return Ok(Some(fault));
    }
    let is_switch = deploy.is_restored && deploy.table_in_use.as_ref() != Some(name);
    if is_switch {
        // Every deploy leaves a key ring, so that row alone is no data.
        let has_ring = *service.table.key_ring().await? != KeyRing::default();
        if service.table.has_at_most(i32::from(has_ring)).await? {
            return Ok(Some(format!(
                "The table {name} is empty. RestoredTableName must name a table that holds MoltID's data."
            )));
        }
        // A restored table has lost both.
        service.table.enable_ttl().await?;
        service.table.enable_point_in_time_recovery().await?;
    }
    Ok(None)
}

/// Turns the table's stream on if it is off, and gives its ARN. Call it after `refusal`.
///
/// This is for every deploy and not only a switch, since a restored table from an earlier release has no stream.
pub async fn stream_arn(service: &Service, deploy: &Deploy) -> Result<Option<String>, Failure> {
    // The stack makes its table with a stream. So the sample event leaves a local table without one.
    let is_just_made = deploy.table_in_use.is_none() && !deploy.is_restored;
    if !is_just_made {
        service.table.enable_stream().await?;
    }
    let state = service.table.state().await?;
    // The caller asks again, so that Lambda is given a stream that is ready. The stack itself waits for its own table.
    let is_ready = state.active && state.stream_arn.is_some();
    if deploy.is_restored && !is_ready {
        let cause = "the table is still UPDATING. Deploy again once it is ACTIVE";
        return Err(Failure::new("waiting for the stream", cause));
    }
    Ok(state.stream_arn)
}

async fn fault_in_table(service: &Service) -> Result<Option<String>, Failure> {
    let name = &service.settings.table;
    match service.table.availability().await? {
        Availability::Missing => {
            return Ok(Some(format!(
                "There is no table {name} in this region. Check RestoredTableName."
            )));
        }
        Availability::NotReady(status) => {
            return Ok(Some(format!(
                "The table {name} is {status}. Deploy again once it is ACTIVE."
            )));
        }
        Availability::Ready => {}
    }
    let state = service.table.state().await?;
    if !state.has_keys || !state.has_index {
        return Ok(Some(format!(
            "The table {name} is not MoltID's: it needs the keys pk and sk, and the index {INDEX}."
        )));
    }
    // This fails on a table of a later format.
    service.table.key_ring().await?;
    Ok(None)
}
