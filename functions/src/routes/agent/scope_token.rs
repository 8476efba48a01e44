//! Gives a short-lived token that only one platform accepts.

use moltid_shared::api::operations;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::routes::needs::WithSigner;
use crate::service::passports;
use crate::service::signing::signer;

impl Handler for operations::ScopeToken {
    type Needs = WithSigner;

    async fn handle(needs: &WithSigner, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let claims = passports::scope_token(
            &needs.service,
            &call.request.passport_token,
            call.request.audience,
        )
        .await?;
        let key = needs.signer.key(&needs.service).await?;
        Ok(signer::issue(&key, &claims)?.into())
    }
}
