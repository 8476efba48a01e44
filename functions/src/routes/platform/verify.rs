//! The gate: may the agent with this token or this signed request come in?

use moltid_shared::error::ApiError;
use moltid_shared::signing::http_signature::HttpMessage;
use moltid_shared::text::Invalid;

use crate::routes::prelude::*;
use crate::service::access;
use crate::service::gate::{self, UncheckedCredential};

impl Handler for operations::Verify {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let request = &call.request;
        let message = request.signed_request.as_ref().and_then(HttpMessage::of);
        if request.signed_request.is_some() && message.is_none() {
            access::authenticate(service, &call.key).await?;
            return Err(ApiError::field(
                "signed_request's url",
                "must be a whole http or https URL",
            )
            .into());
        }
        let signature = message
            .as_ref()
            .and_then(|message| UncheckedCredential::signature(service, message));
        let presented = match (signature, &request.passport_token) {
            (Some(signature), _) => signature,
            (None, Some(token)) => UncheckedCredential::token(service, token),
            (None, None) => UncheckedCredential::faulty_signature(Invalid(
                "Signature-Agent names no passport".into(),
            )),
        };
        let signed_method = request.signed_request.as_ref().map(|signed| &signed.method);
        // A WebSocket's handshake is signed as a GET, and its platform calls it a write.
        let method = [signed_method, request.method.as_ref()]
            .into_iter()
            .flatten()
            .map(String::as_str)
            .max_by_key(|method| !gate::limits::is_read(method));
        let outcome = gate::ask(service, &call.key, presented, &request.policy, method).await?;
        let url = call.http.public_url(&service.settings);
        let logged = outcome.call.clone();
        let verdict = outcome.into_verdict(&service.settings, &url);
        Ok(Reply::of_gate(verdict).with_call(logged))
    }
}
