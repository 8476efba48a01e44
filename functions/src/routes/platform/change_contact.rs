//! Starts a change of contact address, by mailing a code to the old address and another to the new one.

use moltid_shared::wire::settings::ContactCodesSent;

use crate::dependencies::WithMailer;
use crate::routes::prelude::*;
use crate::service::platforms::handovers;

impl Handler for operations::ChangeContact {
    type Dependencies = WithMailer;

    async fn handle(
        dependencies: &WithMailer,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let address = &call.request.contact_email;
        let codes =
            handovers::open(&dependencies.service, &call.key, address, call.http.source).await?;
        dependencies
            .mailer
            .send_handover_code(
                &codes.old_address,
                &codes.platform,
                address,
                &codes.old_code,
            )
            .await?;
        dependencies
            .mailer
            .send_takeover_code(address, &codes.new_code)
            .await?;
        Ok(ContactCodesSent::builder()
            .email_hint(address.hint())
            .build()
            .into())
    }
}
