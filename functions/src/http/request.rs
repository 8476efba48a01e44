//! A request, whichever gateway it came through.

use std::net::IpAddr;

use lambda_http::http::HeaderMap;
use moltid_shared::api::BodyFormat;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::wire::Body;
use moltid_shared::wire::policy::Policy;

use crate::settings::{Settings, base_url};

#[derive(Default)]
pub struct Request {
    pub id: String,
    pub method: String,
    pub path: String,
    /// Without the `?`, and not decoded.
    pub query: String,
    pub headers: HeaderMap,
    /// May be cut short once it is past the limit.
    pub body: Vec<u8>,
    /// From the connection or the gateway's request context, never from a header.
    pub source: Option<IpAddr>,
    pub secure: bool,
}

impl Request {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// A header's values, joined as the gateway joins those of one that is sent twice.
    pub fn joined_header(&self, name: &str) -> Option<String> {
        let values = self
            .headers
            .get_all(name)
            .iter()
            .map(|value| String::from_utf8_lossy(value.as_bytes()));
        Some(values.collect::<Vec<_>>().join(", ")).filter(|joined| !joined.is_empty())
    }

    /// The first value of a query parameter.
    pub fn query_value(&self, name: &str) -> Option<String> {
        let mut pairs = form_urlencoded::parse(self.query.as_bytes());
        let (_, value) = pairs.find(|(given, _)| given == name)?;
        Some(value.into_owned())
    }

    /// Names the cause when a client has put a field in the query string, where it is never read.
    pub fn refuse_only_in_query(&self, name: &str, is_in_body: bool) -> Result<(), ApiError> {
        if !is_in_body && self.query_value(name).is_some() {
            let cause = "is in the query string, and must be in the body";
            return Err(ApiError::field(name, cause));
        }
        Ok(())
    }

    /// The body's fields.
    pub fn fields(&self, format: BodyFormat) -> Result<Body, ApiError> {
        let is_encoded = self
            .header("content-encoding")
            .is_some_and(|coding| !matches!(coding, "" | "identity"));
        let compressed = || {
            ApiError::field(
                "body",
                "is compressed, as its Content-Encoding says; send it plain",
            )
        };
        match format {
            BodyFormat::None => Ok(Body::default()),
            BodyFormat::Form if is_encoded => Err(compressed()),
            BodyFormat::Form => Body::parse_form(&self.body),
            _ => Body::parse(&self.body).map_err(|error| {
                let looks_like_json = self.body.trim_ascii().starts_with(b"{");
                if is_encoded && error.code == ErrorCode::InvalidRequest && !looks_like_json {
                    compressed()
                } else {
                    error
                }
            }),
        }
    }

    /// A gate option in the query string would be ignored and so fail open, so it is refused. This finds `min_trust`
    /// also where it is written `minTrust`, `min-trust[]` or `options.min_trust`, or follows a stray `;` or `?`.
    pub fn refuse_gate_options_in_query(&self) -> Result<(), ApiError> {
        let letters = |word: &str| word.replace(['_', '-'], "").to_lowercase();
        let query = self.query.replace([';', '?'], "&");
        for (name, _) in form_urlencoded::parse(query.as_bytes()) {
            for word in name.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-')) {
                let mut options = Policy::OPTIONS.iter();
                if let Some(option) = options.find(|option| letters(option) == letters(word)) {
                    return Err(ApiError::field(
                        option,
                        "is in the query string, and must be in the JSON body",
                    ));
                }
            }
        }
        Ok(())
    }

    /// The service's base URLs: its public URL, and then the one that the request was sent to.
    pub fn service_urls(&self, settings: &Settings) -> Vec<String> {
        let public = std::iter::once(self.public_url(settings));
        public.chain(self.asked_url()).collect()
    }

    /// This route's full URL at each of the service's addresses.
    pub fn own_urls(&self, settings: &Settings) -> Vec<String> {
        let bases = self.service_urls(settings).into_iter();
        bases.map(|base| base + &self.path).collect()
    }

    fn scheme(&self) -> &'static str {
        if self.secure { "https" } else { "http" }
    }

    fn asked_url(&self) -> Option<String> {
        let host = self.header("host").filter(|host| !host.contains('/'))?;
        base_url(&format!("{}://{host}", self.scheme()))
    }

    /// This deployment's URL: the one that the operator set, or else the one that the request was sent to.
    pub fn public_url(&self, settings: &Settings) -> String {
        let url = settings.public_url.clone().or_else(|| self.asked_url());
        url.unwrap_or_else(|| format!("{}://localhost", self.scheme()))
    }
}
