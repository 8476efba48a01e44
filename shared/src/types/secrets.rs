//! API keys, mailed codes and tokens as their holders send them. The table only ever sees their hashes.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::ids::PlatformId;
use super::text::{Invalid, as_typed, credential, invalid, same_secret, sha256_hex};

/// The SHA-256 of a secret, in hex.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
pub struct Hashed(String);

impl Hashed {
    /// Hashes the text as it is, with no salt.
    pub fn of(secret: &str) -> Self {
        Self(sha256_hex(secret))
    }

    /// The hash as 64 lower-case hex characters.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl PartialEq for Hashed {
    fn eq(&self, other: &Self) -> bool {
        same_secret(&self.0, &other.0)
    }
}

/// `count` characters of `alphabet`. With at least 32 more bits in `random` than they need, none is measurably likelier.
pub(crate) fn spell(random: [u8; 16], alphabet: &[u8], count: usize) -> String {
    let base = alphabet.len() as u128;
    std::iter::successors(Some(u128::from_be_bytes(random)), |rest| Some(rest / base))
        .take(count)
        .map(|rest| char::from(alphabet[(rest % base) as usize]))
        .collect()
}

pub(crate) const ALPHANUMERIC: &[u8] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// `pk_live_<platform id>_<random>`. It names its platform, so checking it takes no index.
#[derive(Clone, PartialEq, Eq)]
pub struct ApiKey(String, PlatformId);

secret_text!(ApiKey, { "type": "string", "examples": ["pk_live_myplatform_<48 letters and digits>"] });

impl ApiKey {
    /// A key for `platform` that ends in 48 random letters and digits.
    pub fn new(platform: &PlatformId, random: [[u8; 16]; 3]) -> Self {
        let tail = random.map(|part| spell(part, ALPHANUMERIC, 16)).concat();
        Self(format!("pk_live_{platform}_{tail}"), platform.clone())
    }

    /// The platform that the key names. That is no proof that the key is genuine.
    pub fn platform(&self) -> &PlatformId {
        &self.1
    }

    /// The form in which the key is stored.
    pub fn hashed(&self) -> Hashed {
        Hashed::of(&self.0)
    }
}

impl FromStr for ApiKey {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(credential(text));
        let named = text
            .strip_prefix("pk_live_")
            .and_then(|rest| rest.split_once('_'));
        match named.filter(|(_, tail)| tail.bytes().all(|b| b.is_ascii_alphanumeric())) {
            Some((platform, _)) if text.is_ascii() => Ok(Self(text.to_string(), platform.parse()?)),
            _ => invalid("must be a key of the form pk_live_<platform id>_<letters and digits>"),
        }
    }
}

/// A mailed code: 6 digits to register, or 24 to recover a lost key.
#[derive(Clone, PartialEq, Eq)]
pub struct Otp(String);

secret_text!(Otp, { "type": "string", "pattern": "^([0-9]{6}|[0-9]{24})$", "examples": ["042137"] });

impl Otp {
    /// A code of 6 digits. It may start with zeros.
    pub fn for_registration(random: [u8; 16]) -> Self {
        Self(spell(random, b"0123456789", 6))
    }

    /// A code of 24 digits: too long to guess, so it needs no limit on tries.
    pub fn for_recovery(random: [u8; 16]) -> Self {
        Self(spell(random, b"0123456789", 24))
    }

    /// Whether it has 24 digits, not 6.
    pub fn is_for_recovery(&self) -> bool {
        self.0.len() == 24
    }

    /// The form in which the code is stored. The same code hashes differently for each platform.
    pub fn hashed(&self, platform: &PlatformId) -> Hashed {
        Hashed::of(&format!("{platform}:{}", self.0))
    }
}

impl FromStr for Otp {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let is_filler = |c: char| c.is_whitespace() || matches!(c, '-' | '\u{2010}'..='\u{2015}');
        let digits = as_typed(text).replace(is_filler, "");
        if !matches!(digits.len(), 6 | 24) || !digits.bytes().all(|b| b.is_ascii_digit()) {
            return invalid("must be the 6 digits from the mail (24 when recovering a key)");
        }
        Ok(Self(digits))
    }
}

/// What was sent as a passport token. Any text is one: whether it is genuine is the gate's question.
#[derive(Clone, PartialEq, Eq)]
pub struct Token(String);

secret_text!(Token, { "type": "string", "examples": ["<header>.<claims>.<signature>"] });

impl From<&str> for Token {
    fn from(text: &str) -> Self {
        Self(credential(&as_typed(text)).to_owned())
    }
}

impl FromStr for Token {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        Ok(text.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::platform_id;

    #[test]
    fn a_key_names_its_platform_and_prints_as_redacted() {
        let key = ApiKey::new(
            &platform_id("cafe-bar"),
            [61u128, 62, 0].map(u128::to_be_bytes),
        );
        assert_eq!(
            key.as_str(),
            format!("pk_live_cafe-bar_{:0<16}{:0<32}", "z", "01")
        );
        let pasted: ApiKey = format!("Bearer {} ", key.as_str()).parse().unwrap();
        assert_eq!(
            (pasted.platform().as_str(), pasted.hashed()),
            ("cafe-bar", key.hashed())
        );
        assert_eq!(key.hashed().as_str(), sha256_hex(key.as_str()));
        assert_eq!(format!("{key:?}"), "ApiKey(redacted)");
        for text in [
            "",
            "pk_live_a",
            "pk_live__a",
            "pk_live_a_b\nc",
            "pk_live_a\u{a0}_b",
        ] {
            assert!(text.parse::<ApiKey>().is_err(), "{text}");
        }
    }

    #[test]
    fn codes_keep_their_zeros_and_lose_their_fillers() {
        let code = Otp::for_registration(4_200u128.to_be_bytes());
        assert_eq!((code.as_str(), code.is_for_recovery()), ("002400", false));
        assert_eq!(" 002-4 0\u{2011}0\n".parse::<Otp>().unwrap(), code);
        assert_ne!(
            code.hashed(&platform_id("a")),
            code.hashed(&platform_id("b"))
        );
        assert!(
            Otp::for_recovery([7; 16])
                .as_str()
                .parse::<Otp>()
                .unwrap()
                .is_for_recovery()
        );
        assert!(
            ["12345", "1234567", "12345a", ""]
                .iter()
                .all(|text| text.parse::<Otp>().is_err())
        );
    }
}
