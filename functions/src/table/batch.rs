//! Typed batch reads. Keys go in as a tuple, an `Option`, a list or a struct, and the rows come back in the same shape.
//!
//! ```text
//! let (passport, block) = table.read((row_keys::passport(id), row_keys::block(platform, id))).await?;
//! ```

use std::collections::HashMap;
use std::sync::Arc;

use super::format::Row;
use super::item::{Item, RawKey};
use super::row::{Key, Versioned};
use super::row_keys;
use crate::domain::key_ring::KeyRing;
use crate::failure::Failure;

/// Some keys that are read together.
pub trait Batch {
    type Rows;

    fn list_keys(&self, keys: &mut Vec<RawKey>);

    fn rows(&self, fetched: &Fetched) -> Result<Self::Rows, Failure>;

    fn keys(&self) -> Vec<RawKey> {
        let mut keys = Vec::new();
        self.list_keys(&mut keys);
        keys
    }
}

/// The table's answer for each key that was asked for.
#[derive(Debug)]
pub struct Fetched {
    pub(super) items: HashMap<RawKey, Option<Item>>,
    pub(super) key_ring: Arc<KeyRing>,
}

impl Fetched {
    pub fn has_all_of(&self, batch: &impl Batch) -> bool {
        batch.keys().iter().all(|key| self.items.contains_key(key))
    }
}

impl<R: Row> Batch for Key<R> {
    type Rows = Versioned<R>;

    fn list_keys(&self, keys: &mut Vec<RawKey>) {
        keys.push(self.0.clone());
    }

    /// A key that was not asked for is an error, never an absent row: an absent revocation lets an agent in.
    fn rows(&self, fetched: &Fetched) -> Result<Versioned<R>, Failure> {
        match fetched.items.get(&self.0) {
            Some(item) => Versioned::new(self.0.clone(), item.clone()),
            None => Err(Failure::new("reading a row", "it was not asked for")),
        }
    }
}

/// Asks for the key ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReadKeyRing {
    /// From the cache if it was read within the last minute.
    Cached,
    Live,
}

impl Batch for ReadKeyRing {
    type Rows = Arc<KeyRing>;

    fn list_keys(&self, keys: &mut Vec<RawKey>) {
        keys.extend((*self == Self::Live).then(|| row_keys::key_ring().0));
    }

    fn rows(&self, fetched: &Fetched) -> Result<Arc<KeyRing>, Failure> {
        Ok(fetched.key_ring.clone())
    }
}

impl<B: Batch> Batch for &B {
    type Rows = B::Rows;

    fn list_keys(&self, keys: &mut Vec<RawKey>) {
        B::list_keys(self, keys);
    }

    fn rows(&self, fetched: &Fetched) -> Result<B::Rows, Failure> {
        B::rows(self, fetched)
    }
}

impl<B: Batch> Batch for Option<B> {
    type Rows = Option<B::Rows>;

    fn list_keys(&self, keys: &mut Vec<RawKey>) {
        self.iter().for_each(|batch| batch.list_keys(keys));
    }

    fn rows(&self, fetched: &Fetched) -> Result<Self::Rows, Failure> {
        self.as_ref().map(|batch| batch.rows(fetched)).transpose()
    }
}

impl<B: Batch> Batch for Vec<B> {
    type Rows = Vec<B::Rows>;

    fn list_keys(&self, keys: &mut Vec<RawKey>) {
        self.iter().for_each(|batch| batch.list_keys(keys));
    }

    fn rows(&self, fetched: &Fetched) -> Result<Self::Rows, Failure> {
        self.iter().map(|batch| batch.rows(fetched)).collect()
    }
}

macro_rules! tuple_batch {
    ($($part:ident $index:tt),*) => {
        #[allow(unused_variables, reason = "the empty tuple reads nothing")]
        impl<$($part: Batch),*> Batch for ($($part,)*) {
            type Rows = ($($part::Rows,)*);

            fn list_keys(&self, keys: &mut Vec<RawKey>) {
                $(self.$index.list_keys(keys);)*
            }

            fn rows(&self, fetched: &Fetched) -> Result<Self::Rows, Failure> {
                Ok(($(self.$index.rows(fetched)?,)*))
            }
        }
    };
}

tuple_batch!();
tuple_batch!(A 0, B 1);
tuple_batch!(A 0, B 1, C 2);
tuple_batch!(A 0, B 1, C 2, D 3);
tuple_batch!(A 0, B 1, C 2, D 3, E 4, F 5);

/// Declares a struct of keys, and the struct of rows with the same fields that reading it gives.
macro_rules! batch {
    ($(#[$doc:meta])* $keys:ident -> $rows:ident { $($field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        pub(crate) struct $keys {
            $(pub $field: $type,)*
        }

        pub(crate) struct $rows {
            $(pub $field: <$type as $crate::table::Batch>::Rows,)*
        }

        impl $crate::table::Batch for $keys {
            type Rows = $rows;

            fn list_keys(&self, keys: &mut Vec<$crate::table::RawKey>) {
                $($crate::table::Batch::list_keys(&self.$field, keys);)*
            }

            fn rows(&self, fetched: &$crate::table::Fetched) -> Result<$rows, $crate::failure::Failure> {
                Ok($rows { $($field: $crate::table::Batch::rows(&self.$field, fetched)?,)* })
            }
        }
    };
}

pub(crate) use batch;
