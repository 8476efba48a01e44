//! The code that links a passport to an account.

use std::str::FromStr;
use std::time::Duration;

use super::secrets::{Hashed, spell};
use super::text::{Invalid, as_typed, invalid};

/// How long a link code works.
pub const LINK_CODE_LIFETIME: Duration = Duration::from_secs(900);

/// The code that an owner sends to the bot. It fits a deep link, and has no letter that looks like a digit.
#[derive(Clone, PartialEq, Eq)]
pub struct LinkCode(String);

secret_text!(LinkCode, { "type": "string", "examples": ["7K3M9QWX2HTB5RZD"] });

impl LinkCode {
    const ALPHABET: &[u8] = b"23456789ABCDEFGHJKMNPQRSTUVWXYZ";
    const LENGTH: usize = 16;

    /// A code of 16 upper-case letters and digits.
    pub fn new(random: [u8; 16]) -> Self {
        Self(spell(random, Self::ALPHABET, Self::LENGTH))
    }

    /// The form in which the code is stored.
    pub fn hashed(&self) -> Hashed {
        Hashed::of(&self.0)
    }
}

impl FromStr for LinkCode {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let code = as_typed(text).to_ascii_uppercase();
        if code.len() != Self::LENGTH || !code.bytes().all(|b| Self::ALPHABET.contains(&b)) {
            return invalid("is not a link code");
        }
        Ok(Self(code))
    }
}
