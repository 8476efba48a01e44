//! The gate for nginx's `auth_request`, Caddy's `forward_auth` and Traefik's `forwardAuth`.
//!
//! A proxy passes on the agent's own headers and query, so neither can change the policy. Only an admission is a 2xx.

use std::sync::Arc;

use moltid_shared::api::operations;
use moltid_shared::error::ErrorCode;
use moltid_shared::ids::PlatformId;
use moltid_shared::secrets::Token;
use moltid_shared::text::without_prefix;
use moltid_shared::wire::doors::{ForwardAuthAnswer, Policy};
use moltid_shared::wire::gate::{Admission, Decision, DenialCode, GateAnswer};

use crate::error::Error;
use crate::error::Result;
use crate::http::Reply;
use crate::http::Request;
use crate::http::proxy;
use crate::routes::handler::{Call, Handler};
use crate::routes::key_source::bad_proxy_key;
use crate::service::Service;
use crate::service::gate::{self, Presented};

impl Handler for operations::ForwardAuth {
    type Needs = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        proxy::refuse_forged_headers(call.http)?;
        let message = proxy::agents_request(call.http);
        let token = bearer_token(call.http);
        let presented = Presented::signature(service, &message)
            .unwrap_or_else(|| Presented::token(service, &token));
        let url = call.http.public_url(&service.settings);
        let outcome = match gate::ask(service, &call.key, presented, &Policy::default()).await {
            Ok(outcome) => outcome,
            Err(Error::Refused(error)) if error.code == ErrorCode::InvalidApiKey => {
                return Err(bad_proxy_key().into());
            }
            Err(error) => return Err(error),
        };
        let challenge = bearer_challenge(outcome.caller.id(), &token);
        let answer = outcome.into_answer(&service.settings, &url);
        Ok(match answer.decision.clone() {
            Decision::Allowed(admission) => admit(answer, &admission),
            Decision::Denied(refusal) => {
                let guide = format!("{url}/skill.md");
                deny(answer, refusal.denial_code, guide, challenge)
            }
        })
    }
}

/// Always all four headers, so that a proxy that copies them leaves none of the agent's own.
fn admit(answer: GateAnswer, admission: &Admission) -> Reply<ForwardAuthAnswer> {
    let telegram = admission
        .linked_accounts
        .as_ref()
        .and_then(|accounts| accounts.telegram.as_ref());
    Reply::from(ForwardAuthAnswer::builder().answer(answer).build())
        .with_header("x-moltid-passport-id", admission.passport_id.as_str())
        .with_header("x-moltid-trust-score", admission.trust_score.to_string())
        .with_header("x-moltid-age-days", admission.age_days.to_string())
        .with_header(
            "x-moltid-telegram",
            telegram.map_or("-", |handle| handle.as_str()),
        )
}

fn deny(
    answer: GateAnswer,
    code: DenialCode,
    guide: String,
    challenge: String,
) -> Reply<ForwardAuthAnswer> {
    use DenialCode::{
        SignatureInvalid, SignatureRequired, TokenInvalid, TokenRevoked, WrongAudience,
    };
    let needs_new_credential = matches!(
        code,
        TokenInvalid | TokenRevoked | WrongAudience | SignatureInvalid | SignatureRequired
    );
    let body = ForwardAuthAnswer::builder()
        .answer(answer)
        .maybe_enrol(needs_new_credential.then_some(guide));
    let name = serde_json::to_value(code).unwrap_or_default();
    let reply = Reply::from(body.build())
        .with_header("x-moltid-denial-code", name.as_str().unwrap_or_default())
        .with_denial(code);
    if needs_new_credential {
        reply
            .with_status(401)
            .with_header("www-authenticate", challenge)
    } else {
        reply.with_status(403)
    }
}

/// The realm is the platform's id, so an agent that knows only the app's URL learns whose token it needs.
fn bearer_challenge(platform: &PlatformId, token: &Token) -> String {
    if token.as_str().is_empty() {
        format!("Bearer realm=\"{platform}\"")
    } else {
        format!("Bearer realm=\"{platform}\", error=\"invalid_token\"")
    }
}

/// Empty if there is none.
fn bearer_token(http: &Request) -> Token {
    let header = http.joined_header("authorization").unwrap_or_default();
    let token = without_prefix(&header, "bearer ");
    if token.len() < header.len() {
        token.into()
    } else {
        "".into()
    }
}
