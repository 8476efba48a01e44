//! OAuth token introspection (RFC 7662), answered by the gate.

use moltid_shared::error::ApiError;
use moltid_shared::secrets::Token;
use moltid_shared::token::Unverified;
use moltid_shared::wire::Is;
use moltid_shared::wire::oauth::InactiveToken;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::verify::{ActiveToken, AgentFacts, Introspection};

use crate::error::Error;
use crate::routes::prelude::*;
use crate::service::gate::{self, UncheckedCredential, oauth};

impl Handler for operations::OAuthIntrospect {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let id = call.parameter(ErrorCode::PlatformNotFound)?;
        let has_token = call.request.token.is_some();
        call.http.refuse_only_in_query("token", has_token)?;
        let token = call.request.token.clone().unwrap_or_else(|| "".into());
        let outcome = match &call.key {
            Some(key) => {
                gate::ask(
                    service,
                    key,
                    UncheckedCredential::token(service, &token),
                    &Policy::default(),
                    None,
                )
                .await
            }
            None => Err(ErrorCode::InvalidApiKey.into()),
        };
        let outcome = match outcome {
            Err(Error::Refused(error)) if error.code == ErrorCode::InvalidApiKey => {
                oauth::check_is_open(service, &id).await?;
                let advice = "Send this platform's id and API key as Basic, or as client_id and client_secret in the body, never in the query string.";
                return Err(ErrorCode::InvalidClient.saying(advice).into());
            }
            outcome => outcome?,
        };
        let reply = match outcome.decision {
            Ok(admitted) => Introspection::Active(describe(&token, admitted.facts)?).into(),
            Err(_) if !has_token => return Err(ApiError::field("token", "is required").into()),
            Err(denied) => {
                let settings = &service.settings;
                let help = denied.help(
                    settings.support_contact.as_deref(),
                    &call.http.public_url(settings),
                );
                let code = denied.reason.code();
                let inactive = InactiveToken::builder()
                    .active(Is)
                    .denial_code(code)
                    .help(help)
                    .denial_reason(denied.reason.to_string());
                Reply::from(Introspection::Inactive(inactive.build())).with_denial(code)
            }
        };
        Ok(reply.with_call(outcome.call))
    }
}

/// The gate has verified `token`.
fn describe(token: &Token, agent: AgentFacts) -> Result<ActiveToken> {
    let token = Unverified::parse_any(token)
        .ok_or_else(|| Error::failed("introspection", "the token did not parse"))?;
    let active = ActiveToken::builder()
        .subject(agent.passport_id.clone())
        .client_id(agent.passport_id.clone())
        .maybe_aud(token.audience())
        .iss(token.claims.iss)
        .iat(token.claims.iat)
        .exp(token.claims.exp)
        .jti(token.claims.jti.to_string())
        .agent(agent);
    Ok(active.build())
}
