//! Builds the HTTP client (TLS, proxies, no redirects), and describes its failures.

use std::sync::Arc;

use hyper_util::client::proxy::matcher::Matcher;
use moltid_shared::text::{printable, redact};
use reqwest::header::{HeaderMap, RETRY_AFTER};
use url::{Host, Url};

use crate::error::Error;

/// The longest real answer is a page of 100 ratings with 8 KiB of metadata each.
const LONGEST_ANSWER: usize = 2 << 20;

/// The whole body, or `None` once it is longer than any real answer.
pub async fn read_body(mut response: reqwest::Response) -> reqwest::Result<Option<Vec<u8>>> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        body.extend_from_slice(&chunk);
        if body.len() > LONGEST_ANSWER {
            return Ok(None);
        }
    }
    Ok(Some(body))
}

/// The proxy that the environment names for `url`, without its password. Loopback never goes through one.
pub fn proxy_for(url: &str) -> Option<String> {
    if is_loopback(&Url::parse(url).ok()?) {
        return None;
    }
    let proxy = Matcher::from_env().intercept(&url.parse().ok()?)?;
    Some(proxy.uri().to_string().trim_end_matches('/').to_owned())
}

/// Why a call to `url` failed, and through which proxy.
pub fn describe_failure(url: &str, error: reqwest::Error) -> String {
    format!("{}{}", root_cause(error), through_proxy(url))
}

pub(crate) fn no_answer_from(url: &str, error: reqwest::Error) -> Error {
    let never_connected = error.is_connect();
    let cause = describe_failure(url, error);
    let url = url.to_owned();
    if never_connected {
        Error::Unreachable { url, cause }
    } else {
        Error::NoAnswer { url, cause }
    }
}

/// Words to put after a failure, or nothing if there is no proxy.
pub(crate) fn through_proxy(url: &str) -> String {
    match proxy_for(url) {
        Some(proxy) => format!(
            " (through the proxy {proxy}; see HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY)"
        ),
        None => String::new(),
    }
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

/// `None` unless it is `http` or `https`, with no user name or password, which would be sent as a credential.
pub(crate) fn parse_http_url(text: &str) -> Option<Url> {
    let url = Url::parse(text).ok()?;
    let has_credential = !url.username().is_empty() || url.password().is_some();
    (matches!(url.scheme(), "http" | "https") && !has_credential).then_some(url)
}

/// The innermost cause, which never has the URL: a bot's token is part of one.
pub fn root_cause(error: reqwest::Error) -> String {
    let error = error.without_url();
    let chain = std::iter::successors(Some(&error as &dyn std::error::Error), |error| {
        error.source()
    });
    chain.last().map(ToString::to_string).unwrap_or_default()
}

/// An HTTP client for `url` that follows no redirect, since a redirect would carry a credential elsewhere.
pub fn http_client(url: &str) -> Result<reqwest::Client, Error> {
    let parsed =
        parse_http_url(url).filter(|url| url.query().is_none() && url.fragment().is_none());
    let parsed = parsed.ok_or_else(|| {
        // Whatever comes before an @ may be a password, and whatever comes after a ? may be a key.
        let shown = url
            .rsplit_once('@')
            .map_or(url.to_owned(), |(_, rest)| format!("…@{rest}"));
        let shown = shown
            .split_once('?')
            .map_or(shown.clone(), |(start, _)| format!("{start}?…"));
        let shown = printable(&redact(&shown));
        Error::Setup(format!(
            "the URL must look like https://id.example.com, but it is \"{shown:.24}\""
        ))
    })?;
    let no_tls = |error: rustls::Error| Error::Setup(format!("TLS is not available: {error}"));
    #[expect(
        deprecated,
        reason = "the provider that replaces ring's is an AWS crate, which this client does not link"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls =
        rustls::ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    // Plain HTTP must work on a machine that has no certificates installed.
    let tls = match parsed.scheme() {
        "https" => rustls_platform_verifier::BuilderVerifierExt::with_platform_verifier(
            tls.map_err(no_tls)?,
        ),
        _ => tls.map(|tls| tls.with_root_certificates(rustls::RootCertStore::empty())),
    };
    let builder = reqwest::Client::builder()
        .tls_backend_preconfigured(tls.map_err(no_tls)?.with_no_client_auth())
        .user_agent(concat!("moltid/", env!("CARGO_PKG_VERSION")))
        .redirect(reqwest::redirect::Policy::none());
    let builder = if is_loopback(&parsed) {
        builder.no_proxy()
    } else {
        builder
    };
    builder
        .build()
        .map_err(|error| Error::Setup(root_cause(error)))
}

/// In seconds. A date is not read.
pub(crate) fn retry_after(headers: &HeaderMap) -> Option<u64> {
    headers.get(RETRY_AFTER)?.to_str().ok()?.parse().ok()
}
