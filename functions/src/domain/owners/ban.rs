//! The operator's ban of a domain: what it covers, and which domains are too widely shared to ban.

use moltid_shared::address::Address;
use moltid_shared::owner::Domain;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::Reason;
use psl::Type;
use serde::{Deserialize, Serialize};

/// The large providers at which anyone can have a mailbox. The list catches a slip, and need not be complete.
const PUBLIC_MAIL_DOMAINS: [&str; 26] = [
    "126.com",
    "163.com",
    "aol.com",
    "fastmail.com",
    "gmail.com",
    "gmx.com",
    "gmx.de",
    "gmx.net",
    "googlemail.com",
    "hotmail.com",
    "icloud.com",
    "live.com",
    "mail.com",
    "mail.ru",
    "me.com",
    "naver.com",
    "outlook.com",
    "pm.me",
    "proton.me",
    "protonmail.com",
    "qq.com",
    "web.de",
    "yahoo.com",
    "yandex.com",
    "yandex.ru",
    "zoho.com",
];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DomainBan {
    pub banned_at: Timestamp,
    pub reason: Reason,
}

/// The domains whose ban would cover an address: `a@b.example.com` gives `b.example.com` and `example.com`.
pub fn domains_of(address: &Address) -> Vec<String> {
    let domain = address.domain();
    let parents =
        std::iter::successors(Some(domain.as_str()), |name| Some(name.split_once('.')?.1));
    parents
        .filter(|name| name.contains('.'))
        .map(str::to_owned)
        .collect()
}

/// Whether the address is at `domain`, or at one of its subdomains.
pub fn is_at(address: &Address, domain: &Domain) -> bool {
    domains_of(address)
        .iter()
        .any(|name| name == domain.as_str())
}

/// Such as `com` or `co.uk`. A free host such as `duckdns.org` is none, since an operator may well ban all of it.
pub fn is_public_suffix(domain: &Domain) -> bool {
    let name = domain.as_str().as_bytes();
    let is_icann_suffix = psl::suffix(name)
        .is_some_and(|suffix| suffix.typ() == Some(Type::Icann) && suffix.as_bytes() == name);
    is_icann_suffix || !domain.as_str().contains('.')
}

pub fn is_public_mail(domain: &Domain) -> bool {
    PUBLIC_MAIL_DOMAINS.contains(&domain.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_covers_its_subdomains_in_any_spelling_and_no_lookalike() {
        let covers =
            |address: &str| is_at(&address.parse().unwrap(), &"Bücher.de".parse().unwrap());
        for address in ["a@bücher.de", "a@BÜCHER.de", "a@x.y.XN--BCHER-KVA.DE"] {
            assert!(covers(address), "{address}");
        }
        for address in ["a@bucher.de", "a@my-bücher.de", "a@bücher.de.example"] {
            assert!(!covers(address), "{address}");
        }
    }

    #[test]
    fn a_companys_domain_is_not_public_mail() {
        let names = ["GMail.com", "example.com"];
        assert_eq!(
            names.map(|name| is_public_mail(&name.parse().unwrap())),
            [true, false]
        );
    }

    #[test]
    fn only_a_registrys_suffix_is_a_public_one() {
        let names = ["com", "co.uk", "example", "duckdns.org", "example.co.uk"];
        assert_eq!(
            names.map(|name| is_public_suffix(&name.parse().unwrap())),
            [true, true, true, false, false]
        );
    }
}
