//! What a platform's doors have decided. Doors only log it, and a worker adds the lines up.

pub mod hours;
pub mod recording;
pub mod visitors;

use super::prelude::*;

fn check_is_on(service: &Service) -> Result<()> {
    if service.settings.records_activity {
        Ok(())
    } else {
        Err(ErrorCode::ActivityDisabled.into())
    }
}
