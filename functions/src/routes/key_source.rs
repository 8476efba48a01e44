//! Where each kind of caller puts its API key.

use aws_smithy_types::base64;
use moltid_shared::api::{Access, Spec, callers};
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::roles::Role;
use moltid_shared::secrets::ApiKey;
use moltid_shared::text::without_prefix;
use moltid_shared::wire::Body;

use crate::error::Result;
use crate::http::{Request, proxy};
use crate::service::access::UncheckedKey;

/// Takes from a request the API key that its route's access asks for, if any.
pub trait KeySource {
    type Key: Send + Sync;

    fn take(spec: &Spec, http: &Request, body: &Body) -> Result<Self::Key>;

    /// The key to check before a bad field is reported.
    fn api_key(_: &Self::Key) -> Option<&UncheckedKey> {
        None
    }
}

impl KeySource for callers::Platform {
    type Key = UncheckedKey;

    fn take(spec: &Spec, http: &Request, body: &Body) -> Result<UncheckedKey> {
        let least_role = match spec.access {
            Access::Platform(role) => role,
            _ => Role::Admin,
        };
        Ok(UncheckedKey::new(
            body.api_key(http.header("authorization"))?,
            least_role,
        ))
    }

    fn api_key(key: &UncheckedKey) -> Option<&UncheckedKey> {
        Some(key)
    }
}

/// The key must be that of the platform in the path, so an agent cannot bring a key and a policy of its own.
impl KeySource for callers::Proxy {
    type Key = UncheckedKey;

    fn take(spec: &Spec, http: &Request, _: &Body) -> Result<UncheckedKey> {
        let key = http
            .joined_header(proxy::KEY_HEADER)
            .and_then(|key| key.parse().ok());
        Ok(of_platform_in_path(spec, http, key).ok_or_else(bad_proxy_key)?)
    }
}

/// A 400, since a 401 would send the agent to solve again.
pub fn bad_proxy_key() -> ApiError {
    let message =
        "X-MoltID-Key must be sent once, and be a working key of the platform in the path.";
    ApiError {
        status: 400,
        ..ErrorCode::InvalidApiKey.saying(message)
    }
}

/// `None` unless the key belongs to the platform in the path. The error then depends on whether that platform exists.
impl KeySource for callers::OAuthClient {
    type Key = Option<UncheckedKey>;

    fn take(spec: &Spec, http: &Request, body: &Body) -> Result<Option<UncheckedKey>> {
        let in_header = http.header("authorization").map(client_in_header);
        let (id, secret) = match (in_header, body.optional::<String>("client_secret")?) {
            (Some(_), Some(_)) => {
                return Err(ApiError::field(
                    "client_secret",
                    "must not come with an Authorization header",
                )
                .into());
            }
            (Some((id, secret)), None) => (id.or(body.optional("client_id")?), Some(secret)),
            (None, secret) => (body.optional("client_id")?, secret),
        };
        let key = secret.and_then(|secret| secret.parse::<ApiKey>().ok());
        let key =
            key.filter(|key| id.is_none_or(|id| id.eq_ignore_ascii_case(key.platform().as_str())));
        Ok(of_platform_in_path(spec, http, key))
    }
}

/// The id and the secret of `Basic`, or no id and the whole header.
fn client_in_header(header: &str) -> (Option<String>, String) {
    let pair = base64::decode(without_prefix(header, "basic ").trim()).unwrap_or_default();
    // OAuth has each of the two form-encoded.
    let decode = |text: &str| {
        form_urlencoded::parse(text.as_bytes())
            .map(|(part, _)| part)
            .collect::<String>()
    };
    match String::from_utf8_lossy(&pair).split_once(':') {
        Some((id, secret)) => (Some(decode(id)), decode(secret)),
        None => (None, header.to_owned()),
    }
}

fn of_platform_in_path(spec: &Spec, http: &Request, key: Option<ApiKey>) -> Option<UncheckedKey> {
    let platform = spec.parameter(&http.path)?;
    let key = key.filter(|key| platform.eq_ignore_ascii_case(key.platform().as_str()))?;
    Some(UncheckedKey::new(key, Role::Gate))
}

/// A token or a JWS is a field of the request, which its use case checks. The webhook checks its own secret.
macro_rules! without_api_key {
    ($($caller:ident),*) => {$(
        impl KeySource for callers::$caller {
            type Key = ();

            fn take(_: &Spec, _: &Request, _: &Body) -> Result<()> {
                Ok(())
            }
        }
    )*};
}

without_api_key!(Anyone, Holder, Signer, Telegram);
