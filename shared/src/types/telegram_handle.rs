//! Telegram usernames.

use std::str::FromStr;

use super::telegram_link::username_in;
use super::text::{Invalid, as_typed, invalid};

/// A Telegram username, in lower case and with no `@`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Handle(String);

plain_text!(Handle, { "type": "string", "pattern": "^(@|https://t\\.me/)?[A-Za-z0-9_]{4,32}$", "examples": ["johndoe"] });

impl Handle {
    /// As `parse`, but refuses a phone number or a numeric id. No account has one as its username, so the link could
    /// never be confirmed. `parse` takes digits, since stored rows may hold them.
    pub fn from_user(text: &str) -> Result<Self, Invalid> {
        let typed = as_typed(text);
        let name = username_in(&typed);
        let is_number = name
            .bytes()
            .all(|b| b.is_ascii_digit() || b"+-() ".contains(&b));
        if is_number && !name.is_empty() {
            return invalid(
                "is a number, and must be the username from Telegram's settings, such as @my_owner",
            );
        }
        text.parse()
    }
}

impl FromStr for Handle {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        let name = username_in(&text);
        if !(4..=32).contains(&name.len())
            || !name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
        {
            return invalid("must be a Telegram username: 4 to 32 letters, digits and underscores");
        }
        Ok(Self(name.to_ascii_lowercase()))
    }
}
