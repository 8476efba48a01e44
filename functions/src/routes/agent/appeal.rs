//! Stores an agent's appeal, and mails the platform that it has open appeals.

use moltid_shared::ids::PlatformId;
use moltid_shared::wire::flags::{AppealStatus, Appealed};

use crate::dependencies::WithMailer;
use crate::routes::prelude::*;
use crate::service::moderation::appeals;

impl Handler for operations::Appeal {
    type Dependencies = WithMailer;

    async fn handle(
        dependencies: &WithMailer,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let status = appeals::make(&dependencies.service, &call.request).await?;
        let reply = Reply::from(Appealed::builder().status(status).build());
        if status != AppealStatus::Open {
            return Ok(reply);
        }
        // The appeal is stored, so a mail that fails is for the log and its alarm alone.
        Ok(
            match notify(dependencies, &call.request.platform_id).await {
                Ok(()) => reply,
                Err(failure) => reply.with_hidden_failure(&failure),
            },
        )
    }
}

async fn notify(dependencies: &WithMailer, platform: &PlatformId) -> Result<()> {
    match appeals::claim_notice(&dependencies.service, platform).await? {
        Some(address) => {
            dependencies
                .mailer
                .send_appeal_notice(&address, platform)
                .await
        }
        None => Ok(()),
    }
}
