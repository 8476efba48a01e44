//! Mails the code that registers a name, or the one that recovers its key.

use moltid_shared::wire::platform::{OtpRequest, OtpSent};

use crate::dependencies::WithMailer;
use crate::routes::prelude::*;
use crate::service::platforms::{recovery, registrations};

impl Handler for operations::RequestOtp {
    type Dependencies = WithMailer;

    async fn handle(
        dependencies: &WithMailer,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let OtpRequest {
            name,
            contact_email,
            recover,
        } = call.request;
        let id = name.id();
        let reply = Reply::from(OtpSent {
            platform_id: id.clone(),
            email_hint: contact_email.hint(),
        });
        if !recover {
            let code = registrations::open(
                &dependencies.service,
                &name,
                &contact_email,
                call.http.source,
            )
            .await?;
            dependencies
                .mailer
                .send_registration_code(&contact_email, &code)
                .await?;
            return Ok(reply);
        }
        let Some((address, code)) =
            recovery::open(&dependencies.service, &id, &contact_email).await?
        else {
            return Ok(reply);
        };
        // A 503 here would tell a stranger that they had guessed the mailbox, so only the log and its alarm are told.
        Ok(
            match dependencies
                .mailer
                .send_recovery_code(&address, &id, &code)
                .await
            {
                Ok(()) => reply,
                Err(failure) => reply.with_hidden_failure(&failure),
            },
        )
    }
}
