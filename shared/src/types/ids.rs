//! The names of passports, platforms and challenges. Each is bounded before it can become a key in the table.

use std::str::FromStr;

use super::text::{Invalid, as_typed, invalid, trim};

/// The lower-case hex SHA-256 of an agent's public key in standard base64.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PassportId(pub(crate) String);

plain_text!(PassportId, {
    "type": "string",
    "pattern": "^[0-9a-fA-F]{64}$",
    "examples": ["5d41402abc4b2a76b9719d911017c5925d41402abc4b2a76b9719d911017c592"]
});

impl FromStr for PassportId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        if text.len() != 64 || !text.bytes().all(|b| b.is_ascii_hexdigit()) {
            return invalid("must be 64 hex characters");
        }
        Ok(Self(text.to_ascii_lowercase()))
    }
}

/// The slug of a platform's name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlatformId(String);

plain_text!(PlatformId, { "type": "string", "pattern": "^[A-Za-z0-9-]{1,64}$", "examples": ["myplatform"] });

const LONGEST_SLUG: usize = 64;

impl FromStr for PlatformId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        if !(1..=LONGEST_SLUG).contains(&text.len())
            || !text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
        {
            return invalid(
                "must be a platform id: 1 to 64 letters, digits and hyphens, such as cafe-bar",
            );
        }
        Ok(Self(text.to_ascii_lowercase()))
    }
}

/// A platform's name as its owner typed it. Its slug is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlatformName(String);

plain_text!(PlatformName, { "type": "string", "minLength": 1, "maxLength": 100, "examples": ["MyPlatform"] });

impl PlatformName {
    /// The name's slug, cut to 64 characters: `Café Bar` gives `cafe-bar`.
    pub fn id(&self) -> PlatformId {
        let mut latin = String::new();
        for c in self.0.chars() {
            match deunicode::deunicode_char(c) {
                // A combining accent has no spelling, and must not split its word.
                Some(spelling)
                    if c.is_alphanumeric() || (spelling.is_empty() && !c.is_whitespace()) =>
                {
                    latin.push_str(spelling)
                }
                _ => latin.push(' '),
            }
        }
        let words: Vec<_> = latin
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|w| !w.is_empty())
            .collect();
        let mut slug = words.join("-").to_ascii_lowercase();
        slug.truncate(LONGEST_SLUG);
        PlatformId(slug.trim_end_matches('-').to_owned())
    }
}

impl FromStr for PlatformName {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let name = Self(trim(text).to_owned());
        if name.0.chars().count() > 100 {
            return invalid("must be at most 100 characters");
        }
        if name.id().0.is_empty() {
            return invalid("must hold at least one letter or digit");
        }
        Ok(name)
    }
}

/// Names a challenge. Its form is the service's own affair, so any short text parses and is then not found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChallengeId(String);

plain_text!(ChallengeId, {
    "type": "string",
    "minLength": 1,
    "maxLength": 128,
    "examples": ["00112233445566778899aabbccddeeff"]
});

impl ChallengeId {
    /// An id of 32 hex characters.
    pub fn new(random: [u8; 16]) -> Self {
        Self(hex::encode(random))
    }
}

impl FromStr for ChallengeId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = trim(text);
        if !(1..=128).contains(&text.chars().count()) {
            return invalid("must be the id that /v1/agent/challenge gave");
        }
        Ok(Self(text.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slug(name: &str) -> Result<String, Invalid> {
        name.parse::<PlatformName>()
            .map(|name| name.id().to_string())
    }

    #[test]
    fn a_name_becomes_its_slug() {
        let cases = [
            ("MyPlatform", "myplatform"),
            ("Café Bar", "cafe-bar"),
            ("Cafe\u{301}s  Bar!", "cafes-bar"),
            ("Москва", "moskva"),
            ("北京", "bei-jing"),
            ("_a_b🦄", "a-b"),
        ];
        for (name, id) in cases {
            assert_eq!(slug(name).unwrap(), id);
        }
        assert_eq!(slug(&"é".repeat(100)).unwrap(), "e".repeat(64));
        assert_eq!(
            slug(&format!("{} b", "a".repeat(63))).unwrap(),
            "a".repeat(63)
        );
        assert!(
            ["", "!!!", "🦄", &"a".repeat(101)]
                .iter()
                .all(|name| slug(name).is_err())
        );
    }

    #[test]
    fn ids_ignore_case_and_padding_and_nothing_else() {
        assert_eq!(
            format!(" {}\n", "AB".repeat(32))
                .parse::<PassportId>()
                .unwrap()
                .as_str(),
            "ab".repeat(32)
        );
        assert!(
            ["ab", &"g".repeat(64)]
                .iter()
                .all(|id| id.parse::<PassportId>().is_err())
        );
        assert_eq!(
            " Cafe-Bar ".parse::<PlatformId>().unwrap().as_str(),
            "cafe-bar"
        );
        assert!(
            ["", "a#b", &"a".repeat(65)]
                .iter()
                .all(|id| id.parse::<PlatformId>().is_err())
        );
        assert_eq!(" x ".parse::<ChallengeId>().unwrap().as_str(), "x");
        assert!(
            ["", &"a".repeat(129)]
                .iter()
                .all(|id| id.parse::<ChallengeId>().is_err())
        );
    }
}
