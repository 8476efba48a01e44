//! The names and roles of a platform's API keys.

use std::fmt;
use std::str::FromStr;

use super::text::{Invalid, as_typed, invalid};

wire_types! {
    /// What an API key may do. Each role may also do all that the ones before it may.
    #[derive(Copy, Eq, PartialOrd, Ord)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum Role {
        /// The doors, `me` and the directory. It is the key for a proxy's config.
        Gate,
        /// Also rating, revoking, blocking and answering appeals.
        Moderate,
        /// Everything.
        Admin,
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Gate => "gate",
            Self::Moderate => "moderate",
            Self::Admin => "admin",
        })
    }
}

impl FromStr for Role {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match as_typed(text).to_ascii_lowercase().as_str() {
            "gate" => Ok(Self::Gate),
            "moderate" => Ok(Self::Moderate),
            "admin" => Ok(Self::Admin),
            _ => invalid("must be gate, moderate or admin"),
        }
    }
}

/// The name of one of a platform's keys, in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyName(String);

plain_text!(KeyName, { "type": "string", "pattern": "^[A-Za-z0-9][A-Za-z0-9._-]{0,39}$", "examples": ["proxy"] });

/// `default`: the key from registration.
impl Default for KeyName {
    fn default() -> Self {
        Self("default".to_owned())
    }
}

impl FromStr for KeyName {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let name = as_typed(text).to_ascii_lowercase();
        let is_plain = name
            .bytes()
            .all(|b| b.is_ascii_alphanumeric() || b"._-".contains(&b));
        if !is_plain || name.len() > 40 || !name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return invalid(
                "must be 1 to 40 letters, digits, dots, hyphens and underscores, such as proxy",
            );
        }
        Ok(Self(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roles_are_read_in_any_case_and_rank_in_order() {
        let roles: [Role; 3] = ["Gate", " moderate", "ADMIN"].map(|text| text.parse().unwrap());
        assert_eq!(
            roles.map(|role| role.to_string()),
            ["gate", "moderate", "admin"]
        );
        assert!(roles.is_sorted());
        assert!("owner".parse::<Role>().is_err());
    }

    #[test]
    fn a_key_name_is_short_and_plain() {
        assert_eq!(
            "Proxy_1.eu-west".parse::<KeyName>().unwrap().as_str(),
            "proxy_1.eu-west"
        );
        assert!("a".repeat(40).parse::<KeyName>().is_ok());
        for text in ["", "-proxy", "my proxy", &"a".repeat(41)] {
            assert!(text.parse::<KeyName>().is_err(), "{text}");
        }
    }
}
