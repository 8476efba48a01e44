//! A request's body: one JSON object, split into its top-level fields.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use serde_json::value::RawValue;

use super::field::Field;
use super::members::Members;
use crate::types::error::{ApiError, ErrorCode};
use crate::types::secrets::ApiKey;
use crate::types::text::{Invalid, credential, decode, invalid, printable, redact, trim, unquote};

/// The largest request body. A larger one gets a 413.
pub const MAX_BODY_BYTES: usize = 64 * 1_024;
const MAX_NESTING: usize = 32;
const MAX_FORM_FIELDS: usize = 32;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// A request that can be read from a body's fields.
pub trait FromBody: Sized {
    /// Reads and checks the fields. The error names the first one that is missing or wrong.
    fn from_body(body: &Body) -> Result<Self, ApiError>;
}

wire_types! {
    /// The request of a route that takes no fields.
    #[derive(Default)]
    #[non_exhaustive]
    pub struct Empty {}
}

impl FromBody for Empty {
    fn from_body(_: &Body) -> Result<Self, ApiError> {
        Ok(Self {})
    }
}

/// The fields stay JSON text until a route asks for one, so an integer of any length keeps its digits.
#[derive(Default)]
pub struct Body(BTreeMap<String, Box<RawValue>>);

impl Body {
    /// Reads a JSON object of at most 64 KiB and 32 levels. A repeated top-level key is refused.
    pub fn parse(bytes: &[u8]) -> Result<Self, ApiError> {
        if bytes.len() > MAX_BODY_BYTES {
            return Err(ErrorCode::BodyTooLarge.into());
        }
        if bytes.starts_with(GZIP_MAGIC) {
            return Err(ApiError::field(
                "body",
                "is compressed with gzip; send plain JSON",
            ));
        }
        let text = decode(bytes).ok_or_else(|| ApiError::field("body", "must be JSON in UTF-8"))?;
        let text = trim(&text);
        if !text.starts_with('{') {
            return Err(ApiError::field(
                "body",
                "must be a JSON object, starting with {",
            ));
        }
        let Members(members) = serde_json::from_str(text)
            .map_err(|error| ApiError::field("body", format_args!("is not valid JSON: {error}")))?;
        let mut fields = BTreeMap::new();
        for (name, value) in members {
            if nesting(value.get()) >= MAX_NESTING {
                return Err(ApiError::field(
                    &shown(&name),
                    "is nested too deep: a body may have 32 levels",
                ));
            }
            if fields.contains_key(&name) {
                return Err(ApiError::field(&shown(&name), "is given twice"));
            }
            fields.insert(name, value.to_owned());
        }
        Ok(Self(fields))
    }

    /// Reads a form's fields as JSON strings. A field with no value counts as absent, as OAuth asks.
    pub fn parse_form(bytes: &[u8]) -> Result<Self, ApiError> {
        if bytes.len() > MAX_BODY_BYTES {
            return Err(ErrorCode::BodyTooLarge.into());
        }
        if bytes.trim_ascii_start().starts_with(b"{") {
            return Err(ApiError::field(
                "body",
                "must be a form (application/x-www-form-urlencoded), not JSON",
            ));
        }
        if bytes.trim_ascii_start().starts_with(b"--") {
            return Err(ApiError::field(
                "body",
                "must be a form (application/x-www-form-urlencoded), not multipart/form-data",
            ));
        }
        let mut fields = BTreeMap::new();
        for (count, (name, value)) in form_urlencoded::parse(bytes.trim_ascii()).enumerate() {
            if count >= MAX_FORM_FIELDS {
                return Err(ApiError::field("body", "must have at most 32 fields"));
            }
            if value.is_empty() {
                continue;
            }
            let json = serde_json::value::to_raw_value(&value)
                .map_err(|_| ApiError::field("body", "is not text"))?;
            if fields.insert(name.to_string(), json).is_some() {
                return Err(ApiError::field(&shown(&name), "is given twice"));
            }
        }
        Ok(Self(fields))
    }

    /// Reads a field, or gives `None` if it is absent or `null`.
    pub fn optional<T: Field>(&self, name: &str) -> Result<Option<T>, ApiError> {
        let json = self
            .0
            .get(name)
            .map(|value| value.get())
            .filter(|&json| json != "null");
        json.map(T::read)
            .transpose()
            .map_err(|cause| ApiError::field(name, cause))
    }

    /// Whether the field is there, as `null`.
    pub(crate) fn is_null(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| value.get() == "null")
    }

    /// Reads a field. It is an error if it is absent or `null`.
    pub fn required<T: Field>(&self, name: &str) -> Result<T, ApiError> {
        self.optional(name)?
            .ok_or_else(|| ApiError::field(name, "is required"))
    }

    /// An optional number.
    pub fn within<T: Field + PartialOrd + fmt::Display>(
        &self,
        name: &str,
        range: RangeInclusive<T>,
    ) -> Result<Option<T>, ApiError> {
        match self.optional(name)? {
            Some(number) if !range.contains(&number) => Err(ApiError::field(
                name,
                format_args!("must be from {} to {}", range.start(), range.end()),
            )),
            number => Ok(number),
        }
    }

    /// An optional list of at most `most` items. `items` says what they are.
    pub(crate) fn list<T: Field>(
        &self,
        name: &str,
        most: usize,
        items: &str,
    ) -> Result<Option<Vec<T>>, ApiError> {
        match self.optional::<Vec<T>>(name)? {
            Some(list) if list.len() > most => Err(ApiError::field(
                name,
                format_args!("must have at most {most} {items}"),
            )),
            list => Ok(list),
        }
    }

    /// For the gate, where a misspelled option must not open the door.
    pub fn refuse_all_but(&self, known: &[&str]) -> Result<(), ApiError> {
        let unknown: Vec<_> = self
            .0
            .keys()
            .filter(|name| !known.contains(&name.as_str()))
            .take(10)
            .map(|name| shown(name))
            .collect();
        if unknown.is_empty() {
            return Ok(());
        }
        let unknown = unknown.join(", ");
        let known = known.join(", ");
        Err(ErrorCode::InvalidRequest.saying(format!(
            "Unknown field: {unknown}. This route takes only {known}."
        )))
    }

    /// The key from the body or from an `Authorization: Bearer` header.
    pub fn api_key(&self, authorization: Option<&str>) -> Result<ApiKey, ApiError> {
        let field: Option<String> = self.optional("api_key")?;
        let in_body = field
            .as_deref()
            .map(credential)
            .filter(|key| !key.is_empty());
        // Another scheme belongs to something else, such as a proxy in between.
        let in_header = authorization
            .and_then(|header| Some(credential(header)).filter(|&key| key != unquote(header)));
        if in_body.zip(in_header).is_some_and(|(a, b)| a != b) {
            return Err(ApiError::field(
                "api_key",
                "differs from the key in the Authorization header; send only one",
            ));
        }
        in_body
            .or(in_header)
            .and_then(|key| key.parse().ok())
            .ok_or(ErrorCode::InvalidApiKey.into())
    }
}

/// A field that is required, or an `Option` of one.
pub(crate) trait Member: Sized {
    fn take(body: &Body, name: &str) -> Result<Self, ApiError>;
}

impl<T: Field> Member for T {
    fn take(body: &Body, name: &str) -> Result<Self, ApiError> {
        body.required(name)
    }
}

impl<T: Field> Member for Option<T> {
    fn take(body: &Body, name: &str) -> Result<Self, ApiError> {
        body.optional(name)
    }
}

impl Body {
    pub(crate) fn field<T: Member>(&self, name: &str) -> Result<T, ApiError> {
        T::take(self, name)
    }

    /// Reads a field that is an object of its own. A fault inside it completes the outer field's sentence.
    pub(crate) fn nested<T>(
        json: &str,
        read: impl FnOnce(&Self) -> Result<T, ApiError>,
    ) -> Result<T, Invalid> {
        if !json.starts_with('{') {
            return invalid("must be a JSON object");
        }
        let value = Self::parse(json.as_bytes()).and_then(|body| read(&body));
        value.or_else(|error| invalid(format!("is wrong: {}", error.message.trim_end_matches('.'))))
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Body({} fields)", self.0.len())
    }
}

/// A caller's field name, made fit to stand in a message.
fn shown(name: &str) -> String {
    printable(&format!("{:.40}", redact(name)))
}

/// The deepest level of brackets in valid JSON.
fn nesting(json: &str) -> usize {
    let mut depth = 0;
    let mut deepest = 0;
    let mut in_string = false;
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'\\', _) => drop(bytes.next()),
            (b'"', _) => in_string = !in_string,
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> Option<String> {
        Body::parse(text.as_bytes())
            .err()
            .map(|error| error.message)
    }

    #[test]
    fn size_and_nesting_are_exact_limits() {
        let padded = |size: usize| format!("{{}}{}", " ".repeat(size - 2));
        assert_eq!(
            (refusal(&padded(65_536)), refusal(&padded(65_537)).is_some()),
            (None, true)
        );
        let nested = |levels: usize| {
            format!(
                r#"{{"a":[[],"[\"[",{}{}]}}"#,
                "[".repeat(levels - 2),
                "]".repeat(levels - 2)
            )
        };
        assert_eq!(refusal(&nested(32)), None);
        assert!(refusal(&nested(33)).unwrap().starts_with("a is nested"));
        assert!(refusal(&nested(30_000)).unwrap().starts_with("a is nested"));
    }

    #[test]
    fn a_form_has_at_most_32_fields_and_no_repeats() {
        let read = |text: &str| {
            let body = Body::parse_form(text.as_bytes()).map_err(|error| error.message)?;
            Ok::<_, String>(body.optional::<String>("a").unwrap())
        };
        assert_eq!(read("a=&a=1+%32\n"), Ok(Some("1 2".into())));
        assert_eq!(read("a=1&a=2").unwrap_err(), "a is given twice.");
        assert!(read(" {}").unwrap_err().ends_with("not JSON."));
        assert_eq!(
            [32, 33].map(|count| read(&"b=&".repeat(count)).is_ok()),
            [true, false]
        );
        assert_eq!(
            [65_536, 65_537].map(|size| read(&"b".repeat(size)).is_ok()),
            [true, false]
        );
    }

    #[test]
    fn a_body_is_one_object_with_no_repeats() {
        assert!(
            ["", "[]", "{", "{} {}", "\"secret\""]
                .iter()
                .all(|text| refusal(text).unwrap().starts_with("body "))
        );
        assert_eq!(
            refusal(r#"{"a\n":1,"\u0061\n":2}"#).unwrap(),
            r"a\n is given twice."
        );
    }

    #[test]
    fn fields_are_named_when_missing_out_of_range_or_unknown() {
        let body = Body::parse(br#"{"n":5,"none":null}"#).unwrap();
        assert_eq!(
            (body.within("n", 5..=5u32), body.optional::<u32>("none")),
            (Ok(Some(5)), Ok(None))
        );
        assert_eq!(
            body.within("n", 1..=4u32).unwrap_err().message,
            "n must be from 1 to 4."
        );
        assert_eq!(
            body.required::<u32>("none").unwrap_err().message,
            "none is required."
        );
        assert_eq!(
            body.refuse_all_but(&["n"]).unwrap_err().message,
            "Unknown field: none. This route takes only n."
        );
        assert_eq!(
            (body.refuse_all_but(&["n", "none"]), format!("{body:?}")),
            (Ok(()), "Body(2 fields)".into())
        );
    }

    #[test]
    fn the_key_comes_from_the_body_or_a_bearer_header() {
        let key = |field: &str, header| {
            let body = Body::parse(format!(r#"{{"api_key":{field}}}"#).as_bytes()).unwrap();
            body.api_key(header)
                .map(|key| key.as_str().to_owned())
                .unwrap_or_else(|error| error.code.as_str().into())
        };
        for (field, header) in [
            (r#"" pk_live_a_1""#, Some("Basic x")),
            (r#""""#, Some("bearer pk_live_a_1")),
        ] {
            assert_eq!(key(field, header), "pk_live_a_1");
        }
        assert_eq!(
            key(r#""pk_live_a_1""#, Some("Bearer pk_live_a_1")),
            "pk_live_a_1"
        );
        assert_eq!(
            key(r#""pk_live_a_1""#, Some("Bearer pk_live_a_2")),
            "invalid_request"
        );
        assert_eq!(
            [key("null", None), key(r#""junk""#, None)],
            ["invalid_api_key"; 2]
        );
    }
}
