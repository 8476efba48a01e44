//! Sends the operator's AWS calls through the proxy that the environment names. Functions never use one.

use anyhow::Result;
use aws_smithy_runtime_api::client::http::{
    HttpConnector, HttpConnectorFuture, SharedHttpConnector,
};
use aws_smithy_runtime_api::client::orchestrator::{HttpRequest, HttpResponse};
use aws_smithy_runtime_api::client::result::ConnectorError;
use aws_smithy_types::body::SdkBody;
use axum::BoxError;
use moltid_client::{describe_failure, proxy_for};
use moltid_functions::aws::Https;

/// `https`, with the same trusted roots, but honouring `HTTPS_PROXY` and `NO_PROXY`.
pub fn apply(https: Https) -> Result<Https> {
    let proxied = reqwest::Client::builder()
        .tls_backend_preconfigured(https.tls())
        .redirect(reqwest::redirect::Policy::none())
        .build()?;
    let connector = Connector {
        proxied,
        direct: https.direct(),
    };
    Ok(https.with_connector(SharedHttpConnector::new(connector)))
}

#[derive(Debug)]
struct Connector {
    proxied: reqwest::Client,
    direct: SharedHttpConnector,
}

impl HttpConnector for Connector {
    fn call(&self, request: HttpRequest) -> HttpConnectorFuture {
        if proxy_for(request.uri()).is_none() {
            return self.direct.call(request);
        }
        let answer = exchange(self.proxied.clone(), request);
        HttpConnectorFuture::new(async { answer.await.map_err(ConnectorError::io) })
    }
}

async fn exchange(client: reqwest::Client, request: HttpRequest) -> Result<HttpResponse, BoxError> {
    let url = request.uri().to_owned();
    let request = request
        .try_into_http1x()?
        .map(|body| body.bytes().unwrap_or_default().to_vec());
    let response = client
        .execute(request.try_into()?)
        .await
        .map_err(|error| describe_failure(&url, error))?;
    let mut answer = axum::http::Response::new(());
    *answer.status_mut() = response.status();
    *answer.headers_mut() = response.headers().clone();
    let body = response
        .bytes()
        .await
        .map_err(|error| describe_failure(&url, error))?;
    Ok(answer.map(|()| SdkBody::from(body)).try_into()?)
}
