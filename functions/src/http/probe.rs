//! Forward auth's answer to `moltid admin doctor`, which asks what a gateway does to headers in each direction.
//!
//! A probe is a request with a fixed, invalid API key, and is refused like any other. A proxy replaces the key, so an
//! agent cannot send one through it. The answer holds header names and fixed samples, and never a request's values.

use serde::{Deserialize, Serialize};

use super::proxy::{ADDED_BY_GATEWAY, KEY_HEADER};
use super::reply::Reply;
use super::request::Request;

/// It does not parse as a key, so it is refused before the table is read or a header is found to be forged.
pub const KEY: &str = "doctor-probe";
/// Holds a [`Report`], as JSON.
pub const REPORT_HEADER: &str = "x-moltid-probe";
const MOST_NAMES_ADDED: usize = 5;
const LONGEST_NAME: usize = 60;

/// What depends on a header passing the gateway unchanged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// Forward auth itself.
    Essential,
    /// nginx's config, which leaves it to the gate to refuse a forged header.
    Refusal,
    /// Only a hand-written proxy config. Those from `proxy-config` do without it.
    Optional,
}

pub struct Sample {
    pub name: &'static str,
    pub value: &'static str,
    pub need: Need,
}

const fn sample(name: &'static str, value: &'static str, need: Need) -> Sample {
    Sample { name, value, need }
}

pub const REQUEST_HEADERS: &[Sample] = &[
    sample("authorization", "Bearer probe", Need::Essential),
    sample("signature", "probe=:cHJvYmU=:", Need::Essential),
    sample(
        "signature-input",
        r#"probe=("@path");tag="probe""#,
        Need::Essential,
    ),
    sample(
        "signature-agent",
        r#""https://probe.invalid""#,
        Need::Essential,
    ),
    sample("x-moltid-method", "PUT", Need::Essential),
    sample("x-moltid-host", "probe.invalid", Need::Essential),
    sample("x-moltid-uri", "/a%2fb//c?d=e,f", Need::Essential),
    sample("x_moltid_passport_id", "probe", Need::Refusal),
    sample("x.moltid.passport.id", "probe", Need::Refusal),
    sample("x-forwarded-probe", "probe", Need::Refusal),
    sample("x-forwarded-method", "PUT", Need::Optional),
    sample("x-forwarded-host", "probe.invalid", Need::Optional),
    sample("x-forwarded-uri", "/a%2fb//c?d=e,f", Need::Optional),
    sample("forwarded", "host=probe.invalid", Need::Optional),
];

pub const RESPONSE_HEADERS: &[Sample] = &[
    sample("x-moltid-passport-id", "probe", Need::Essential),
    sample("x-moltid-trust-score", "0", Need::Essential),
    sample("x-moltid-age-days", "0", Need::Essential),
    sample("x-moltid-telegram", "-", Need::Essential),
    sample("x-moltid-denial-code", "probe", Need::Essential),
    sample("x-moltid-denial", r#"{"a":"b, c"}"#, Need::Essential),
    sample("access-control-allow-origin", "*", Need::Essential),
    sample(
        "www-authenticate",
        r#"Bearer realm="probe""#,
        Need::Optional,
    ),
];

/// What became of the sample headers on their way.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    /// Dropped, or renamed.
    pub missing: Vec<String>,
    pub changed: Vec<String>,
    /// Names that were not sent, and that the gate would refuse as forged.
    pub added: Vec<String>,
}

impl Report {
    /// `received` gives a header's value.
    pub fn of(sent: &[Sample], received: impl Fn(&str) -> Option<String>) -> Self {
        let mut report = Self::default();
        for Sample { name, value, .. } in sent {
            match received(name) {
                None => report.missing.push((*name).to_owned()),
                Some(other) if other != *value => report.changed.push((*name).to_owned()),
                Some(_) => {}
            }
        }
        report
    }
}

pub(super) fn is_probe(http: &Request) -> bool {
    http.header(KEY_HEADER) == Some(KEY)
}

/// Adds the report on the request's headers, and the samples of a response's.
pub(super) fn answer(refusal: Reply, http: &Request) -> Reply {
    let report = Report {
        added: added_names(http),
        ..Report::of(REQUEST_HEADERS, |name| http.joined_header(name))
    };
    let samples = RESPONSE_HEADERS
        .iter()
        .map(|sample| (sample.name, sample.value.to_owned()));
    refusal.with_headers(samples.collect()).with_header(
        REPORT_HEADER,
        serde_json::to_string(&report).unwrap_or_default(),
    )
}

fn added_names(http: &Request) -> Vec<String> {
    let is_expected = |name: &str| {
        name == KEY_HEADER
            || ADDED_BY_GATEWAY.contains(&name)
            || REQUEST_HEADERS.iter().any(|sample| sample.name == name)
    };
    (http.headers.keys().map(|name| name.as_str()))
        .filter(|name| name.starts_with("x-forwarded-") || name.starts_with("x-moltid-"))
        .filter(|name| !is_expected(name))
        .take(MOST_NAMES_ADDED)
        .map(|name| format!("{name:.LONGEST_NAME$}"))
        .collect()
}
