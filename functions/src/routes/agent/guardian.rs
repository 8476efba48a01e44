//! Names or removes a passport's guardian.

use moltid_shared::wire::key_changes::GuardianChanged;

use crate::routes::prelude::*;
use crate::service::passports::guardians;
use crate::service::passports::statements::Statement;

impl Handler for operations::Guardian {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let urls = call.http.own_urls(&service.settings);
        let statement = Statement::read(service, &call.request.statement, &urls, "guardian")?;
        let guardian = guardians::set(service, &statement, call.request.proof.as_ref()).await?;
        Ok(GuardianChanged::builder()
            .maybe_guardian(guardian)
            .build()
            .into())
    }
}
