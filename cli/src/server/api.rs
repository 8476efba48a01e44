//! The API port. It stands in for API Gateway: it routes each request to its function's handler.

use std::net::IpAddr;
use std::sync::Arc;

use axum::body::Body;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use http_body_util::BodyExt;
use moltid_functions::app::App;
use moltid_functions::http::{Request, respond};
use moltid_functions::log::LogLine;
use moltid_functions::random;
use moltid_shared::api::Route;
use moltid_shared::wire::MAX_BODY_BYTES;
use tokio::net::TcpListener;

use super::dev::Dev;
use super::listen::{SEND_TIMEOUT, spawn_http};

/// API Gateway's limit. Up to it a long body is read and dropped, so that its sender gets to see the 413.
const LONGEST_DRAINED: usize = 10 << 20;

pub struct Api {
    dev: Arc<Dev>,
    app_for: Box<dyn Fn(Route) -> Arc<App> + Send + Sync>,
    log: Box<dyn Fn(&LogLine) + Send + Sync>,
}

impl Api {
    /// `app_for` may give each route an `App` of its own, with its own caches and rights, as Lambda does.
    pub fn new(
        dev: Arc<Dev>,
        app_for: impl Fn(Route) -> Arc<App> + Send + Sync + 'static,
        log: impl Fn(&LogLine) + Send + Sync + 'static,
    ) -> Self {
        Self {
            dev,
            app_for: Box::new(app_for),
            log: Box::new(log),
        }
    }

    pub fn serve(self, listener: TcpListener) {
        let api = Arc::new(self);
        spawn_http(listener, move |peer, request| {
            // As on Lambda, a handler runs to its end even if the caller hangs up.
            let answering = tokio::spawn(api.clone().answer(peer, request));
            async {
                answering
                    .await
                    .unwrap_or_else(|_| StatusCode::SERVICE_UNAVAILABLE.into_response())
            }
        });
    }

    async fn answer(self: Arc<Self>, peer: IpAddr, request: axum::extract::Request) -> Response {
        let (head, body) = request.into_parts();
        let request = Request {
            id: random::hex::<8>().unwrap_or_default(),
            method: head.method.to_string(),
            path: head.uri.path().to_owned(),
            query: head.uri.query().unwrap_or_default().to_owned(),
            headers: head.headers,
            body: tokio::time::timeout(SEND_TIMEOUT, read_body(body))
                .await
                .unwrap_or_default(),
            source: Some(peer),
            secure: false,
        };
        let Some(route) = Route::at(&request.path) else {
            let (response, line) = self.dev.respond(&request).await;
            // The console polls, and would fill the log.
            if request.method != "GET" || line.status != 200 {
                self.record(line, &request);
            }
            return response.into_response();
        };
        let app = (self.app_for)(route);
        let (response, line) = respond(
            Some(route.into()),
            &request,
            app.deadline,
            app.handle(route, &request),
        )
        .await;
        self.record(line, &request);
        response.into_response()
    }

    fn record(&self, line: LogLine, request: &Request) {
        (self.log)(&line);
        self.dev.log_subscription.offer(&line);
        self.dev.requests.remember(line, &request.path);
    }
}

/// Keeps one byte more than the limit, which is enough to refuse it. A body that breaks off is empty, never a prefix.
async fn read_body(mut body: Body) -> Vec<u8> {
    let mut kept = Vec::new();
    let mut seen = 0;
    while seen < LONGEST_DRAINED
        && let Some(frame) = body.frame().await
    {
        let Ok(frame) = frame else { return Vec::new() };
        let data = frame.into_data().unwrap_or_default();
        seen += data.len();
        kept.extend_from_slice(&data[..data.len().min(MAX_BODY_BYTES + 1 - kept.len())]);
    }
    kept
}
