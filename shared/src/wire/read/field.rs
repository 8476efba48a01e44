//! Parses one field's JSON leniently, into its type.

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::members::Members;
use crate::types::address::Address;
use crate::types::free_text::{AppealText, BlockNote, Description, PublicReason, WebUrl};
use crate::types::ids::{ChallengeId, PassportId, PlatformId, PlatformName};
use crate::types::keys::{PublicKey, Signature};
use crate::types::origin::Origin;
use crate::types::roles::{KeyName, Role};
use crate::types::secrets::{Otp, Token};
use crate::types::solution::Solution;
use crate::types::telegram_handle::Handle;
use crate::types::text::{Invalid, as_typed, invalid};
use crate::types::time::DateTime;
use crate::types::trust::Rating;

/// A type that can be read from one field of a request.
pub trait Field: Sized {
    /// `json` is one valid JSON value.
    fn read(json: &str) -> Result<Self, Invalid>;
}

impl Field for String {
    fn read(json: &str) -> Result<Self, Invalid> {
        serde_json::from_str(json).or(invalid("must be a JSON string of valid Unicode"))
    }
}

read_from_text!(
    Address,
    AppealText,
    BlockNote,
    DateTime,
    Description,
    PublicReason,
    WebUrl,
    KeyName,
    Origin,
    Role,
    ChallengeId,
    PassportId,
    PlatformId,
    PlatformName,
    PublicKey,
    Reason,
    Signature,
    Token
);

impl Field for Handle {
    fn read(json: &str) -> Result<Self, Invalid> {
        Self::from_user(
            integer_text(json)
                .map_or_else(|| String::read(json), |digits| Ok(digits.to_owned()))?
                .as_str(),
        )
    }
}

/// A number or a boolean, whether or not it came in quotes.
fn unquoted(json: &str) -> String {
    String::read(json).map_or_else(
        |_| as_typed(json).into_owned(),
        |text| as_typed(&text).into_owned(),
    )
}

impl Field for f64 {
    fn read(json: &str) -> Result<Self, Invalid> {
        match unquoted(json).parse::<Self>() {
            Ok(number) if number.is_finite() => Ok(number),
            _ => invalid("must be a number, such as 2.5"),
        }
    }
}

impl Field for u32 {
    fn read(json: &str) -> Result<Self, Invalid> {
        match f64::read(json) {
            Ok(number) if f64::from(number as Self) == number => Ok(number as Self),
            _ => invalid("must be a whole number from 0 to 4294967295"),
        }
    }
}

impl Field for bool {
    fn read(json: &str) -> Result<Self, Invalid> {
        unquoted(json)
            .to_ascii_lowercase()
            .parse()
            .or(invalid("must be true or false"))
    }
}

impl Field for Rating {
    fn read(json: &str) -> Result<Self, Invalid> {
        let whole = f64::read(json).ok().filter(|number| number.fract() == 0.0);
        whole
            .and_then(|number| Self::try_from(number as i64).ok())
            .map_or(invalid("must be -1, 0 or 1"), Ok)
    }
}

/// The decimal text of a JSON integer, which may be written `7.0`.
fn integer_text(json: &str) -> Option<&str> {
    let (whole, fraction) = json.split_once('.').unwrap_or((json, ""));
    let is_integer = whole
        .trim_start_matches('-')
        .bytes()
        .all(|b| b.is_ascii_digit())
        && fraction.bytes().all(|b| b == b'0');
    is_integer.then_some(whole)
}

impl Field for Otp {
    fn read(json: &str) -> Result<Self, Invalid> {
        match integer_text(json) {
            Some(digits) if !digits.starts_with('-') => format!("{digits:0>6}").parse(),
            _ => String::read(json)?.parse(),
        }
    }
}

impl Field for Solution {
    fn read(json: &str) -> Result<Self, Invalid> {
        integer_text(json).map_or_else(|| String::read(json)?.parse(), str::parse)
    }
}

impl<T: Field> Field for Vec<T> {
    fn read(json: &str) -> Result<Self, Invalid> {
        let items: Vec<&RawValue> = serde_json::from_str(json).or(invalid("must be a list"))?;
        let read = |(at, item): (usize, &&RawValue)| {
            T::read(item.get()).or_else(|cause| invalid(format!("item {} {cause}", at + 1)))
        };
        items.iter().enumerate().map(read).collect()
    }
}

/// Free text that says why something was done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reason(String);

plain_text!(Reason, { "type": "string", "maxLength": 1000, "examples": ["spam"] });

impl Reason {
    const LONGEST: usize = 1_000;

    /// As much of `text` as fits.
    pub fn cut_to_length(text: &str) -> Self {
        Self(text.chars().take(Self::LONGEST).collect())
    }
}

impl FromStr for Reason {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if text.chars().count() > Self::LONGEST {
            invalid("must be at most 1,000 characters")
        } else {
            Ok(Self(text.to_owned()))
        }
    }
}

/// A platform's own notes on a rating: a JSON object, kept as compact text. Its numbers keep every digit.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Metadata(Box<RawValue>);

schema!(Metadata, { "type": "object", "description": "At most 8 KiB as compact JSON.", "examples": [{ "posts": 12 }] });

impl Metadata {
    /// The object as compact JSON.
    pub fn as_str(&self) -> &str {
        self.0.get()
    }
}

impl PartialEq for Metadata {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Field for Metadata {
    fn read(json: &str) -> Result<Self, Invalid> {
        match Some(json)
            .filter(|json| json.starts_with('{'))
            .and_then(|json| compact(json).and_then(RawValue::from_string).ok())
        {
            Some(object) if object.get().len() <= 8 * 1_024 => Ok(Self(object)),
            Some(_) => invalid("must be at most 8 KiB as compact JSON"),
            None => invalid("must be a JSON object of valid Unicode"),
        }
    }
}

/// Recursion is bounded by the body's limit on nesting.
fn compact(json: &str) -> serde_json::Result<String> {
    let joined = |parts: serde_json::Result<Vec<String>>| parts.map(|parts| parts.join(","));
    Ok(match json.as_bytes().first() {
        Some(b'{') => {
            let member = |(name, value): (String, &RawValue)| {
                Ok(serde_json::to_string(&name)? + ":" + &compact(value.get())?)
            };
            format!(
                "{{{}}}",
                joined(
                    serde_json::from_str::<Members>(json)?
                        .0
                        .into_iter()
                        .map(member)
                        .collect()
                )?
            )
        }
        Some(b'[') => {
            let items = serde_json::from_str::<Vec<&RawValue>>(json)?;
            format!(
                "[{}]",
                joined(items.iter().map(|item| compact(item.get())).collect())?
            )
        }
        Some(b'"') => serde_json::to_string(&serde_json::from_str::<String>(json)?)?,
        _ => json.to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_booleans_may_come_as_text() {
        assert_eq!(
            ["2.5", r#"" 2.5 ""#, r#""+2.5""#, "25e-1"].map(f64::read),
            [const { Ok(2.5) }; 4]
        );
        assert!(
            [r#""NaN""#, r#""inf""#, "1e999", "true", r#""""#, r#""2,5""#]
                .iter()
                .all(|json| f64::read(json).is_err())
        );
        assert_eq!(["7", "7.0", r#""7""#].map(u32::read), [const { Ok(7) }; 3]);
        assert!(
            ["-1", "0.5", "4294967296"]
                .iter()
                .all(|json| u32::read(json).is_err())
        );
        assert_eq!(
            [r#""+1""#, "-1.0", "0.5", "2"].map(|json| Rating::read(json).ok()),
            [Some(Rating::Positive), Some(Rating::Flag), None, None]
        );
        assert_eq!(
            ["false", r#""True""#, "1"].map(|json| bool::read(json).ok()),
            [Some(false), Some(true), None]
        );
    }

    #[test]
    fn an_integer_means_its_decimal_text() {
        let otp = |json| Otp::read(json).ok().map(|otp| otp.as_str().to_owned());
        let long = "123456789012345678901234";
        assert_eq!(
            ["42", "42.0", r#""000042""#].map(|json| otp(json).unwrap()),
            ["000042"; 3]
        );
        assert_eq!(
            [long, "-123456", "4.5", "true"].map(otp),
            [Some(long.into()), None, None, None]
        );
        assert_eq!(
            [long, "-7", r#"" 7""#].map(|json| Solution::read(json).unwrap().to_string()),
            [long, "-7", " 7"]
        );
    }

    #[test]
    fn metadata_is_measured_compact_and_loses_nothing() {
        let spaced = r#"{ "z" : [ 1.10, 123456789012345678901234 ], "a": { "s": "\u00e9 \"" } }"#;
        let compact = r#"{"z":[1.10,123456789012345678901234],"a":{"s":"é \""}}"#;
        assert_eq!(Metadata::read(spaced).unwrap().as_str(), compact);
        assert!(
            Metadata::read(spaced) == Metadata::read(compact)
                && Metadata::read(spaced) != Metadata::read("{}")
        );
        let sized = |bytes: usize| {
            Metadata::read(&format!(r#"{{ "a": "{}" }}"#, "x".repeat(bytes - 8))).is_ok()
        };
        assert_eq!(
            (sized(8_192), sized(8_193), Metadata::read("[]").is_ok()),
            (true, false, false)
        );
    }

    #[test]
    fn lists_name_the_bad_item_and_reasons_count_characters() {
        assert_eq!(Vec::<u32>::read("[1, 2]"), Ok(vec![1, 2]));
        assert!(
            Vec::<u32>::read("[1, 1, -2]")
                .unwrap_err()
                .to_string()
                .starts_with("item 3 must")
        );
        assert_eq!(
            [1_000, 1_001].map(|n| "é".repeat(n).parse::<Reason>().is_ok()),
            [true, false]
        );
    }
}
