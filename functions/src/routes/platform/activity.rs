//! The caller's admissions and denials, by hour.

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::activity::hours;

impl Handler for operations::Activity {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        Ok(hours::latest(service, caller.id(), call.request.hours())
            .await?
            .into())
    }
}
