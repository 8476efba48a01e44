//! Mail addresses.

use std::str::FromStr;

use super::text::{Invalid, as_typed, invalid, sha256_hex, unquote, without_prefix};

/// One bare address that SES accepts: as it was typed, but with an international domain in punycode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address(String);

plain_text!(Address, { "type": "string", "format": "email", "maxLength": 254, "examples": ["gate@example.com"] });

impl Address {
    fn parts(&self) -> (&str, &str) {
        self.0.split_once('@').unwrap_or_default()
    }

    /// A hash that is the same for every spelling that reaches one inbox: letter case and a `+tag` don't change it.
    pub fn mailbox(&self) -> String {
        let (local, domain) = self.parts();
        let untagged = local.split('+').next().unwrap_or_default();
        sha256_hex(&format!("{untagged}@{domain}").to_ascii_lowercase())
    }

    /// What follows the `@`, in lower case.
    pub fn domain(&self) -> String {
        self.parts().1.to_ascii_lowercase()
    }

    /// `g***@example.com`
    pub fn hint(&self) -> String {
        let (local, domain) = self.parts();
        format!("{local:.1}***@{domain}")
    }
}

impl FromStr for Address {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        let bare = without_prefix(without_display_name(&text), "mailto:");
        let Some((local, domain)) = bare.split_once('@') else {
            return invalid("must be a mail address, such as you@example.com");
        };
        if !is_local_part(local) {
            return invalid(
                "must have 1 to 64 ASCII letters, digits or plain punctuation before the @",
            );
        }
        let too_long = || invalid("must be at most 254 characters");
        // Punycode takes quadratic time, so the length is bounded before it as well as after.
        if domain.chars().nth(254).is_some() {
            return too_long();
        }
        let ascii = if domain.is_ascii() {
            Ok(domain.to_owned())
        } else {
            idna::domain_to_ascii(domain)
        };
        let Some(domain) = ascii.ok().filter(|domain| is_domain(domain)) else {
            return invalid("must have one domain name after the @, such as example.com");
        };
        let address = format!("{local}@{domain}");
        if address.len() > 254 {
            too_long()
        } else {
            Ok(Self(address))
        }
    }
}

/// The address in `Gate Keeper <gate@example.com>`. A name that could hide a second address or a header is not dropped.
fn without_display_name(text: &str) -> &str {
    let text = text.trim_end_matches([';', ',', ' ']);
    let angled = text
        .strip_suffix('>')
        .and_then(|text| text.rsplit_once('<'));
    let commented = text
        .strip_suffix(')')
        .and_then(|text| text.split_once(" ("))
        .map(|(address, name)| (name, address));
    let Some((name, address)) = angled.or(commented) else {
        return text;
    };
    let repeats_address = unquote(name).eq_ignore_ascii_case(address);
    let is_quoted = unquote(name) != name.trim();
    let hides_more = name
        .contains(|c: char| c.is_control() || matches!(c, '<' | '>') || (c == '@' && !is_quoted));
    if repeats_address || !hides_more {
        address.trim()
    } else {
        text
    }
}

fn is_local_part(local: &str) -> bool {
    let allowed = |b: u8| b.is_ascii_alphanumeric() || b"!#$%&'*+-/=?^_`{|}~".contains(&b);
    // "=?" opens a MIME encoded word, which a mail system may decode into something else.
    local.len() <= 64
        && !local.contains("=?")
        && local
            .split('.')
            .all(|a| !a.is_empty() && a.bytes().all(allowed))
}

fn is_domain(domain: &str) -> bool {
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && label.trim_matches('-') == label
            && label
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    domain.contains('.') && domain.split('.').all(is_label)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn address(text: &str) -> Address {
        text.parse().unwrap()
    }

    #[test]
    fn an_address_keeps_its_spelling_and_shares_its_mailbox() {
        let typed = address(" Gate+x@Ex-ample.COM ");
        assert_eq!(
            (typed.as_str(), typed.hint().as_str()),
            ("Gate+x@Ex-ample.COM", "G***@Ex-ample.COM")
        );
        assert_eq!(typed.mailbox(), address("gate@ex-ample.com").mailbox());
        assert_ne!(typed.mailbox(), address("gate@ex-ample.org").mailbox());
        assert_eq!(
            address("a@bücher.example").as_str(),
            "a@xn--bcher-kva.example"
        );
    }

    #[test]
    fn a_display_name_is_dropped() {
        for text in [
            "Gate <a@b.c>",
            "\"Keeper, Gate\" <a@b.c>",
            "<a@b.c>",
            "mailto:a@b.c",
            "a@b.c <a@b.c>",
            "a＠b.c",
            "a@b.c (Gate)",
            "'A@b.c' <a@b.c>;",
        ] {
            assert_eq!(address(text).as_str(), "a@b.c");
        }
    }

    #[test]
    fn only_one_bare_address_passes() {
        let bad = [
            "",
            "a",
            "@b.c",
            "a@b",
            "a@b..c",
            "a@-b.c",
            "a..b@c.d",
            "é@b.c",
            "a@b.c,d@e.f",
            "a\r\nb@c.d",
        ];
        for text in bad.into_iter().chain([
            "a@b.c <d@e.f>",
            "A <a@b.c>, B <d@e.f>",
            "A\r\n <a@b.c>",
            "=?x?=@b.c",
            "a@b_c.d",
        ]) {
            assert!(text.parse::<Address>().is_err(), "{text}");
        }
        let long = |local, last| {
            format!(
                "{}@{1}.{1}.{2}",
                "a".repeat(local),
                "b".repeat(63),
                "c".repeat(last)
            )
        };
        let passes = [(64, 61), (64, 62), (65, 1), (1, 64), (1, 300)]
            .map(|(a, b)| long(a, b).parse::<Address>().is_ok());
        assert_eq!(passes, [true, false, false, false, false]);
    }
}
