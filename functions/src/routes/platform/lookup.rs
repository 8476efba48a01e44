//! The gate for a member who shows no token.

use std::sync::Arc;

use moltid_shared::api::operations;
use moltid_shared::wire::doors::Policy;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::gate::{self, Presented};

impl Handler for operations::Lookup {
    type Needs = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let asked = Policy::builder().options(call.request.options).build();
        let outcome = gate::ask(
            service,
            &call.key,
            Presented::id(&call.request.passport_id),
            &asked,
        )
        .await?;
        let url = call.http.public_url(&service.settings);
        Ok(Reply::of_gate(outcome.into_answer(&service.settings, &url)))
    }
}
