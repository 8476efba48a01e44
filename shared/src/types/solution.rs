//! The answer to a proof of work.

use std::str::FromStr;

use super::text::{Invalid, invalid};

/// 1 to 64 printable ASCII characters. Every one is hashed, so none is trimmed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution(String);

plain_text!(Solution, { "type": "string", "pattern": "^[ -~]{1,64}$", "examples": ["1048575"] });

impl FromStr for Solution {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if !(1..=64).contains(&text.len()) || !text.bytes().all(|b| (b' '..=b'~').contains(&b)) {
            return invalid("must be 1 to 64 printable ASCII characters");
        }
        Ok(Self(text.to_owned()))
    }
}
