//! A passport's working key, for any verifier of its signatures. An inactive passport has none.

use moltid_shared::wire::site::{Jwk, JwkSet};

use crate::routes::prelude::*;
use crate::service::{access, passports};

impl Handler for operations::AgentJwks {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let passport =
            passports::get(service, &call.parameter(ErrorCode::PassportNotFound)?).await?;
        let is_stopped = access::is_stopped(service, &passport).await?;
        let key = passport.working_key().filter(|_| !is_stopped);
        let keys = key
            .iter()
            .map(|key| Jwk::ed25519(key.thumbprint(), key))
            .collect();
        Ok(JwkSet { keys }.into())
    }
}
