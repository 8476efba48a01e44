//! Checks the two mailed codes, and changes the platform's contact address.

use crate::routes::prelude::*;
use crate::service::platforms::handovers;

impl Handler for operations::ConfirmContact {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let url = call.http.public_url(&service.settings);
        Ok(handovers::confirm(service, &call.key, &call.request, &url)
            .await?
            .into())
    }
}
