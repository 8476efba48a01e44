//! Events, and asking for a page of them.

use std::str::FromStr;

use super::kind::EventType;
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId};
use crate::types::origin::Origin;
use crate::types::owner::OwnerId;
use crate::types::roles::KeyName;
use crate::types::text::{Invalid, as_typed, invalid};
use crate::types::time::PreciseTime;
use crate::wire::directory::ListingSetting;
use crate::wire::oauth::TokenAlgorithm;
use crate::wire::paging;
use crate::wire::policy::Policy;
use crate::wire::read::body::{Body, FromBody};
use crate::wire::tiers::Tier;

growing_types! {
    /// Asks for one page of the caller's feed.
    #[derive(Default)]
    pub struct EventsRequest {
        /// The `next_cursor` of the page before.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub cursor: Option<EventCursor>,
        /// 50 unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 100)))]
        pub limit: Option<u32>,
        /// Oldest first unless this is true.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub newest_first: Option<bool>,
    }

    /// One page of the last 30 days' events.
    pub struct Events {
        /// In the order in which they reached the feed. Only an admin key is given `settings.changed` and `key.*`.
        pub events: Vec<FeedEvent>,
        /// Oldest first, it is never null: keep it to get each later event once. Newest first, it is null on the last page.
        pub next_cursor: Option<EventCursor>,
        /// Whether to ask for the next page at once. A page may be short, or empty, without being the last.
        pub has_more: bool,
        /// On the first page of newest first: the cursor from which oldest first gives only later events.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub follow_cursor: Option<EventCursor>,
    }

    /// Something that changed. It is also the body of a webhook's delivery.
    pub struct FeedEvent {
        /// The same in every feed and at every try.
        pub id: String,
        /// Later releases may add types.
        #[serde(rename = "type")]
        pub kind: EventType,
        /// When it changed. Events can arrive out of order, and of two on one subject the later has the later time.
        pub timestamp: PreciseTime,
        /// What changed.
        pub data: EventData,
    }

    /// Each type of event has some of these. None is a stranger's text.
    #[derive(Default)]
    pub struct EventData {
        /// For `passport.*`, `appeal.*` and `agent.joined`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
        /// Whose flag it is, for `passport.flagged`, `passport.unflagged` and `appeal.answered`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub platform_id: Option<PlatformId>,
        /// `owner`, `guardian` or `operator`: who made or ended a stop. Another's stop may still stand.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub by: Option<String>,
        /// `upheld`, `lifted` or `dismissed`, for `appeal.answered`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub status: Option<String>,
        /// For `owner.lapsed`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner_id: Option<OwnerId>,
        /// The API key that acted, for `settings.changed` and `key.*`. Absent after a recovery by mail.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key: Option<KeyName>,
        /// The API key that was acted on, for `key.*`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub name: Option<KeyName>,
        /// The settings that changed, as they were.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub before: Option<ChangedSettings>,
        /// The same settings, as they became.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub after: Option<ChangedSettings>,
    }

    /// Some settings. To restore them, send all but `all_paused` to `configure`.
    #[derive(Default)]
    pub struct ChangedSettings {
        /// What every door asks of an agent.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub policy: Option<Policy>,
        /// The kinds of agent that the platform lets in.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub tiers: Option<Vec<Tier>>,
        /// The addresses at which it answers.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub origins: Option<Vec<Origin>>,
        /// Its entry in the directory, or false.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub listing: Option<ListingSetting>,
        /// How its issuer signs access tokens.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub token_algorithm: Option<TokenAlgorithm>,
        /// Whether it has stopped all of its own agents.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub all_paused: Option<bool>,
    }
}

/// A place in a feed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EventCursor(String);

plain_text!(EventCursor, { "type": "string", "pattern": "^[0-9]{15}$" });
read_from_text!(EventCursor);

impl EventCursor {
    #[doc(hidden)]
    pub fn at(place: u64) -> Self {
        Self(format!("{place:015}"))
    }
}

impl FromStr for EventCursor {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text);
        if text.len() != 15 || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return invalid("must be an earlier page's next_cursor");
        }
        Ok(Self(text.into_owned()))
    }
}

impl EventsRequest {
    /// The most events that the page may have.
    pub fn size(&self) -> usize {
        paging::size(self.limit)
    }
}

impl FromBody for EventsRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        // A misspelled cursor would give every event again.
        body.refuse_all_but(&["api_key", "cursor", "limit", "newest_first"])?;
        Ok(Self {
            cursor: paging::cursor(body)?,
            limit: paging::limit(body)?,
            newest_first: body.optional("newest_first")?,
        })
    }
}
