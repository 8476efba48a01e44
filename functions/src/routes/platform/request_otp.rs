//! Mails the code that registers a name, or the one that recovers its key.

use moltid_shared::api::operations;
use moltid_shared::wire::platform::{OtpRequest, OtpSent};

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::routes::needs::WithMailer;
use crate::service::platforms::{recovery, registrations};

impl Handler for operations::RequestOtp {
    type Needs = WithMailer;

    async fn handle(needs: &WithMailer, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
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
            let code = registrations::open(&needs.service, &name, &contact_email, call.http.source)
                .await?;
            needs
                .mailer
                .send_registration_code(&contact_email, &code)
                .await?;
            return Ok(reply);
        }
        let Some((address, code)) = recovery::open(&needs.service, &id, &contact_email).await?
        else {
            return Ok(reply);
        };
        // A 503 here would tell a stranger that they had guessed the mailbox, so only the log and its alarm are told.
        Ok(
            match needs.mailer.send_recovery_code(&address, &id, &code).await {
                Ok(()) => reply,
                Err(failure) => reply.with_hidden_failure(&failure),
            },
        )
    }
}
