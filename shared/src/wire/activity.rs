//! What a platform's doors have decided: totals by hour, and who came. The figures can be minutes late.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::owners::Owner;
use super::paging;
use super::read::body::{Body, FromBody};
use super::tiers::TierName;
use crate::types::error::ApiError;
use crate::types::ids::PassportId;
use crate::types::owner::{AgentName, OwnerId};
use crate::types::text::{Invalid, as_typed, invalid};
use crate::types::time::DateTime;
use crate::types::trust::Rating;

growing_types! {
    /// Asks for the latest hours.
    #[derive(Default)]
    pub struct ActivityRequest {
        /// 24 unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 720)))]
        pub hours: Option<u32>,
    }

    /// The decisions at every door but `lookup`.
    pub struct Activity {
        /// One for each UTC hour, oldest first, ending with this one.
        pub hours: Vec<ActivityHour>,
    }

    /// One hour's decisions.
    pub struct ActivityHour {
        /// When the hour began.
        pub start: DateTime,
        /// How many calls were allowed.
        pub allowed: u64,
        /// A count for each denial code that occurred.
        pub denied: BTreeMap<String, u64>,
        /// A count of admissions for each tier that had any.
        #[serde(default)]
        #[builder(default)]
        pub tiers: BTreeMap<String, u64>,
        /// How many visitors were first seen in this hour. About 10,000 are recorded at most.
        pub new_visitors: u64,
        /// How many more came after that, and were only counted. One that comes again may count again.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub unrecorded: Option<u64>,
    }

    /// Asks for one page of the caller's visitors.
    #[derive(Default)]
    pub struct VisitorsRequest {
        /// `last_seen` unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub order: Option<VisitorOrder>,
        /// Only those whose time in that order is this or later.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub since: Option<DateTime>,
        /// Only this passport.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
        /// Only those that had this owner at their latest visit.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner_id: Option<OwnerId>,
        /// 50 unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 100)))]
        pub limit: Option<u32>,
        /// The `next_cursor` of the page before.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub cursor: Option<VisitorCursor>,
    }

    /// One page of the caller's visitors.
    pub struct Visitors {
        /// Newest first.
        pub visitors: Vec<Visitor>,
        /// Null on the last page. A page before it may be short, or empty.
        pub next_cursor: Option<VisitorCursor>,
    }

    /// A passport that has shown the caller a good credential in the last 30 days.
    pub struct Visitor {
        /// Who came.
        pub passport_id: PassportId,
        /// Its first visit. One that returns after 30 days starts again.
        pub first_seen: DateTime,
        /// Its latest visit.
        pub last_seen: DateTime,
        /// How many of its visits were allowed.
        pub allowed: u64,
        /// How many were denied.
        pub denied: u64,
        /// `allowed`, or the denial code.
        pub last_result: String,
        /// Its tier at its latest visit, allowed or not.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub tier: Option<TierName>,
        /// Its owner at its latest visit.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner: Option<Owner>,
        /// What that owner called it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub name: Option<AgentName>,
        /// The caller's own rating of it, if there is one.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub rating: Option<Rating>,
        /// Whether the caller has blocked this passport. A block of its owner is not shown here.
        pub blocked: bool,
    }
}

wire_types! {
    /// The time by which visitors are sorted.
    #[derive(Copy, Default, Eq)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum VisitorOrder {
        /// The latest visit.
        #[default]
        LastSeen,
        /// The first visit.
        FirstSeen,
    }
}

read_from_text!(VisitorCursor, VisitorOrder);

impl FromStr for VisitorOrder {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match as_typed(text)
            .to_ascii_lowercase()
            .replace('-', "_")
            .as_str()
        {
            "last_seen" => Ok(Self::LastSeen),
            "first_seen" => Ok(Self::FirstSeen),
            _ => invalid("must be last_seen or first_seen"),
        }
    }
}

/// A place in a list of visitors.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VisitorCursor(String);

plain_text!(VisitorCursor, { "type": "string", "pattern": "^[0-9]{15}-[0-9a-f]{64}$" });

impl FromStr for VisitorCursor {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match text.split_once('-') {
            Some((time, id))
                if time.len() == 15 && time.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                Ok(Self(format!("{time}-{}", id.parse::<PassportId>()?)))
            }
            _ => invalid("must be an earlier page's next_cursor"),
        }
    }
}

impl ActivityRequest {
    /// 30 days.
    pub const MOST_HOURS: u32 = 720;

    /// How many hours are asked for.
    pub fn hours(&self) -> u32 {
        self.hours.unwrap_or(24)
    }
}

impl FromBody for ActivityRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            hours: body.within("hours", 1..=Self::MOST_HOURS)?,
        })
    }
}

impl VisitorsRequest {
    /// The most visitors that the page may have.
    pub fn size(&self) -> usize {
        paging::size(self.limit)
    }
}

impl FromBody for VisitorsRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        // A misspelled `since` would list everyone, and the list is often blocked.
        body.refuse_all_but(&[
            "api_key",
            "order",
            "since",
            "passport_id",
            "owner_id",
            "limit",
            "cursor",
        ])?;
        Ok(Self {
            order: body.optional("order")?,
            since: body.optional("since")?,
            passport_id: body.optional("passport_id")?,
            owner_id: body.optional("owner_id")?,
            limit: paging::limit(body)?,
            cursor: paging::cursor(body)?,
        })
    }
}
