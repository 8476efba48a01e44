//! Pages through the caller's own ratings, in the order of their passport ids.

use std::sync::Arc;

use moltid_shared::api::operations;
use moltid_shared::wire::paging::PassportPage;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::moderation::ratings;
use crate::service::{Service, access};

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
