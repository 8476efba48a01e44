//! Trades a mailed code for an API key.

use moltid_shared::wire::platform::{NewKey, VerifyOtpRequest};

use crate::routes::prelude::*;
use crate::service::platforms::{recovery, registrations};

impl Handler for operations::VerifyOtp {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let VerifyOtpRequest { platform_id, otp } = call.request;
        let api_key = if otp.is_for_recovery() {
            recovery::redeem(service, &platform_id, &otp).await?
        } else {
            registrations::confirm(service, &platform_id, &otp).await?
        };
        Ok(NewKey {
            platform_id,
            api_key,
        }
        .into())
    }
}
