//! Reads. All are strongly consistent, apart from the index's, which cannot be.

use std::collections::HashMap;
use std::sync::Arc;

use aws_sdk_dynamodb::operation::query::QueryOutput;
use aws_sdk_dynamodb::operation::query::builders::QueryFluentBuilder;
use aws_sdk_dynamodb::types::{KeysAndAttributes, Select};

use super::backoff::Backoff;
use super::batch::{Batch, Fetched, ReadKeyRing};
use super::client::Table;
use super::format::Row;
use super::item::{INDEX, INDEX_KEYS, Item, RawKey, TABLE_KEYS, text};
use super::row::Versioned;
use super::row_keys;
use crate::aws::send;
use crate::domain::key_ring::KeyRing;
use crate::failure::Failure;

const MOST_KEYS_IN_A_BATCH: usize = 100;

type Items = HashMap<RawKey, Option<Item>>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Table,
    Index,
}

/// A query that is read page by page.
pub struct Pages {
    /// `None` after the last page.
    query: Option<QueryFluentBuilder>,
}

/// What the index holds of a row.
#[derive(Debug)]
pub struct Listed {
    pub key: RawKey,
    pub order: String,
}

impl Pages {
    pub fn descending(self, is_descending: bool) -> Self {
        let query = self.query;
        Self {
            query: query.map(|query| query.scan_index_forward(!is_descending)),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.query.is_none()
    }

    /// Starts after `key`, and asks for `size` rows at a time. A page can still be shorter without being the last.
    pub fn window(self, after: Option<RawKey>, size: usize) -> Self {
        let start = after.map(|key| key.item());
        let query = self.query.map(|query| {
            query
                .set_exclusive_start_key(start)
                .set_limit(size.try_into().ok())
        });
        Self { query }
    }

    pub(super) async fn next_items(&mut self) -> Result<Option<Vec<Item>>, Failure> {
        Ok(self
            .next_answer()
            .await?
            .map(|page| page.items.unwrap_or_default()))
    }

    async fn count(self) -> Result<u64, Failure> {
        let mut pages = Self {
            query: self.query.map(|query| query.select(Select::Count)),
        };
        let mut count = 0;
        while let Some(page) = pages.next_answer().await? {
            count += u64::from(page.count.unsigned_abs());
        }
        Ok(count)
    }

    async fn next_answer(&mut self) -> Result<Option<QueryOutput>, Failure> {
        let Some(query) = self.query.take() else {
            return Ok(None);
        };
        let mut page = send::query(query.clone())
            .await
            .map_err(|error| Failure::aws("Query", &error))?;
        if let Some(last) = page
            .last_evaluated_key
            .take()
            .filter(|last| !last.is_empty())
        {
            self.query = Some(query.set_exclusive_start_key(Some(last)));
        }
        Ok(Some(page))
    }

    pub async fn next<R: Row>(&mut self) -> Result<Option<Vec<Versioned<R>>>, Failure> {
        let items = self.next_items().await?;
        items
            .map(|items| items.into_iter().map(Versioned::of).collect())
            .transpose()
    }

    /// The first `count` rows, or all if there are fewer.
    pub async fn first<R: Row>(mut self, count: usize) -> Result<Vec<Versioned<R>>, Failure> {
        let mut rows = Vec::new();
        while rows.len() < count
            && let Some(page) = self.next().await?
        {
            rows.extend(page);
        }
        rows.truncate(count);
        Ok(rows)
    }

    /// For a query of the index.
    pub async fn next_listed(&mut self) -> Result<Option<Vec<Listed>>, Failure> {
        let listed = |item: Item| {
            let order = item.get(INDEX_KEYS[1]).and_then(|order| order.as_s().ok());
            Ok(Listed {
                key: RawKey::of(&item)?,
                order: order.cloned().unwrap_or_default(),
            })
        };
        let items = self.next_items().await?;
        items
            .map(|items| items.into_iter().map(listed).collect())
            .transpose()
    }

    /// As `first`, for a query of the index.
    pub async fn first_listed(self, count: usize) -> Result<Vec<Listed>, Failure> {
        let mut pages = self.window(None, count);
        let mut entries = Vec::new();
        while entries.len() < count
            && let Some(page) = pages.next_listed().await?
        {
            entries.extend(page);
        }
        entries.truncate(count);
        Ok(entries)
    }

    pub async fn all<R: Row>(self) -> Result<Vec<Versioned<R>>, Failure> {
        self.first(usize::MAX).await
    }
}

impl Table {
    /// One round trip for up to 100 keys, unless the table leaves some unprocessed. It is no snapshot.
    ///
    /// It fails on a table of a later format. The format is in the key ring, which joins the batch once a minute.
    pub(crate) async fn read<B: Batch>(&self, batch: B) -> Result<B::Rows, Failure> {
        batch.rows(&self.fetch(batch.keys()).await?)
    }

    /// The untyped half of `read`, for a caller that learns from one row which others it needs.
    pub(crate) async fn fetch(&self, keys: Vec<RawKey>) -> Result<Fetched, Failure> {
        let mut items: Items = keys.into_iter().map(|key| (key, None)).collect();
        let ring_key = row_keys::key_ring().0;
        let cached_ring = self
            .cached_ring()
            .filter(|_| !items.contains_key(&ring_key));
        if let Some(key_ring) = cached_ring {
            self.fill(&mut items).await?;
            return Ok(Fetched { items, key_ring });
        }

        let read_at = self.clock.now();
        items.insert(ring_key.clone(), None);
        self.fill(&mut items).await?;
        let ring_item = items.get(&ring_key).cloned().flatten();
        let ring = Versioned::<KeyRing>::new(ring_key, ring_item)?.row;
        let key_ring = self.remember_ring(ring.unwrap_or_default(), read_at)?;
        Ok(Fetched { items, key_ring })
    }

    /// Reads the key ring, bypassing the cache, and refreshes the cache.
    pub async fn key_ring(&self) -> Result<Arc<KeyRing>, Failure> {
        self.read(ReadKeyRing::Live).await
    }

    /// Fails on a table of a later format, for queries and scans. It takes a round trip once a minute.
    pub(super) async fn check_format(&self) -> Result<(), Failure> {
        self.read(()).await
    }

    async fn fill(&self, items: &mut Items) -> Result<(), Failure> {
        let mut wanted: Vec<_> = items.keys().map(RawKey::item).collect();
        while !wanted.is_empty() {
            let mut batch = wanted.split_off(wanted.len().saturating_sub(MOST_KEYS_IN_A_BATCH));
            let mut backoff = Backoff::new(self.attempt_timeout * 2);
            loop {
                batch = self.batch_get_item(batch, items).await?;
                if batch.is_empty() {
                    break;
                }
                backoff.pause("BatchGetItem").await?;
            }
        }
        Ok(())
    }

    /// Puts the rows that it finds in `items`, and gives the keys that the table left unprocessed.
    async fn batch_get_item(
        &self,
        batch: Vec<Item>,
        items: &mut Items,
    ) -> Result<Vec<Item>, Failure> {
        let keys = KeysAndAttributes::builder()
            .set_keys(Some(batch))
            .consistent_read(true)
            .build();
        let keys = keys.map_err(|error| Failure::new("BatchGetItem", error))?;
        let request = self.client.batch_get_item().request_items(&self.name, keys);
        let answer = send::batch_get_item(request).await;
        let answer = answer.map_err(|error| Failure::aws("BatchGetItem", &error))?;
        let unprocessed: Vec<_> = answer
            .unprocessed_keys
            .into_iter()
            .flatten()
            .flat_map(|(_, left)| left.keys)
            .collect();
        let found = answer.responses.unwrap_or_default();
        // An answer that mentions no table at all has not said that the rows are absent.
        if found.is_empty() && unprocessed.is_empty() {
            return Err(Failure::new("BatchGetItem", "the answer was empty"));
        }
        for item in found.into_values().flatten() {
            items.insert(RawKey::of(&item)?, Some(item));
        }
        Ok(unprocessed)
    }

    /// The rows of one partition whose sort key starts with a prefix, in order. `range` holds the two.
    pub(crate) fn query(&self, range: RawKey) -> Pages {
        let mut query = self
            .partition(TABLE_KEYS[0], &range.pk)
            .consistent_read(true);
        if !range.sk.is_empty() {
            query = query
                .key_condition_expression("#pk = :pk AND begins_with(#sk, :prefix)")
                .expression_attribute_names("#sk", TABLE_KEYS[1])
                .expression_attribute_values(":prefix", text(&range.sk));
        }
        Pages { query: Some(query) }
    }

    /// The rows of one partition from `start` on, in order.
    pub(crate) fn query_starting_at(&self, start: &RawKey) -> Pages {
        self.query_from(Source::Table, &start.pk, &start.sk)
    }

    /// The index's entries under `list`, from the order `from` on. It reads no row.
    pub(crate) fn list(&self, list: &str, from: &str) -> Pages {
        self.query_from(Source::Index, list, from)
    }

    /// One partition of the table or of the index, from the sort key `from` on.
    pub(super) fn query_from(&self, source: Source, partition: &str, from: &str) -> Pages {
        let [pk, sk] = match source {
            Source::Table => TABLE_KEYS,
            Source::Index => INDEX_KEYS,
        };
        let mut query = match source {
            Source::Table => self.partition(pk, partition).consistent_read(true),
            Source::Index => self.partition(pk, partition).index_name(INDEX),
        };
        if !from.is_empty() {
            query = query
                .key_condition_expression("#pk = :pk AND #sk >= :from")
                .expression_attribute_names("#sk", sk)
                .expression_attribute_values(":from", text(from));
        }
        Pages { query: Some(query) }
    }

    fn partition(&self, name: &str, value: &str) -> QueryFluentBuilder {
        self.client
            .query()
            .table_name(&self.name)
            .key_condition_expression("#pk = :pk")
            .expression_attribute_names("#pk", name)
            .expression_attribute_values(":pk", text(value))
    }

    /// How many rows a partition has.
    pub(crate) async fn count(&self, partition: &str) -> Result<u64, Failure> {
        self.query_from(Source::Table, partition, "").count().await
    }

    /// How many rows the index lists under `list`.
    pub(crate) async fn count_listed(&self, list: &str) -> Result<u64, Failure> {
        self.query_from(Source::Index, list, "").count().await
    }
}
