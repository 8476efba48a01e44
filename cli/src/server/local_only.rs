//! Keeps `/dev`, the console and the AWS port to callers on this machine. They ask for no credential, so they must also
//! refuse what another site's page sends through the developer's browser.

use std::net::IpAddr;

use moltid_functions::http::HeaderMap;
use url::{Host, Url};

/// A page that rebinds its own name to 127.0.0.1 still sends that name as the `Host`.
pub fn is_local(peer: IpAddr, headers: &HeaderMap) -> bool {
    let names_loopback = match host(headers) {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    };
    peer.is_loopback() && names_loopback
}

pub fn is_from_container(headers: &HeaderMap) -> bool {
    match host(headers) {
        Some(Host::Domain(name)) => name == "host.docker.internal",
        address => address.is_some(),
    }
}

/// Browsers say which site's page made a request, and a page cannot change that. Other clients say nothing.
pub fn is_from_another_site(headers: &HeaderMap) -> bool {
    let own = format!("http://{}", header(headers, "host"));
    headers.get("origin").is_some_and(|origin| *origin != own)
        || !matches!(
            header(headers, "sec-fetch-site"),
            "" | "none" | "same-origin"
        )
}

fn header<'a>(headers: &'a HeaderMap, name: &str) -> &'a str {
    headers
        .get(name)
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default()
}

/// `None` if the `Host` header has anything but a host and a port.
fn host(headers: &HeaderMap) -> Option<Host> {
    let url = Url::parse(&format!("http://{}", header(headers, "host"))).ok()?;
    let is_origin = url.as_str() == url.origin().ascii_serialization() + "/";
    url.host().filter(|_| is_origin).map(|host| host.to_owned())
}
