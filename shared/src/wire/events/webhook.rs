//! Setting, testing and showing an account's webhook.

use std::str::FromStr;

use super::kind::EventType;
use super::signature::WebhookSecret;
use crate::types::error::ApiError;
use crate::types::free_text::WebUrl;
use crate::types::text::{Invalid, unquote};
use crate::types::time::DateTime;
use crate::wire::read::body::{Body, FromBody};

const MOST_TYPES: usize = 50;

growing_types! {
    /// With no field, it only shows the webhook.
    #[derive(Default)]
    pub struct WebhookRequest {
        /// Where to send events. `""` removes the webhook. A new URL gets a new secret and a test.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub url: Option<WebhookUrl>,
        /// The types to send. `[]` means all, which is what a new webhook gets.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(max = 50)))]
        pub types: Option<Vec<EventType>>,
        /// Makes a new secret. The old one signs too, for a day.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub rotate_secret: Option<bool>,
        /// Sends a `webhook.test`, which revives a disabled webhook if it gets a 2xx. An account gets 20 tests an hour.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub test: Option<bool>,
    }

    /// An account's webhook.
    pub struct Webhook {
        /// Only an active one is sent events.
        pub status: WebhookStatus,
        /// Absent if there is none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub url: Option<WebhookUrl>,
        /// Absent if it is sent all types.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub types: Option<Vec<EventType>>,
        /// The latest try at this URL.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub last_delivery: Option<LastDelivery>,
        /// Shown once, after a new URL or a rotation.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub secret: Option<WebhookSecret>,
    }

    /// One try at a delivery.
    pub struct LastDelivery {
        /// When it ended.
        pub at: DateTime,
        /// The HTTP status that the endpoint gave.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub status: Option<u32>,
        /// Why it gave none, in the service's own words.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub error: Option<String>,
    }
}

wire_types! {
    /// Where a webhook stands.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum WebhookStatus {
        /// There is none.
        None,
        /// No test has had a 2xx yet. What it misses is in the feed.
        Pending,
        /// It is sent events.
        Active,
        /// It answered 410, or had no success for 3 days.
        Disabled,
        /// A status from a later release than this one.
        #[serde(other)]
        #[cfg_attr(feature = "schema", schemars(skip))]
        Unknown,
    }
}

impl WebhookStatus {
    /// As an answer spells it.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Pending => "pending",
            Self::Active => "active",
            Self::Disabled => "disabled",
            Self::Unknown => "unknown",
        }
    }
}

/// An `http` or `https` URL, or `""` for none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WebhookUrl(String);

plain_text!(WebhookUrl, { "type": "string", "maxLength": 512, "examples": ["https://forum.example/moltid-events"] });
read_from_text!(WebhookUrl);

impl WebhookUrl {
    /// The value that removes a webhook.
    pub fn none() -> Self {
        Self(String::new())
    }
}

impl FromStr for WebhookUrl {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if unquote(text).is_empty() {
            return Ok(Self::none());
        }
        Ok(Self(text.parse::<WebUrl>()?.to_string()))
    }
}

impl FromBody for WebhookRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&["api_key", "url", "types", "rotate_secret", "test"])?;
        Ok(Self {
            url: body.optional("url")?,
            types: body.list("types", MOST_TYPES, "types")?,
            rotate_secret: body.optional("rotate_secret")?,
            test: body.optional("test")?,
        })
    }
}
