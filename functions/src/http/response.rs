//! Turns a handler's reply or error into a response and a log line.

use std::time::{Duration, Instant};

use lambda_http::http::{HeaderValue, Response, StatusCode};
use moltid_shared::api::{AnswerFormat, Route};
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::wire::Envelope;
use moltid_shared::wire::denial::{DenialCode, DenialHelp};
use moltid_shared::wire::oauth::OAuthError;

use super::reply::Reply;
use super::request::Request;
use super::{probe, proxy};
use crate::error::{Error, Result, TokenDenied};
use crate::log::LogLine;

/// A route as far as this module cares. The local server has some that are not declared.
#[derive(Clone, Copy, Debug)]
pub struct Endpoint {
    pub method: &'static str,
    pub path: &'static str,
    pub status: u16,
    pub route: Option<Route>,
}

impl From<Route> for Endpoint {
    fn from(route: Route) -> Self {
        Self {
            method: route.method(),
            path: route.path(),
            status: route.status(),
            route: Some(route),
        }
    }
}

impl Endpoint {
    fn takes(&self, method: &str) -> bool {
        self.method == method || self.method == "ANY" || (self.method == "GET" && method == "HEAD")
    }

    /// The `Cache-Control` of a public document.
    fn public(&self) -> Option<&'static str> {
        self.route?.spec().public
    }
}

/// Checks the route and the method, runs `handler` until the deadline, and gives the response with its log line.
pub async fn respond(
    endpoint: Option<Endpoint>,
    request: &Request,
    deadline: Duration,
    handler: impl Future<Output = Result<Reply>>,
) -> (Response<String>, LogLine) {
    let started = Instant::now();
    let outcome = match endpoint {
        None => Err(not_found(&request.path).into()),
        Some(endpoint) if endpoint.public().is_some() && is_preflight(request) => {
            Ok(Reply::text("text/plain", String::new())
                .with_header("access-control-allow-headers", "*"))
        }
        Some(endpoint) if !endpoint.takes(&request.method) => {
            let message = format!("{} takes {} only.", endpoint.path, endpoint.method);
            Err(ErrorCode::MethodNotAllowed.saying(message).into())
        }
        Some(_) => match tokio::time::timeout(deadline, handler).await {
            Ok(outcome) => outcome,
            Err(_) => Err(Error::failed("request", "out of time")),
        },
    };
    let (reply, error_code) = match outcome {
        Ok(reply) => (reply, None),
        Err(Error::Refused(error)) => (error_reply(endpoint, &error), Some(error.code)),
        Err(Error::Denied(denied)) => {
            let TokenDenied { reason, help, call } = *denied;
            let error = ErrorCode::UnauthorizedClient.saying(reason.to_string());
            let reply = oauth_error(&error, Some(reason.code()), help);
            (
                reply.with_denial(reason.code()).with_call(call),
                Some(error.code),
            )
        }
        Err(failure) => {
            let reply = error_reply(endpoint, &ApiError::unavailable());
            (
                reply.with_hidden_failure(&failure),
                Some(ErrorCode::Unavailable),
            )
        }
    };
    let is_about_agent =
        reply.denial_code.is_some() || error_code == Some(ErrorCode::InvalidRequest);
    let reply = match endpoint.and_then(|endpoint| endpoint.route) {
        Some(Route::ForwardAuth) if is_about_agent => proxy::for_the_agent(reply),
        Some(Route::ForwardAuth) if error_code.is_some() && probe::is_probe(request) => {
            probe::answer(reply, request)
        }
        _ => reply,
    };
    let status = reply
        .status
        .or(endpoint.map(|endpoint| endpoint.status))
        .unwrap_or(404);
    let line = LogLine {
        request_id: request.id.clone(),
        route: endpoint.map_or("unknown", |endpoint| endpoint.path),
        status,
        error_code: error_code.map(ErrorCode::as_str),
        denial_code: reply.denial_code,
        call: reply.call.clone(),
        cause: reply.hidden_failure.clone(),
        duration_ms: started.elapsed().as_micros() as f64 / 1_000.0,
    };
    (response(endpoint, request, status, reply), line)
}

fn is_preflight(request: &Request) -> bool {
    request.method == "OPTIONS" && request.header("access-control-request-method").is_some()
}

fn error_reply(endpoint: Option<Endpoint>, error: &ApiError) -> Reply {
    let route = endpoint.and_then(|endpoint| endpoint.route);
    let mut reply = match route.map(|route| route.spec().format) {
        Some(AnswerFormat::OAuth) => oauth_error(error, None, DenialHelp::default()),
        _ => Reply::json(&Envelope::<()>::Error(error.clone())).with_status(error.status),
    };
    if route == Some(Route::OAuthIntrospect) && error.status == 401 {
        reply = reply.with_header("www-authenticate", "Basic realm=\"MoltID\"");
    }
    if let Some(seconds) = error.retry_after {
        reply = reply.with_header("retry-after", seconds.to_string());
    }
    if let Some(endpoint) = endpoint.filter(|_| error.code == ErrorCode::MethodNotAllowed) {
        reply = reply.with_header(
            "allow",
            if endpoint.method == "GET" {
                "GET, HEAD"
            } else {
                endpoint.method
            },
        );
    }
    reply
}

fn oauth_error(error: &ApiError, denial_code: Option<DenialCode>, help: DenialHelp) -> Reply {
    let code = match error.code {
        ErrorCode::Unavailable => "temporarily_unavailable",
        code => code.as_str(),
    };
    // RFC 6749 allows only printable ASCII, less the quote and the backslash.
    let description = error.message.replace(
        |c: char| !matches!(c, ' '..='~') || matches!(c, '"' | '\\'),
        "'",
    );
    let body = OAuthError::builder()
        .error(code.to_owned())
        .error_description(description)
        .maybe_denial_code(denial_code)
        .help(help);
    Reply::json(&body.build()).with_status(error.status)
}

fn response(
    endpoint: Option<Endpoint>,
    request: &Request,
    status: u16,
    reply: Reply,
) -> Response<String> {
    let is_forward_auth = endpoint.and_then(|endpoint| endpoint.route) == Some(Route::ForwardAuth);
    let body = if request.method == "HEAD" || (is_forward_auth && proxy::wants_no_body(request)) {
        String::new()
    } else {
        reply.answer
    };
    let mut response = Response::new(body);
    *response.status_mut() =
        StatusCode::from_u16(status).unwrap_or(StatusCode::SERVICE_UNAVAILABLE);
    let headers = response.headers_mut();
    let public = endpoint.and_then(|endpoint| endpoint.public());
    // Every other answer is either live state or a secret.
    let caching = public.filter(|_| status < 300).unwrap_or("no-store");
    headers.insert("cache-control", HeaderValue::from_static(caching));
    headers.insert(
        "x-content-type-options",
        HeaderValue::from_static("nosniff"),
    );
    if public.is_some() {
        headers.insert("access-control-allow-origin", HeaderValue::from_static("*"));
    }
    for (name, value) in reply
        .headers
        .into_iter()
        .chain([("x-request-id", request.id.clone())])
    {
        if let Ok(value) = HeaderValue::try_from(value) {
            headers.insert(name, value);
        }
    }
    response
}

/// Names the route that the caller meant, if the path differs from it only by slashes, letter case or `/v1`.
fn not_found(path: &str) -> ApiError {
    fn words(path: &str) -> Vec<String> {
        path.split('/')
            .map(str::to_ascii_lowercase)
            .filter(|word| !matches!(word.as_str(), "" | "v1"))
            .collect()
    }
    let asked = words(path);
    let mut paths = Route::ALL.iter().flat_map(|route| route.spec().paths());
    match paths.find(|path| words(path) == asked) {
        Some(path) => ErrorCode::NotFound.saying(format!(
            "There is no such route. Did you mean {path}? Check for a stray slash, or a missing or doubled /v1."
        )),
        None => ErrorCode::NotFound.into(),
    }
}
