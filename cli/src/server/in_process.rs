//! An AWS SDK connector that calls the emulator directly, which saves the local server a socket for each call.

use std::sync::Arc;

use aws_smithy_runtime_api::client::http::{
    HttpConnector, HttpConnectorFuture, SharedHttpConnector, http_client_fn,
};
use aws_smithy_runtime_api::client::orchestrator::{HttpRequest, HttpResponse};
use aws_smithy_runtime_api::client::result::ConnectorError;
use aws_smithy_types::body::SdkBody;
use axum::BoxError;
use axum::body::{Bytes, to_bytes};
use axum::http::Response;
use moltid_functions::aws::Aws;

use super::cloud::Cloud;

pub fn connect(cloud: Arc<Cloud>, aws: Aws) -> Aws {
    let connector = SharedHttpConnector::new(InProcess(cloud));
    Aws {
        config: aws
            .config
            .into_builder()
            .http_client(http_client_fn(move |_, _| connector.clone()))
            .build(),
        ..aws
    }
}

#[derive(Debug)]
struct InProcess(Arc<Cloud>);

impl HttpConnector for InProcess {
    fn call(&self, request: HttpRequest) -> HttpConnectorFuture {
        let answer = exchange(self.0.clone(), request);
        HttpConnectorFuture::new(async {
            answer
                .await
                .map_err(|error| ConnectorError::other(error, None))
        })
    }
}

async fn exchange(cloud: Arc<Cloud>, request: HttpRequest) -> Result<HttpResponse, BoxError> {
    let (head, body) = request.try_into_http1x()?.into_parts();
    let (head, body) = cloud
        .answer(
            &head,
            Bytes::copy_from_slice(body.bytes().unwrap_or_default()),
        )
        .await
        .into_parts();
    Ok(Response::from_parts(head, SdkBody::from(to_bytes(body, usize::MAX).await?)).try_into()?)
}
