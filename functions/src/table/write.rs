//! One row's part of a change, and its condition. `row.rs` has the kinds of write that make one.

use aws_sdk_dynamodb::types::AttributeValue;
use moltid_shared::time::{DAY, Timestamp};

use super::item::{INDEX_KEYS, Item, RawKey, TTL, number, text};

#[derive(Debug)]
pub struct Write {
    pub key: RawKey,
    pub(super) action: Action,
    /// The version that was read, or `None` for a row that was absent.
    pub(super) rev_read: Option<String>,
    pub(super) expect: Expect,
    /// With `Action::Set`: counters to add to in the same update.
    pub(super) raises: Vec<(&'static str, u64)>,
    /// The oldest table format that can hold the row as it will be.
    pub(super) format: u32,
}

#[derive(Debug)]
pub(super) enum Action {
    /// Sets these attributes and a new version. A null removes its attribute.
    Set(Item),
    /// Adds to counters and leaves the version, so it is only safe in a transaction that also has a `Set`.
    Add(Vec<(&'static str, i64)>),
    Delete,
    Check,
}

#[derive(Debug)]
pub(super) enum Expect {
    /// The row has the version that was read, or is still absent.
    Unchanged,
    Exists,
    Anything,
    /// A counter has this value. One that is absent counts as 0.
    Number(&'static str, u64),
    /// A counter is absent, or has not passed this value.
    AtMost(&'static str, u64),
}

impl Write {
    pub(super) fn new(key: RawKey, action: Action, expect: Expect) -> Self {
        Self {
            key,
            action,
            rev_read: None,
            expect,
            raises: Vec::new(),
            format: 1,
        }
    }

    pub(super) fn rev_read(&self) -> Option<&str> {
        self.rev_read.as_deref()
    }

    fn with(mut self, name: &str, value: AttributeValue) -> Self {
        if let Action::Set(attributes) = &mut self.action {
            attributes.insert(name.to_owned(), value);
        }
        self
    }

    /// Sets the TTL to a day after `time`, so that a late caller hears "expired", not "unknown".
    pub fn needed_until(self, time: impl Into<Option<Timestamp>>) -> Self {
        self.with(
            TTL,
            time.into().map_or(AttributeValue::Null(true), |time| {
                number((time + DAY).seconds())
            }),
        )
    }

    pub fn listed(self, list: &str, order: &str) -> Self {
        self.with(INDEX_KEYS[0], text(list))
            .with(INDEX_KEYS[1], text(order))
    }

    pub fn unlisted(self) -> Self {
        INDEX_KEYS.into_iter().fold(self, |write, name| {
            write.with(name, AttributeValue::Null(true))
        })
    }

    /// Adds `step` to a counter instead of setting it, so that it passes any value that was written since the read.
    pub fn incrementing(mut self, name: &'static str, step: u64) -> Self {
        if let Action::Set(attributes) = &mut self.action {
            attributes.remove(name);
        }
        self.raises.push((name, step));
        self
    }
}
