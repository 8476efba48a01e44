//! Gives a short-lived token that only one platform accepts.

use crate::dependencies::WithSigner;
use crate::routes::prelude::*;
use crate::service::passports;
use crate::service::signing::signer;

impl Handler for operations::ScopeToken {
    type Dependencies = WithSigner;

    async fn handle(
        dependencies: &WithSigner,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let claims = passports::tokens::scope(
            &dependencies.service,
            &call.request.passport_token,
            call.request.audience,
        )
        .await?;
        let key = dependencies.signer.key(&dependencies.service).await?;
        Ok(signer::issue(&key, &claims)?.into())
    }
}
