//! The one DynamoDB table: its keys, typed reads, the kinds of write, and `transact`. It knows no API error or setting.

pub(crate) mod activity_keys;
pub(crate) mod backoff;
mod batch;
mod client;
mod counter;
pub(crate) mod event_keys;
mod expression;
mod format;
mod item;
mod read;
mod row;
pub(crate) mod row_keys;
mod scan;
mod schema;
mod stream;
mod transact;
mod write;

pub(crate) use batch::{Batch, Fetched, ReadKeyRing, batch};
pub use client::Table;
pub(crate) use format::Row;
pub(crate) use item::RawKey;
pub use item::{INDEX, INDEX_KEYS, TABLE_KEYS, TTL};
pub(crate) use read::{Listed, Pages};
pub(crate) use row::{Key, Versioned};
pub(crate) use scan::ScannedRow;
pub use schema::{Availability, TableState};
pub(crate) use stream::RowStream;
pub(crate) use transact::{Change, WriteError};
pub(crate) use write::Write;
