//! Tells an agent what a gate with no options would say of its token.

use std::sync::Arc;

use moltid_shared::api::operations;
use moltid_shared::time::DateTime;
use moltid_shared::wire::Is;
use moltid_shared::wire::agent::{InvalidToken, TokenStatus, ValidToken};
use moltid_shared::wire::key_changes::TokenReport;

use crate::error::Result;
use crate::http::Reply;
use crate::routes::handler::{Call, Handler};
use crate::service::Service;
use crate::service::gate;

impl Handler for operations::VerifyToken {
    type Needs = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        match gate::verify_own_token(service, &call.request.passport_token).await? {
            Ok(admitted) => {
                let valid = ValidToken {
                    valid: Is,
                    passport_id: admitted.passport_id,
                    trust_score: admitted.breakdown.score(),
                    age_days: admitted.age_days,
                    linked_accounts: admitted.passport.linked_accounts(),
                    trust_breakdown: admitted.breakdown,
                };
                let report = TokenReport::builder()
                    .status(TokenStatus::Valid(valid))
                    .maybe_key_changed_at(admitted.passport.key_changed_at.map(DateTime))
                    .maybe_guardian(admitted.passport.guardian_kind());
                Ok(report.build().into())
            }
            Err(denied) => {
                let help = denied.help(None, &call.http.public_url(&service.settings));
                let refusal = denied.refusal;
                let invalid = InvalidToken {
                    valid: Is,
                    denial_code: refusal.denial_code,
                    denial_reason: refusal.denial_reason,
                    support_contact: service.settings.support_contact.clone(),
                };
                let report = TokenReport::builder()
                    .status(TokenStatus::Invalid(invalid))
                    .maybe_standing(help.standing)
                    .maybe_appeal(help.appeal)
                    .build();
                Ok(Reply::from(report).with_denial(refusal.denial_code))
            }
        }
    }
}
