//! What a handler is, and the steps that every request takes around it.

use std::str::FromStr;

use futures_util::future::BoxFuture;
use moltid_shared::api::{BodyFormat, Operation};
use moltid_shared::error::ErrorCode;
use moltid_shared::wire::FromBody;
use serde::Serialize;

use super::key_source::KeySource;
use crate::dependencies::Dependencies;
use crate::error::Result;
use crate::http::{Reply, Request};
use crate::service::Service;
use crate::service::access::{self, Caller, UncheckedKey};

/// Implemented for each route's type in `moltid_shared::api`.
pub trait Handler:
    Operation<Caller: KeySource, Request: FromBody + Send, Answer: Serialize> + Sized
{
    type Dependencies: Dependencies;

    fn handle(
        dependencies: &Self::Dependencies,
        call: Call<'_, Self>,
    ) -> impl Future<Output = Result<Reply<Self::Answer>>> + Send;
}

/// A request that has been parsed.
pub struct Call<'a, R: Handler> {
    /// The API key, on a platform's route.
    pub key: <R::Caller as KeySource>::Key,
    pub request: R::Request,
    pub http: &'a Request,
}

impl<R: Handler> Call<'_, R> {
    /// The path's parameter. One that does not parse names nothing, and gets `unknown`.
    pub fn parameter<T: FromStr>(&self, unknown: ErrorCode) -> Result<T> {
        let text = R::ROUTE.spec().parameter(&self.http.path);
        Ok(text.and_then(|text| text.parse().ok()).ok_or(unknown)?)
    }
}

/// Parses the request, runs the handler, and renders its answer. Faults are reported in the order size, JSON, API key,
/// fields.
pub async fn run<R: Handler>(dependencies: &R::Dependencies, http: &Request) -> Result<Reply> {
    let spec = R::ROUTE.spec();
    let body = http.fields(spec.body)?;
    let key = R::Caller::take(spec, http, &body)?;
    let mut request = R::Request::from_body(&body);
    if spec.is_door() && spec.body == BodyFormat::StrictJson {
        request = request.and_then(|request| http.refuse_gate_options_in_query().map(|()| request));
    }
    let request = match request {
        Ok(request) => request,
        Err(bad_field) => {
            // A key is otherwise checked inside the use case's own read, to save a round trip.
            if let Some((service, key)) = dependencies.service().zip(R::Caller::api_key(&key)) {
                check_key(service, key).await?;
            }
            return Err(bad_field.into());
        }
    };
    R::handle(dependencies, Call { key, request, http })
        .await?
        .render(spec.format)
}

/// Boxed, so that it is compiled once and not in every binary.
fn check_key<'a>(service: &'a Service, key: &'a UncheckedKey) -> BoxFuture<'a, Result<Caller>> {
    Box::pin(access::authenticate(service, key))
}
