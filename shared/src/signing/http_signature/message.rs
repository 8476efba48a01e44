//! The parts of a request that a signature can cover.

use std::collections::BTreeMap;

use crate::types::origin::Origin;
use crate::wire::verify::SignedRequest;

pub(super) const TAG: &str = "web-bot-auth";

#[derive(Default)]
pub struct HttpMessage {
    pub method: String,
    /// As the `Host` header has it.
    pub authority: String,
    /// The path and the query.
    pub uri: String,
    /// By lower-case name.
    headers: BTreeMap<String, String>,
}

impl HttpMessage {
    pub fn new(method: &str, authority: &str, uri: &str) -> Self {
        Self {
            method: method.trim().to_ascii_uppercase(),
            authority: authority.trim().to_owned(),
            uri: uri.to_owned(),
            headers: BTreeMap::new(),
        }
    }

    /// A request with no headers yet. `rest` is what follows the origin in its URL.
    pub(super) fn to(method: &str, origin: &Origin, rest: &str) -> Self {
        let slash = if rest.starts_with('/') { "" } else { "/" };
        Self::new(method, origin.authority(), &format!("{slash}{rest}"))
    }

    /// `None` if its URL is not one.
    pub fn of(request: &SignedRequest) -> Option<Self> {
        let (origin, rest) = Origin::split_url(request.url.trim_ascii())?;
        let mut message = Self::to(&request.method, &origin, rest);
        for (name, value) in &request.headers {
            message.add_header(name, value);
        }
        Some(message)
    }

    /// The values of a header that is sent twice are joined, as HTTP does.
    pub fn add_header(&mut self, name: &str, value: &str) {
        let value = value.trim_matches([' ', '\t']);
        self.headers
            .entry(name.to_ascii_lowercase())
            .and_modify(|earlier| *earlier = format!("{earlier}, {value}"))
            .or_insert_with(|| value.to_owned());
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(String::as_str)
    }

    pub(super) fn path(&self) -> &str {
        self.uri.split_once('?').map_or(&self.uri, |(path, _)| path)
    }

    /// Without its `?`.
    pub(super) fn query(&self) -> &str {
        self.uri.split_once('?').map_or("", |(_, query)| query)
    }

    /// Those of `origins` that the request was sent to. A `Host` has no scheme, so there can be two.
    pub fn origins_among(&self, origins: &[Origin]) -> Vec<Origin> {
        let is_asked = |origin: &&Origin| {
            Origin::new(origin.scheme(), &self.authority).as_ref() == Some(origin)
        };
        origins.iter().filter(is_asked).cloned().collect()
    }

    /// Every origin that the request could have been sent to.
    pub fn possible_origins(&self) -> Vec<Origin> {
        ["https", "http"]
            .into_iter()
            .filter_map(|scheme| Origin::new(scheme, &self.authority))
            .collect()
    }
}

impl std::fmt::Debug for HttpMessage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "HttpMessage({} headers)", self.headers.len())
    }
}
