//! What an agent does for its own passport: the use cases of `routes/agent`.

pub mod challenges;
pub mod guardians;
pub mod heartbeats;
pub mod key_changes;
pub mod statements;
pub mod tokens;
pub(crate) mod working_keys;

use super::prelude::*;

pub async fn get(service: &Service, id: &PassportId) -> Result<Passport> {
    let versioned = service.table.read(&row_keys::passport(id)).await?;
    Ok(versioned.row.ok_or(ErrorCode::PassportNotFound)?)
}
