//! [`Client`]: sends a route's request and reads its answer, with time-outs and retries.

use std::time::Duration;

use moltid_shared::api::{AnswerFormat, BodyFormat, Operation, Repeat, Route};
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::secrets::{ApiKey, Token};
use moltid_shared::text::unquote;
use moltid_shared::wire::Envelope;
use moltid_shared::wire::oauth::OAuthError;
use reqwest::RequestBuilder;
use reqwest::header::CONTENT_TYPE;
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::error::Error;
use crate::http::{http_client, no_answer_from, read_body, retry_after, through_proxy};

/// One deployment of MoltID. Clones share their connections.
///
/// A call is tried up to 3 times, for 10 seconds each. One that must not run twice (`request_otp`, `verify_otp`,
/// `rotate_key`, `solve`, `revoke_tokens`) is tried again only when it is certain that the service did nothing.
/// One that a rate limit may count (`check`, `check_as_proxy`, introspection) is not tried again if its answer is lost.
#[derive(Clone, Debug)]
pub struct Client {
    http: reqwest::Client,
    url: String,
    timeout: Duration,
    attempts: u32,
    longest_wait: Duration,
}

impl Client {
    /// `url` is the deployment's, such as `https://id.example.com`, with or without `/v1`.
    pub fn new(url: &str) -> Result<Self, Error> {
        let url = unquote(url).trim_end_matches('/');
        let url = url.strip_suffix("/v1").unwrap_or(url).to_owned();
        let timeout = Duration::from_secs(10);
        let longest_wait = Duration::from_secs(5);
        Ok(Self {
            http: http_client(&url)?,
            url,
            timeout,
            attempts: 3,
            longest_wait,
        })
    }

    /// For each try.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// 1 turns retries off.
    pub fn with_attempts(self, attempts: u32) -> Self {
        Self { attempts, ..self }
    }

    /// A `Retry-After` longer than this, 5 seconds unless set, is returned as an error instead of being waited for.
    pub fn with_longest_wait(self, longest_wait: Duration) -> Self {
        Self {
            longest_wait,
            ..self
        }
    }

    /// The deployment's URL, without a final `/` or `/v1`.
    pub fn url(&self) -> &str {
        &self.url
    }

    pub(crate) fn timeout(&self) -> Duration {
        self.timeout
    }

    /// Calls a JSON route that takes no API key, such as `client.call::<operations::Health>(&Empty::default())`.
    pub async fn call<R>(&self, request: &R::Request) -> Result<R::Answer, Error>
    where
        R: Operation<Request: Serialize, Answer: DeserializeOwned>,
    {
        self.exchange(R::ROUTE, None, request).await
    }

    /// Calls one of a platform's routes.
    pub async fn call_with_key<R>(
        &self,
        key: &ApiKey,
        request: &R::Request,
    ) -> Result<R::Answer, Error>
    where
        R: Operation<Request: Serialize, Answer: DeserializeOwned>,
    {
        self.exchange(R::ROUTE, Some(key), request).await
    }

    /// Calls a route whose path has a parameter, such as a platform's OAuth routes or a passport's key set.
    pub async fn call_at<R>(
        &self,
        parameter: &str,
        key: Option<&ApiKey>,
        request: &R::Request,
    ) -> Result<R::Answer, Error>
    where
        R: Operation<Request: Serialize, Answer: DeserializeOwned>,
    {
        if parameter.is_empty()
            || !parameter
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b == b'-')
        {
            return Err(Error::Setup(
                "the path's parameter must be a platform's or a passport's id".into(),
            ));
        }
        self.exchange_at(R::ROUTE, parameter, key, request).await
    }

    /// Calls a route with any types, not only those that it declares.
    pub(crate) async fn exchange<T: DeserializeOwned>(
        &self,
        route: Route,
        key: Option<&ApiKey>,
        request: &impl Serialize,
    ) -> Result<T, Error> {
        self.exchange_at(route, "", key, request).await
    }

    async fn exchange_at<T: DeserializeOwned>(
        &self,
        route: Route,
        parameter: &str,
        key: Option<&ApiKey>,
        request: &impl Serialize,
    ) -> Result<T, Error> {
        let request = self.prepare(route, parameter, key, request)?;
        let answer = self.send(route, request).await?;
        read_answer(route.spec().format, answer).ok_or_else(|| self.unexpected(route.status()))
    }

    fn prepare(
        &self,
        route: Route,
        parameter: &str,
        key: Option<&ApiKey>,
        fields: &impl Serialize,
    ) -> Result<RequestBuilder, Error> {
        let url = format!("{}{}", self.url, route.path_for(parameter));
        let unwritable = |error: serde_json::Error| Error::Setup(error.to_string());
        let request = match route.spec().body {
            _ if route.method() != "POST" => self.http.get(url),
            BodyFormat::Form => {
                let form = write_form(&serde_json::to_value(fields).map_err(unwritable)?);
                self.http
                    .post(url)
                    .header(CONTENT_TYPE, "application/x-www-form-urlencoded")
                    .body(form)
            }
            _ => self
                .http
                .post(url)
                .header(CONTENT_TYPE, "application/json")
                .body(serde_json::to_vec(fields).map_err(unwritable)?),
        };
        Ok(match key {
            Some(key) => request.bearer_auth(key.as_str()),
            None => request,
        })
    }

    /// Forward auth takes its credentials in headers.
    pub(crate) async fn exchange_as_proxy<T: DeserializeOwned>(
        &self,
        key: &ApiKey,
        token: &Token,
    ) -> Result<T, Error> {
        let route = Route::ForwardAuth;
        let request = self.prepare(route, key.platform().as_str(), None, &())?;
        let request = request
            .header("x-moltid-key", key.as_str())
            .bearer_auth(token.as_str());
        read_answer(route.spec().format, self.send(route, request).await?)
            .ok_or_else(|| self.unexpected(200))
    }

    pub(crate) fn unexpected(&self, status: u16) -> Error {
        Error::Unexpected {
            url: format!("{}{}", self.url, through_proxy(&self.url)),
            status,
        }
    }

    /// The body of a success.
    async fn send(&self, route: Route, request: RequestBuilder) -> Result<Vec<u8>, Error> {
        let mut tries = 1;
        loop {
            let copy = request
                .try_clone()
                .ok_or_else(|| Error::Setup("a header of the request is not plain text".into()))?;
            let error = match self.send_once(route, copy).await {
                Ok(answer) => return Ok(answer),
                Err(error) => error,
            };
            let safe = is_safe_to_repeat(route, &error);
            tokio::time::sleep(
                self.pause_after(tries, &error)
                    .filter(|_| safe)
                    .ok_or(error)?,
            )
            .await;
            tries += 1;
        }
    }

    /// `None` if there is to be no further try.
    pub(crate) fn pause_after(&self, tries: u32, error: &Error) -> Option<Duration> {
        let asked = error.retry_after().unwrap_or_default();
        let jitter =
            Duration::from_millis(fastrand::u64(..100 << tries.min(6))).min(self.longest_wait);
        (tries < self.attempts && asked <= self.longest_wait).then(|| asked.saturating_add(jitter))
    }

    async fn send_once(&self, route: Route, request: RequestBuilder) -> Result<Vec<u8>, Error> {
        let lost = |error| no_answer_from(&self.url, error);
        let response = request.timeout(self.timeout).send().await.map_err(lost)?;
        let status = response.status().as_u16();
        let retry_after = retry_after(response.headers());
        let is_denial =
            route == Route::ForwardAuth && response.headers().contains_key("x-moltid-denial-code");
        let body = read_body(response)
            .await
            .map_err(lost)?
            .ok_or_else(|| self.unexpected(status))?;
        if status == route.status() || is_denial {
            return Ok(body);
        }
        let error = match (read_error(&body), status) {
            (Some(error), _) => error,
            // The gateway's own throttles and failures are not in the envelope.
            (_, 429) => ErrorCode::RateLimited
                .saying("The gateway is throttling this route. Try again shortly."),
            (_, 500..) => ErrorCode::Unavailable.saying(format!(
                "The gateway answered {status}{}. Try again shortly.",
                through_proxy(&self.url)
            )),
            _ => return Err(self.unexpected(status)),
        };
        Err(ApiError {
            status,
            retry_after,
            ..error
        }
        .into())
    }
}

fn is_safe_to_repeat(route: Route, error: &Error) -> bool {
    let is_counted = matches!(
        route,
        Route::Verify | Route::ForwardAuth | Route::OAuthIntrospect
    );
    let is_answer_lost = matches!(
        error,
        Error::NoAnswer { .. } | Error::Api(ApiError { status: 504, .. })
    );
    // The gate has probably counted that call. A second would count too, or be denied because of the first.
    if is_counted && is_answer_lost {
        return false;
    }
    error.changed_nothing() || (error.is_temporary() && route.spec().repeat == Repeat::Safe)
}

fn read_answer<T: DeserializeOwned>(format: AnswerFormat, body: Vec<u8>) -> Option<T> {
    match format {
        AnswerFormat::Envelope => match serde_json::from_slice(&body).ok()? {
            Envelope::Data(data) => Some(data),
            Envelope::Error(_) => None,
        },
        AnswerFormat::Text(_) => serde_json::from_value(String::from_utf8(body).ok()?.into()).ok(),
        _ => serde_json::from_slice(&body).ok(),
    }
}

/// An error in the envelope, or as OAuth writes one.
fn read_error(body: &[u8]) -> Option<ApiError> {
    if let Ok(Envelope::<IgnoredAny>::Error(error)) = serde_json::from_slice(body) {
        return Some(error);
    }
    let error: OAuthError = serde_json::from_slice(body).ok()?;
    let code: ErrorCode =
        serde_json::from_value(error.error.replace("temporarily_", "").into()).ok()?;
    Some(code.saying(error.error_description))
}

fn write_form(fields: &serde_json::Value) -> String {
    let fields = fields.as_object().into_iter().flatten();
    let pairs = fields.filter_map(|(name, value)| Some((name, value.as_str()?)));
    url::form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}
