//! Makes a passport an owner's.

use crate::routes::prelude::*;
use crate::service::owners::joining;
use crate::service::passports::statements::Statement;

impl Handler for operations::Join {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let urls = call.http.own_urls(&service.settings);
        let statement = Statement::read(service, &call.request.statement, &urls, "join_code")?;
        Ok(joining::join(service, &statement).await?.into())
    }
}
