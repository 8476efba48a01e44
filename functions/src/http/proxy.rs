//! What forward auth and a reverse proxy tell each other, in headers and in the query.

use moltid_shared::error::ApiError;
use moltid_shared::signing::http_signature::HttpMessage;

use super::reply::Reply;
use super::request::Request;

pub const KEY_HEADER: &str = "x-moltid-key";

/// Every config from `proxy-config` replaces or removes these, so an agent cannot spoof them to the app. A later header,
/// such as `x-moltid-tier`, is never added here: a config that is already deployed would pass on the agent's own.
const REPLACED_BY_PROXY: [&str; 9] = [
    KEY_HEADER,
    "x-moltid-method",
    "x-moltid-host",
    "x-moltid-uri",
    "x-moltid-passport-id",
    "x-moltid-trust-score",
    "x-moltid-age-days",
    "x-moltid-telegram",
    "x-moltid-denial-code",
];
pub(super) const ADDED_BY_GATEWAY: [&str; 3] =
    ["x-forwarded-for", "x-forwarded-port", "x-forwarded-proto"];

/// Refuses a header that the proxy would pass on, and that the app would take for the gate's or the proxy's.
///
/// PHP, for one, reads `X.MoltID.Passport.Id` as `X-MoltID-Passport-Id`. nginx cannot remove headers by prefix, so its
/// config removes the usual `X-Forwarded-…` ones, and asks with `forwarded=refuse` that the rest be refused.
pub fn refuse_forged_headers(http: &Request) -> Result<(), ApiError> {
    let refuses_forwarded = http.query_value("forwarded").as_deref() == Some("refuse");
    let is_forged = |name: &&str| {
        let as_apps_read_it = name.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        if as_apps_read_it.starts_with("x-moltid-") {
            return !REPLACED_BY_PROXY.contains(name);
        }
        if as_apps_read_it.starts_with("x-forwarded-") {
            return as_apps_read_it != *name
                || (refuses_forwarded && !ADDED_BY_GATEWAY.contains(name));
        }
        false
    };
    match http
        .headers
        .keys()
        .map(|name| name.as_str())
        .find(is_forged)
    {
        Some(name) => Err(ApiError::field(
            &format!("The header {name:.60}"),
            "is for the gate or the proxy to set. Send the request without it",
        )),
        None => Ok(()),
    }
}

/// The agent's request, as the proxy describes it. It is empty unless it is signed.
pub fn agents_request(http: &Request) -> HttpMessage {
    if !http.headers.contains_key("signature-agent") {
        return HttpMessage::default();
    }
    let host = told(http, "host").or_else(|| forwarded_host(&http.joined_header("forwarded")?));
    let mut message = HttpMessage::new(
        &agents_method(http).unwrap_or_default(),
        &host.unwrap_or_default(),
        &told(http, "uri").unwrap_or_default(),
    );
    for (name, value) in &http.headers {
        if name != KEY_HEADER && name != "content-length" {
            message.add_header(name.as_str(), &String::from_utf8_lossy(value.as_bytes()));
        }
    }
    if let Some(length) = agents_content_length(http) {
        message.add_header("content-length", &length);
    }
    message
}

/// The method of the agent's request. That of the proxy's own call says nothing: nginx always asks with GET.
pub fn agents_method(http: &Request) -> Option<String> {
    told(http, "method")
}

fn told(http: &Request, part: &str) -> Option<String> {
    let own = http.joined_header(&format!("x-moltid-{part}"));
    own.or_else(|| http.joined_header(&format!("x-forwarded-{part}")))
}

/// A proxy seldom passes the body on, so it gives the length in the query. A header would not do: a deployed config
/// passes on any that it does not know.
fn agents_content_length(http: &Request) -> Option<String> {
    let of_own_body = (!http.body.is_empty()).then(|| http.joined_header("content-length"));
    let length = http.query_value("content_length").or(of_own_body.flatten());
    length.filter(|length| !length.is_empty())
}

/// The first `host=` of a `Forwarded` header (RFC 7239).
fn forwarded_host(header: &str) -> Option<String> {
    let mut pairs = header
        .split([';', ','])
        .filter_map(|pair| pair.trim().split_once('='));
    let (_, host) = pairs.find(|(name, _)| name.eq_ignore_ascii_case("host"))?;
    Some(host.trim_matches('"').to_owned())
}

/// nginx asks this, since it closes a connection whose answer has a body that it does not read.
pub(super) fn wants_no_body(http: &Request) -> bool {
    http.query_value("body").as_deref() == Some("none")
}

/// Prepares a denial for the proxy to pass on to the agent. nginx drops the body, so a header repeats it.
pub(super) fn for_the_agent(refusal: Reply) -> Reply {
    let body = ascii_json(&refusal.answer);
    refusal
        .with_header("x-moltid-denial", body)
        .with_header("access-control-allow-origin", "*")
        .with_header(
            "access-control-expose-headers",
            "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After",
        )
}

/// Anything beyond ASCII is inside a string, where JSON can escape it.
fn ascii_json(json: &str) -> String {
    let escape = |unit: u16| match char::from_u32(unit.into()) {
        Some(c @ ' '..='~') => c.to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escape).collect()
}
