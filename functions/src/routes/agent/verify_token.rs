//! Tells an agent what a gate with no options would say of its token.

use moltid_shared::wire::verify::{InvalidToken, TokenStatus, ValidToken};

use crate::routes::prelude::*;
use crate::service::gate;

impl Handler for operations::VerifyToken {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        match gate::verify_own_token(service, &call.request.passport_token).await? {
            Ok(admitted) => {
                let valid = ValidToken::builder()
                    .agent(admitted.facts)
                    .maybe_guardian(admitted.passport.guardian_kind());
                Ok(TokenStatus::Valid(valid.build()).into())
            }
            Err(denied) => {
                let code = denied.reason.code();
                let mut help = denied.help(None, &call.http.public_url(&service.settings));
                help.support_contact = service.settings.support_contact.clone();
                let invalid = InvalidToken::builder()
                    .denial_code(code)
                    .denial_reason(denied.reason.to_string())
                    .help(help);
                Ok(Reply::from(TokenStatus::Invalid(invalid.build())).with_denial(code))
            }
        }
    }
}
