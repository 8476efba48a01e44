//! The gate's decision for a passport id, with no credential.

use crate::routes::prelude::*;
use crate::service::gate::{self, UncheckedCredential};

impl Handler for operations::Lookup {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let outcome = gate::ask(
            service,
            &call.key,
            UncheckedCredential::id(&call.request.passport_id),
            &call.request.policy,
            None,
        )
        .await?;
        let url = call.http.public_url(&service.settings);
        Ok(Reply::of_gate(
            outcome.into_verdict(&service.settings, &url),
        ))
    }
}
