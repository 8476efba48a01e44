//! Revokes every token and link code that a passport has had so far.

use moltid_shared::wire::Is;
use moltid_shared::wire::agent::TokensRevoked;

use crate::routes::prelude::*;
use crate::service::passports;

impl Handler for operations::RevokeTokens {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        passports::tokens::revoke(service, &call.request.passport_token).await?;
        Ok(TokensRevoked { revoked: Is }.into())
    }
}
