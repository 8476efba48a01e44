//! Says that the gateway reaches a function. It asks nothing of the table, so polling it costs no capacity.

use moltid_shared::wire::site::Health;

use crate::routes::prelude::*;
use crate::settings::Settings;

impl Handler for operations::Health {
    type Dependencies = Settings;

    async fn handle(_: &Settings, _: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        Ok(Health {
            status: "ok".to_owned(),
        }
        .into())
    }
}
