//! Proves a domain, or removes the proof.

use crate::dependencies::WithMailer;
use crate::routes::prelude::*;
use crate::service::owners::proofs;

impl Handler for operations::Prove {
    type Dependencies = WithMailer;

    async fn handle(
        dependencies: &WithMailer,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let WithMailer { service, mailer } = dependencies;
        let state = match &call.request.domain {
            Some(domain) => proofs::prove(service, mailer, &call.key, domain).await?,
            None => proofs::remove(service, &call.key).await?,
        };
        Ok(state.into())
    }
}
