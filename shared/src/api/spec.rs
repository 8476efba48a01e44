//! What a route's declaration says.

use crate::types::error::ErrorCode;
use crate::types::roles::Role;

/// Everything about a route but its types.
#[derive(Debug)]
#[non_exhaustive]
pub struct Spec {
    /// What the route is for, in a line.
    pub summary: &'static str,
    /// `GET`, `POST` or `ANY`. A `GET` route takes `HEAD` too.
    pub method: &'static str,
    /// It may have one parameter, written `{name}`.
    pub path: &'static str,
    /// Whether the parameter is a file's path, and so may have slashes.
    pub has_nested_path: bool,
    /// Other paths of the same route.
    pub aliases: &'static [&'static str],
    /// The name of its Lambda binary, and of its file in `events/`.
    pub binary: &'static str,
    /// The status of a success.
    pub status: u16,
    /// Who may call it.
    pub access: Access,
    /// Whether it is idempotent, so that a client may retry after a lost response.
    pub repeat: Repeat,
    /// Its own errors, beyond those that follow from its access and its body.
    pub errors: &'static [ErrorCode],
    /// The template's policies that its function needs.
    pub rights: &'static [&'static str],
    /// How the request is written.
    pub body: BodyFormat,
    /// How the answer is written.
    pub format: AnswerFormat,
    /// For a public document, which any web page may read: its `Cache-Control`.
    pub public: Option<&'static str>,
    /// The gateway's rate limit.
    pub throttle: Throttle,
}

impl Spec {
    /// The values of the fields that a declaration may leave out.
    pub(super) const OPTIONAL: Self = Self {
        summary: "",
        method: "",
        path: "",
        binary: "",
        status: 0,
        access: Access::Anyone,
        repeat: Repeat::Unsafe,
        errors: &[],
        rights: &[],
        has_nested_path: false,
        aliases: &[],
        body: BodyFormat::Json,
        format: AnswerFormat::Envelope,
        public: None,
        throttle: Throttle::Default,
    };

    /// Whether the route admits agents, and so is called for every one of a platform's requests.
    pub fn is_door(&self) -> bool {
        self.throttle == Throttle::Gate
    }

    /// The path and its aliases.
    pub fn paths(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.path).chain(self.aliases.iter().copied())
    }

    /// If `path` is this route's, the value of its parameter. That is empty for a route that has none.
    pub fn parameter<'a>(&self, path: &'a str) -> Option<&'a str> {
        self.paths().find_map(|pattern| {
            let Some((before, rest)) = pattern.split_once('{') else {
                return (pattern == path).then_some("");
            };
            let (_name, after) = rest.split_once('}')?;
            let value = path.strip_prefix(before)?.strip_suffix(after)?;
            let fits = self.has_nested_path || !value.contains('/');
            (fits && !value.is_empty()).then_some(value)
        })
    }
}

/// Who may call a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// No credential is needed.
    Anyone,
    /// An agent, with a live, unscoped token as `passport_token`.
    Holder,
    /// A platform, with its API key as `api_key` or as a bearer token. The key has at least this role.
    Platform(Role),
    /// A platform's proxy, with any of its API keys in `X-MoltID-Key`.
    Proxy,
    /// A platform as an OAuth client, with its id and any of its API keys.
    OAuthClient,
    /// An agent, with a JWS that its key signed.
    Signer,
    /// Telegram, with the webhook's secret.
    Telegram,
}

/// A type for each kind of [`Access`], so that a handler is given an API key only if its route declares one.
pub mod callers {
    /// See [`Access::Anyone`](super::Access::Anyone).
    #[derive(Debug)]
    pub struct Anyone;
    /// See [`Access::Holder`](super::Access::Holder).
    #[derive(Debug)]
    pub struct Holder;
    /// See [`Access::Platform`](super::Access::Platform).
    #[derive(Debug)]
    pub struct Platform;
    /// See [`Access::Proxy`](super::Access::Proxy).
    #[derive(Debug)]
    pub struct Proxy;
    /// See [`Access::OAuthClient`](super::Access::OAuthClient).
    #[derive(Debug)]
    pub struct OAuthClient;
    /// See [`Access::Signer`](super::Access::Signer).
    #[derive(Debug)]
    pub struct Signer;
    /// See [`Access::Telegram`](super::Access::Telegram).
    #[derive(Debug)]
    pub struct Telegram;
}

/// Whether a route is idempotent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// Sending it twice does no harm.
    Safe,
    /// It sends a mail, spends something, or kills the credential that it was called with.
    Unsafe,
}

/// How a request's fields are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BodyFormat {
    /// One JSON object. Unknown fields are ignored.
    Json,
    /// One JSON object. An unknown field is refused.
    StrictJson,
    /// `application/x-www-form-urlencoded`
    Form,
    /// There are no fields. The handler may still read the bytes.
    None,
}

/// How a route's answers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnswerFormat {
    /// JSON under `data`.
    Envelope,
    /// JSON as it is.
    Bare,
    /// JSON as it is, with errors as OAuth writes them.
    OAuth,
    /// Text of this content type.
    Text(&'static str),
}

/// The gateway's rate limit on a route, which all callers share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Throttle {
    /// The template's `RouteRateLimit`.
    Default,
    /// The template's `GateRateLimit`.
    Gate,
    /// This many requests a second.
    PerSecond(u32),
}
