//! Web origins, such as `https://forum.example`, at which a platform is served.

use std::str::FromStr;

use url::Url;

use super::text::{Invalid, invalid, unquote};

const LONGEST_HOST: usize = 253;

/// `http(s)://host[:port]`, in lower case, with no default port and no closing slash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin(String);

plain_text!(Origin, { "type": "string", "maxLength": 300, "examples": ["https://forum.example"] });

impl Origin {
    /// `http` or `https`.
    pub fn scheme(&self) -> &str {
        self.0.split_once("://").unwrap_or_default().0
    }

    /// The host, and the port unless it is the scheme's default.
    pub fn authority(&self) -> &str {
        self.0.split_once("://").unwrap_or_default().1
    }

    /// The origin that a scheme and a `Host` header make. `None` if either is not plain.
    pub fn new(scheme: &str, authority: &str) -> Option<Self> {
        // A URL's parser forgives these, and punycode takes quadratic time.
        let is_plain = !authority
            .contains(|c: char| c.is_ascii_control() || " @%/\\?#".contains(c))
            && !authority.ends_with(':')
            && authority.split(':').all(|part| part.len() <= LONGEST_HOST);
        let url = is_plain
            .then(|| Url::parse(&format!("{scheme}://{authority}")))?
            .ok()?;
        let is_reachable = matches!(url.scheme(), "http" | "https")
            && url.port() != Some(0)
            && url.domain().is_none_or(is_host_name);
        is_reachable.then(|| Self(url.origin().ascii_serialization()))
    }

    /// A URL's origin, and the rest of it: the path, the query and the fragment.
    pub fn split_url(url: &str) -> Option<(Self, &str)> {
        let (scheme, rest) = url.split_once("://")?;
        let (authority, rest) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        Some((Self::new(scheme, authority)?, rest))
    }
}

/// No wildcard, and no empty label.
fn is_host_name(host: &str) -> bool {
    let is_label = |label: &str| {
        let is_plain = |b: u8| b.is_ascii_alphanumeric() || b"-_".contains(&b);
        !label.is_empty() && label.bytes().all(is_plain)
    };
    host.len() <= LONGEST_HOST && host.split('.').all(is_label)
}

impl FromStr for Origin {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match Self::split_url(unquote(text)) {
            Some((origin, "" | "/")) => Ok(origin),
            Some(_) => invalid("must have no path, query or fragment, as in https://forum.example"),
            None => invalid(
                "must be http(s)://host or http(s)://host:port, with no wildcard or user name",
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_has_at_most_253_bytes_before_and_after_punycode() {
        let is_host = |host: String| Origin::new("https", &host).is_some();
        assert!(is_host("a".repeat(253)));
        assert!(!is_host("a".repeat(254)));
        // Punycode drops soft hyphens, and lengthens the rest.
        assert!(!is_host(format!("a{}", "\u{ad}".repeat(127))));
        assert!(!is_host(format!("{}example", "ü.".repeat(40))));
    }

    #[test]
    fn an_origin_has_one_spelling() {
        let spellings = [
            ("HTTPS://Forum.Example:443/", "https://forum.example"),
            ("http://forum.example:443", "http://forum.example:443"),
            ("http://[0:0:0:0:0:0:0:1]:80", "http://[::1]"),
            (
                "https://bücher.example:8443",
                "https://xn--bcher-kva.example:8443",
            ),
        ];
        for (text, origin) in spellings {
            assert_eq!(text.parse::<Origin>().unwrap().as_str(), origin);
        }
        let bad = [
            "forum.example",
            "ftp://a.b",
            "https://",
            "https://a.b/x",
            "https://*.a.b",
            "https://me@a.b",
            "https://a.b:0",
            "https://a.b:",
            "https://a.b:+1",
            "https://a.b\\@c.d",
        ];
        for text in bad {
            assert!(text.parse::<Origin>().is_err(), "{text}");
        }
    }
}
