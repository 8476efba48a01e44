//! An HTTP response, and assertions on it.

use axum::http::HeaderMap;
use serde_json::Value;

/// The fields of an answer's data that differ from one call to the next.
pub const RANDOM_FIELDS: [&str; 11] = [
    "secret",
    "join_code",
    "access_token",
    "api_key",
    "passport_token",
    "challenge_id",
    "nonce",
    "sign",
    "code",
    "link",
    "instructions",
];

#[derive(Clone, Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    /// Null if `text` is not JSON.
    pub body: Value,
    pub text: String,
}

impl Reply {
    pub fn new(status: u16, headers: HeaderMap, text: String) -> Self {
        Self {
            status,
            headers,
            body: serde_json::from_str(&text).unwrap_or_default(),
            text,
        }
    }

    #[track_caller]
    pub fn data(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        self.body["data"].clone()
    }

    #[track_caller]
    pub fn ok(&self) -> Value {
        self.data(200)
    }

    #[track_caller]
    pub fn created(&self) -> Value {
        self.data(201)
    }

    #[track_caller]
    pub fn fails(&self, status: u16, code: &str) -> &Self {
        assert_eq!((self.status, self.code()), (status, code), "{}", self.text);
        assert_eq!(
            self.headers.contains_key("retry-after"),
            matches!(status, 429 | 503)
        );
        self
    }

    #[track_caller]
    pub fn naming(&self, words: &str) -> &Self {
        assert!(
            self.body["error"]
                .get("message")
                .unwrap_or(&self.body["error_description"])
                .text()
                .contains(words),
            "{} should name {words}",
            self.text
        );
        self
    }

    #[track_caller]
    pub fn invalid(&self, field: &str) {
        self.fails(400, "invalid_request").naming(field);
    }

    /// The error's code, or `ok` for a success. A failure that has no code fails the test.
    #[track_caller]
    pub fn code(&self) -> &str {
        match self.body["error"]["code"]
            .as_str()
            .or(self.body["error"].as_str())
        {
            Some(code) => code,
            None if self.status < 300 => "ok",
            None => panic!("a {} with no error code: {}", self.status, self.text),
        }
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }
}

pub trait Text {
    fn text(&self) -> String;
}

impl Text for Value {
    #[track_caller]
    fn text(&self) -> String {
        self.as_str()
            .unwrap_or_else(|| panic!("{self} is not text"))
            .to_owned()
    }
}

#[track_caller]
pub fn assert_has(value: &Value, wanted: Value) {
    for (name, wanted) in wanted.as_object().unwrap() {
        assert_eq!(&value[name], wanted, "{name} in {value}");
    }
}
