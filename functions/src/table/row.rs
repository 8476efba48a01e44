//! Typed keys, a row as it was read, and the kinds of write that follow from them.

use std::marker::PhantomData;

use serde::Serialize;

use super::format::{self, Row};
use super::item::{FEATURES, Item, REV, RawKey};
use super::write::{Action, Expect, Write};
use crate::domain::markers::IndexEntry;
use crate::failure::Failure;

/// The key of a row that holds an `R`.
#[derive(Debug)]
pub struct Key<R>(pub(super) RawKey, PhantomData<fn() -> R>);

/// A row, or its absence, at the version that was read.
#[derive(Debug)]
pub struct Versioned<R> {
    pub key: RawKey,
    pub rev: Option<String>,
    pub row: Option<R>,
}

impl<R> Key<R> {
    pub fn new(pk: impl Into<String>, sk: impl Into<String>) -> Self {
        Self::from(RawKey {
            pk: pk.into(),
            sk: sk.into(),
        })
    }

    /// Whether `read` is what reading this key gave.
    pub fn is_of(&self, read: &Versioned<R>) -> bool {
        self.0 == read.key
    }
}

impl<R> From<RawKey> for Key<R> {
    fn from(key: RawKey) -> Self {
        Self(key, PhantomData)
    }
}

/// Writes of a row that was not read.
impl<R: Row + Serialize> Key<R> {
    /// The row must not exist yet.
    pub fn create(&self, row: &R) -> Result<Write, Failure> {
        self.set(row, Expect::Unchanged)
    }

    /// Writes the row, whether or not it exists.
    pub fn put(&self, row: &R) -> Result<Write, Failure> {
        self.set(row, Expect::Anything)
    }

    /// Deletes the row, whether or not it exists.
    pub fn remove(&self) -> Write {
        Write::new(self.0.clone(), Action::Delete, Expect::Anything)
    }

    /// Writes the row, unless the stored `counter` is above `value`.
    pub fn put_unless_above(
        &self,
        row: &R,
        counter: &'static str,
        value: u64,
    ) -> Result<Write, Failure> {
        self.set(row, Expect::AtMost(counter, value))
    }

    /// Writes nothing, but fails its transaction if the stored `counter` has passed `value`.
    pub fn check_not_above(&self, counter: &'static str, value: u64) -> Write {
        Write::new(
            self.0.clone(),
            Action::Check,
            Expect::AtMost(counter, value),
        )
    }

    /// Writes nothing, but cannot commit while another transaction is writing the row.
    pub fn check_not_being_written(&self) -> Write {
        Write::new(self.0.clone(), Action::Check, Expect::Anything)
    }

    fn set(&self, row: &R, expect: Expect) -> Result<Write, Failure> {
        self.absent().set(row, &[], expect)
    }

    /// What a read gives if there is no such row.
    pub fn absent(&self) -> Versioned<R> {
        Versioned {
            key: self.0.clone(),
            rev: None,
            row: None,
        }
    }
}

impl Key<IndexEntry> {
    pub fn put_or_remove(&self, is_wanted: bool) -> Result<Write, Failure> {
        if is_wanted {
            self.put(&IndexEntry {})
        } else {
            Ok(self.remove())
        }
    }
}

impl<R: Row> Versioned<R> {
    pub(super) fn new(key: RawKey, item: Option<Item>) -> Result<Self, Failure> {
        let Some(item) = item else {
            return Ok(Self {
                key,
                rev: None,
                row: None,
            });
        };
        format::check_features::<R>(&item)?;
        let rev = item.get(REV).and_then(|rev| rev.as_s().ok().cloned());
        // serde's message can quote a value, so only the row's kind is given.
        let unreadable = |_| {
            Failure::new(
                "reading a row",
                format_args!("it is not a {}", std::any::type_name::<R>()),
            )
        };
        let row = serde_dynamo::from_item(item).map_err(unreadable)?;
        Ok(Self {
            key,
            rev,
            row: Some(row),
        })
    }

    pub(super) fn of(item: Item) -> Result<Self, Failure> {
        Self::new(RawKey::of(&item)?, Some(item))
    }
}

/// Writes of a row that was read. Each sets only the attributes that differ, and those in `always`. So the attributes of
/// a later release are kept, and so are the counters that ratings add to without changing the version.
impl<R: Row + Serialize> Versioned<R> {
    /// Saves if the row has not changed since it was read (optimistic locking). This is the usual write.
    pub fn save(&self, row: &R) -> Result<Write, Failure> {
        self.set(row, &[], Expect::Unchanged)
    }

    /// Saves if the row exists, even if it has changed: for a change that other writers must not starve.
    pub fn overwrite(&self, row: &R, always: &[&str]) -> Result<Write, Failure> {
        self.set(row, always, Expect::Exists)
    }

    /// Saves if one counter of the row is as it was read, whatever else has changed.
    pub fn save_if(
        &self,
        (counter, value): (&'static str, u64),
        row: &R,
        always: &[&str],
    ) -> Result<Write, Failure> {
        self.set(row, always, Expect::Number(counter, value))
    }

    /// Adds to counters atomically, if the row exists.
    pub fn add(&self, counters: Vec<(&'static str, i64)>) -> Write {
        self.write(Action::Add(counters), Expect::Exists)
    }

    /// Deletes the row if it has not changed since it was read.
    pub fn delete(&self) -> Write {
        self.write(Action::Delete, Expect::Unchanged)
    }

    /// Writes nothing, but fails its transaction if the row has changed.
    pub fn unchanged(&self) -> Write {
        self.write(Action::Check, Expect::Unchanged)
    }

    fn set(&self, row: &R, always: &[&str], expect: Expect) -> Result<Write, Failure> {
        let old = self
            .row
            .as_ref()
            .map(to_item)
            .transpose()?
            .unwrap_or_default();
        let mut new = to_item(row)?;
        new.retain(|name, value| {
            always.contains(&name.as_str())
                || old.get(name).map_or(!value.is_null(), |old| old != value)
        });
        Ok(Write {
            format: format::needed_for(row),
            ..self.write(Action::Set(new), expect)
        })
    }

    fn write(&self, action: Action, expect: Expect) -> Write {
        Write {
            rev_read: self.rev.clone(),
            ..Write::new(self.key.clone(), action, expect)
        }
    }
}

fn to_item<R: Row + Serialize>(row: &R) -> Result<Item, Failure> {
    let mut item: Item =
        serde_dynamo::to_item(row).map_err(|error| Failure::new("writing a row", error))?;
    item.insert(FEATURES.to_owned(), format::features_of(row));
    Ok(item)
}
