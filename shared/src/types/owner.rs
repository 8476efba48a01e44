//! An owner's domain and id, its join code, and the names that it gives its agents.

use std::str::FromStr;

use url::{Host, Url};

use super::ids::PlatformId;
use super::secrets::{ALPHANUMERIC, Hashed, spell};
use super::text::{Invalid, as_typed, credential, invalid, is_label};

const DOMAIN_KIND: &str = "domain:";
/// DNS allows 253 characters, and the proof's record adds 18.
const LONGEST_DOMAIN: usize = 235;

/// A domain name in lower case and punycode, with no closing dot. It may be written as a URL.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Domain(String);

plain_text!(Domain, { "type": "string", "examples": ["example.com"] });

impl FromStr for Domain {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        if text.contains(char::is_whitespace) || text.matches("://").count() > 1 {
            return invalid("must be one domain name, such as example.com");
        }
        let url = if text.contains("://") {
            Url::parse(&text)
        } else {
            Url::parse(&format!("https://{text}"))
        };
        let url = url.ok().filter(|url| url.username().is_empty());
        // Under a scheme that is not the web's, a URL keeps its host as it was typed, even if that is an IP address.
        let host = url.and_then(|url| Host::parse(url.host_str()?).ok());
        let Some(Host::Domain(host)) = host else {
            return invalid("must be a domain name, such as example.com");
        };
        let name = host.strip_suffix('.').unwrap_or(&host);
        let is_plain = |label: &str| {
            (1..=63).contains(&label.len())
                && label.trim_matches('-') == label
                && label
                    .bytes()
                    .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
        };
        if name.len() > LONGEST_DOMAIN || !name.split('.').all(is_plain) {
            return invalid(
                "must be a domain name of letters, digits and hyphens, such as example.com",
            );
        }
        Ok(Self(name.to_owned()))
    }
}

/// `domain:example.com`. Later releases may add other kinds. A bare domain is read as its id.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct OwnerId(String);

plain_text!(OwnerId, { "type": "string", "examples": ["domain:example.com"] });

impl OwnerId {
    /// The domain, if the owner is one.
    pub fn domain(&self) -> Option<Domain> {
        self.0
            .strip_prefix(DOMAIN_KIND)
            .map(|name| Domain(name.to_owned()))
    }
}

impl From<&Domain> for OwnerId {
    fn from(domain: &Domain) -> Self {
        Self(format!("{DOMAIN_KIND}{domain}"))
    }
}

impl FromStr for OwnerId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        let is_other_kind = |kind: &str, name: &str| {
            let is_printable =
                name.len() <= LONGEST_DOMAIN && name.bytes().all(|byte| byte.is_ascii_graphic());
            is_label(kind, 32) && !name.starts_with("//") && is_printable
        };
        match text.split_once(':') {
            Some((kind, name)) if kind.eq_ignore_ascii_case("domain") => {
                Ok(Self::from(&name.parse()?))
            }
            Some((kind, name)) if is_other_kind(kind, name) => Ok(Self(text.into_owned())),
            _ => Ok(Self::from(&text.parse()?)),
        }
    }
}

/// What an owner calls one of its agents. It need not be unique, and means nothing without the owner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AgentName(String);

plain_text!(AgentName, { "type": "string", "pattern": "^[a-z][a-z0-9-]{0,39}$", "examples": ["scout"] });

impl FromStr for AgentName {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let name = as_typed(text);
        if !is_label(&name, 40) {
            return invalid("must be 1 to 40 of a-z, 0-9 and -, and start with a letter");
        }
        Ok(Self(name.into_owned()))
    }
}

/// `join_<account>_<random>`. It lets agents join that account, and does nothing else.
#[derive(Clone, PartialEq, Eq)]
pub struct JoinCode(String, PlatformId);

secret_text!(JoinCode, { "type": "string", "examples": ["join_acme_<32 letters and digits>"] });

impl JoinCode {
    /// A code for `account` that ends in 32 random letters and digits.
    pub fn new(account: &PlatformId, random: [[u8; 16]; 2]) -> Self {
        let tail = random.map(|part| spell(part, ALPHANUMERIC, 16)).concat();
        Self(format!("join_{account}_{tail}"), account.clone())
    }

    /// The account that the code names. That is no proof that the code is genuine.
    pub fn account(&self) -> &PlatformId {
        &self.1
    }

    /// The form in which the code is stored.
    pub fn hashed(&self) -> Hashed {
        Hashed::of(&self.0)
    }
}

impl FromStr for JoinCode {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(credential(text));
        match text
            .strip_prefix("join_")
            .and_then(|rest| rest.split_once('_'))
        {
            Some((account, tail)) if tail.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
                Ok(Self(text.to_string(), account.parse()?))
            }
            _ => invalid("must be a code of the form join_<account>_<letters and digits>"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_is_read_as_people_paste_it() {
        for text in [
            "example.com",
            " Example.COM. ",
            "https://example.com:8443/about?a=1",
            "\"example.com/\"",
            "htps://Example.com",
        ] {
            assert_eq!(
                text.parse::<Domain>().unwrap().as_str(),
                "example.com",
                "{text}"
            );
        }
        assert_eq!(
            "bücher.de".parse::<Domain>().unwrap().as_str(),
            "xn--bcher-kva.de"
        );
        for text in [
            "",
            "me@example.com",
            "192.0.2.1",
            "htps://192.0.2.1",
            "htps://8",
            "[::1]",
            "a..com",
            "*.example.com",
            "a b.com",
        ] {
            assert!(text.parse::<Domain>().is_err(), "{text}");
        }
    }

    #[test]
    fn an_owners_id_is_a_domains_or_of_a_later_kind() {
        for text in [
            "domain:example.com",
            "Domain:Example.com.",
            "example.com",
            "https://example.com",
        ] {
            assert_eq!(
                text.parse::<OwnerId>().unwrap().as_str(),
                "domain:example.com",
                "{text}"
            );
        }
        let later: OwnerId = "github:Acme".parse().unwrap();
        assert_eq!((later.as_str(), later.domain()), ("github:Acme", None));
    }
}
