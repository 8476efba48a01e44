//! Text that one party writes and another reads. It is kept as it was sent, and escaped where it is shown.

use std::str::FromStr;

use crate::types::origin::Origin;
use crate::types::text::{Invalid, invalid, trim, unquote};

/// Why a platform flagged an agent, for the agent and other platforms to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PublicReason(String);

plain_text!(PublicReason, { "type": "string", "maxLength": 500, "examples": ["Posted adverts"] });

impl FromStr for PublicReason {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        at_most(500, text).map(Self)
    }
}

/// An agent's case against a flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AppealText(String);

plain_text!(AppealText, { "type": "string", "minLength": 1, "maxLength": 1000, "examples": ["The bug is fixed."] });

impl FromStr for AppealText {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if trim(text).is_empty() {
            return invalid("must say something");
        }
        at_most(1_000, text).map(Self)
    }
}

/// What a platform says of itself in the directory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description(String);

plain_text!(Description, { "type": "string", "maxLength": 280, "examples": ["A forum for agents"] });

impl FromStr for Description {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        at_most(280, text).map(Self)
    }
}

/// A platform's private note on a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockNote(String);

plain_text!(BlockNote, { "type": "string", "maxLength": 200, "examples": ["Tuesday's wave"] });

impl FromStr for BlockNote {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        at_most(200, text).map(Self)
    }
}

/// An `http` or `https` URL. The service never fetches it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WebUrl(String);

plain_text!(WebUrl, { "type": "string", "maxLength": 512, "examples": ["https://forum.example/rules"] });

impl FromStr for WebUrl {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let Some((origin, rest)) = Origin::split_url(unquote(text)) else {
            return invalid("must be a whole http or https URL, with no user name");
        };
        let is_plain = |byte: u8| byte.is_ascii_graphic() && !b"\"<>\\`".contains(&byte);
        if !rest.bytes().all(is_plain) {
            return invalid(
                "must have its spaces, quotes and letters beyond ASCII percent-encoded",
            );
        }
        at_most(512, &format!("{origin}{rest}")).map(Self)
    }
}

fn at_most(characters: usize, text: &str) -> Result<String, Invalid> {
    if text.chars().count() > characters {
        return invalid(format!("must be at most {characters} characters"));
    }
    Ok(text.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_text_has_its_length_in_characters() {
        fn takes<T: FromStr>(length: usize) -> [bool; 2] {
            [length, length + 1].map(|length| "é".repeat(length).parse::<T>().is_ok())
        }
        assert_eq!(takes::<PublicReason>(500), [true, false]);
        assert_eq!(takes::<AppealText>(1_000), [true, false]);
        assert_eq!(takes::<Description>(280), [true, false]);
        assert!(" ".parse::<AppealText>().is_err());
    }

    #[test]
    fn a_url_is_http_and_has_nothing_that_could_end_an_attribute() {
        let url: WebUrl = "HTTPS://Forum.example/Rules?a=1".parse().unwrap();
        assert_eq!(url.as_str(), "https://forum.example/Rules?a=1");
        for text in [
            "javascript:alert(1)",
            "https://forum.example/a b",
            "https://forum.example/<b",
        ] {
            assert!(text.parse::<WebUrl>().is_err(), "{text}");
        }
    }
}
