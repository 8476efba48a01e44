//! Who may use `/dev`, the console and the AWS port. They ask for no credential, and the developer's own browser
//! runs other sites' pages.

use std::net::IpAddr;

use moltid_functions::http::HeaderMap;

/// A page that rebinds its own name to 127.0.0.1 still sends that name as the `Host`.
pub fn is_local(peer: IpAddr, headers: &HeaderMap) -> bool {
    let host = host_name(headers);
    let loopback = host.eq_ignore_ascii_case("localhost")
        || host.parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback());
    peer.is_loopback() && loopback
}

pub fn is_from_container(headers: &HeaderMap) -> bool {
    host_name(headers) == "host.docker.internal" || host_name(headers).parse::<IpAddr>().is_ok()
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

fn host_name(headers: &HeaderMap) -> &str {
    let host = header(headers, "host");
    let without_port = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok());
    without_port
        .map_or(host, |(name, _)| name)
        .trim_matches(['[', ']'])
}
