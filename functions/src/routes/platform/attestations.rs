//! Pages through the caller's own ratings, in the order of their passport ids.

use moltid_shared::wire::paging::PassportPage;

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::moderation::ratings;

impl Handler for operations::Attestations {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let caller = access::authenticate(service, &call.key).await?;
        let request = call.request;
        let wanted = PassportPage::builder()
            .maybe_limit(request.limit)
            .maybe_cursor(request.cursor)
            .build();
        let page = match &request.passport_id {
            Some(passport) => ratings::own_rating(service, &caller, passport).await?,
            None => ratings::own_ratings(service, &caller, &wanted).await?,
        };
        Ok(page.into())
    }
}
