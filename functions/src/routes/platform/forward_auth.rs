//! The gate for nginx's `auth_request`, Caddy's `forward_auth` and Traefik's `forwardAuth`.
//!
//! A proxy passes on the agent's own headers and query, so neither can change the policy. Only an admission is a 2xx.

use moltid_shared::ids::PlatformId;
use moltid_shared::secrets::Token;
use moltid_shared::text::without_prefix;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::verify::Verdict;

use crate::error::Error;
use crate::http::{Request, proxy};
use crate::routes::key_source::bad_proxy_key;
use crate::routes::prelude::*;
use crate::service::gate::{self, UncheckedCredential};

impl Handler for operations::ForwardAuth {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        proxy::refuse_forged_headers(call.http)?;
        let message = proxy::agents_request(call.http);
        let token = bearer_token(call.http);
        let presented = UncheckedCredential::signature(service, &message)
            .unwrap_or_else(|| UncheckedCredential::token(service, &token));
        let url = call.http.public_url(&service.settings);
        let method = proxy::agents_method(call.http);
        let outcome = match gate::ask(
            service,
            &call.key,
            presented,
            &Policy::default(),
            method.as_deref(),
        )
        .await
        {
            Ok(outcome) => outcome,
            Err(Error::Refused(error)) if error.code == ErrorCode::InvalidApiKey => {
                return Err(bad_proxy_key().into());
            }
            Err(error) => return Err(error),
        };
        let challenge = bearer_challenge(outcome.caller.id(), &token);
        let logged = outcome.call.clone();
        let mut verdict = outcome.into_verdict(&service.settings, &url);
        let (status, headers) = match &mut verdict {
            Verdict::Allowed(admission) => (200, admission.agent.headers()),
            Verdict::Denied(denial) => {
                let code = denial.denial_code;
                let mut headers = vec![("x-moltid-denial-code", code.as_str().to_owned())];
                if code.status() == 401 {
                    denial.enrol = Some(format!("{url}/skill.md"));
                    headers.push(("www-authenticate", challenge));
                }
                if let Some(seconds) = denial.help.retry_in {
                    headers.push(("retry-after", seconds.to_string()));
                }
                (code.status(), headers)
            }
        };
        Ok(Reply::of_gate(verdict)
            .with_call(logged)
            .with_status(status)
            .with_headers(headers))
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
