//! What every row has: its key, its version and its other fixed attributes.

use std::collections::HashMap;

use aws_sdk_dynamodb::types::AttributeValue;

use crate::failure::Failure;

pub type Item = HashMap<String, AttributeValue>;

pub const TABLE_KEYS: [&str; 2] = ["pk", "sk"];
/// A sparse, keys-only index for lists: platforms, appeals, and each platform's actions. It is eventually consistent.
pub const INDEX: &str = "lists";
pub const INDEX_KEYS: [&str; 2] = ["list_pk", "list_sk"];
pub const TTL: &str = "ttl";

/// The features that a reader must understand. Absent if there are none.
pub const FEATURES: &str = "features";
/// Every row's version: the ids of its latest writes, newest first.
pub const REV: &str = "rev";
/// A write that does not check the version moves the old one here, newest first, so that its write ids are not lost.
pub const REPLACED_REVS: [&str; 2] = ["rev_1", "rev_2"];

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RawKey {
    pub pk: String,
    pub sk: String,
}

impl RawKey {
    pub fn of(item: &Item) -> Result<Self, Failure> {
        let [pk, sk] =
            TABLE_KEYS.map(|name| item.get(name).and_then(|value| value.as_s().ok()).cloned());
        pk.zip(sk)
            .map(|(pk, sk)| Self { pk, sk })
            .ok_or_else(|| Failure::new("reading a row", "it has no key"))
    }

    pub fn item(&self) -> Item {
        TABLE_KEYS
            .into_iter()
            .zip([&self.pk, &self.sk])
            .map(|(name, value)| (name.to_owned(), text(value)))
            .collect()
    }
}

pub fn text(text: &str) -> AttributeValue {
    AttributeValue::S(text.to_owned())
}

pub fn number(number: impl ToString) -> AttributeValue {
    AttributeValue::N(number.to_string())
}
