//! Where a webhook may be: the guard against server-side request forgery.

use std::net::IpAddr;
use std::str::FromStr;

use ipnet::IpNet;
use url::{Host, Url};

/// The ranges of IANA's special-purpose registries that are not globally reachable, and those that tunnel to IPv4.
const NOT_PUBLIC: [&str; 19] = [
    "0.0.0.0/8",       // This network
    "10.0.0.0/8",      // Private
    "100.64.0.0/10",   // Shared
    "127.0.0.0/8",     // Loopback
    "169.254.0.0/16",  // Link-local, with the metadata address
    "172.16.0.0/12",   // Private
    "192.0.0.0/24",    // Protocol assignments
    "192.0.2.0/24",    // Documentation
    "192.88.99.0/24",  // 6to4 relays
    "192.168.0.0/16",  // Private
    "198.18.0.0/15",   // Benchmarking
    "198.51.100.0/24", // Documentation
    "203.0.113.0/24",  // Documentation
    "224.0.0.0/4",     // Multicast
    "240.0.0.0/4",     // Reserved, and broadcast
    "2001::/23",       // Protocol assignments, with Teredo
    "2001:db8::/32",   // Documentation
    "2002::/16",       // 6to4
    "3fff::/20",       // Documentation
];

/// The setting `WEBHOOK_TARGETS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WebhookTargets {
    Public,
    Loopback,
}

impl WebhookTargets {
    pub fn allows(self, address: IpAddr) -> bool {
        let address = address.to_canonical();
        match self {
            Self::Public => is_public(address),
            Self::Loopback => address.is_loopback(),
        }
    }

    /// Refuses what is plain from the URL alone. A name's addresses are checked when it is connected to.
    pub fn check(self, url: &str) -> Result<Url, &'static str> {
        let refusal = match self {
            Self::Public => "must be an https URL at a public address",
            Self::Loopback => {
                "must be at localhost, 127.0.0.1 or [::1], since WEBHOOK_TARGETS is loopback"
            }
        };
        let url = Url::parse(url).or(Err(refusal))?;
        let is_host_allowed = match url.host().ok_or(refusal)? {
            Host::Ipv4(address) => self.allows(address.into()),
            Host::Ipv6(address) => self.allows(address.into()),
            Host::Domain(name) if self == Self::Loopback => name == "localhost",
            Host::Domain(name) => could_be_public(name),
        };
        let is_scheme_allowed = url.scheme() == "https" || self == Self::Loopback;
        if is_host_allowed && is_scheme_allowed {
            Ok(url)
        } else {
            Err(refusal)
        }
    }
}

fn is_public(address: IpAddr) -> bool {
    // Only 2000::/3 is global unicast. That leaves out NAT64, and the local and multicast ranges.
    let is_unicast = match address {
        IpAddr::V4(_) => true,
        IpAddr::V6(address) => address.segments()[0] >> 13 == 1,
    };
    let is_outside = |range: &&str| IpNet::from_str(range).is_ok_and(|net| !net.contains(&address));
    is_unicast && NOT_PUBLIC.iter().all(is_outside)
}

fn could_be_public(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, ending)| !matches!(ending, "localhost" | "local" | "internal" | "arpa"))
}

impl FromStr for WebhookTargets {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "public" => Ok(Self::Public),
            "loopback" => Ok(Self::Loopback),
            _ => Err("must be public or loopback"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::WebhookTargets::{Loopback, Public};

    fn allowed_of(texts: &str, allows: impl Fn(&str) -> bool) -> Vec<&str> {
        Vec::from_iter(texts.split_whitespace().filter(|text| allows(text)))
    }

    #[test]
    fn the_setting_is_public_or_loopback() {
        let parsed = ["public", "loopback", "any"].map(|text| text.parse().ok());
        assert_eq!(parsed, [Some(Public), Some(Loopback), None]);
    }

    #[test]
    fn only_globally_routable_addresses_are_public() {
        let is_public = |text: &str| Public.allows(text.parse().unwrap());
        let special = "0.0.0.0 10.1.2.3 100.64.0.1 100.127.255.255 127.0.0.1 169.254.169.254 172.16.0.1
            172.31.255.255 192.0.0.8 192.0.2.1 192.88.99.1 192.168.1.1 198.19.0.1 198.51.100.1 203.0.113.1 224.0.0.1
            255.255.255.255 :: ::1 ::ffff:127.0.0.1 ::ffff:169.254.169.254 ::10.0.0.1 64:ff9b::a00:1 100::1 2001::1
            2001:db8::1 2002:a00:1:: 3fff::1 fc00::1 fd00:ec2::254 fe80::1 fec0::1 ff02::1";
        assert_eq!(allowed_of(special, is_public), [""; 0]);
        let public = "1.0.0.1 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255 ::ffff:1.0.0.1
            2001:200::1 2606:4700::1";
        assert_eq!(allowed_of(public, |text| !is_public(text)), [""; 0]);
    }

    #[test]
    fn a_url_that_is_plainly_not_allowed_is_refused_however_it_is_spelled() {
        let urls = "https://forum.example/a https://1.0.0.1:8443 http://forum.example https://localhost https://intranet
            https://a.localhost https://db.internal http://127.0.0.1:80 https://0x7f.1 https://2130706433 http://[::1]
            https://[::ffff:10.0.0.1] https://169.254.169.254";
        assert_eq!(
            allowed_of(urls, |url| Public.check(url).is_ok()),
            ["https://forum.example/a", "https://1.0.0.1:8443"]
        );
        assert_eq!(
            allowed_of(urls, |url| Loopback.check(url).is_ok()).join(" "),
            "https://localhost http://127.0.0.1:80 https://0x7f.1 https://2130706433 http://[::1]"
        );
    }
}
