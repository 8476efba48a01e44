//! Reads the whole table, a page at a time.

use aws_sdk_dynamodb::types::Select;

use super::client::Table;
use super::format::Row;
use super::item::{Item, RawKey};
use super::row::Versioned;
use crate::failure::Failure;

const PAGE_ROWS: i32 = 500;

/// A scan that is under way. The rows of one partition come together, and the partitions in no useful order.
pub struct Scan<'a> {
    table: &'a Table,
    after: Option<Item>,
    has_ended: bool,
}

/// A row of any kind. Its key says which.
pub struct ScannedRow {
    pub key: RawKey,
    item: Item,
}

impl ScannedRow {
    pub fn read<R: Row>(self) -> Result<R, Failure> {
        let row = Versioned::new(self.key, Some(self.item))?.row;
        row.ok_or_else(|| Failure::new("reading a row", "it is empty"))
    }
}

impl Table {
    /// DynamoDB updates this count about every six hours. `None` if it gives none.
    pub(crate) async fn approximate_rows(&self) -> Option<u64> {
        let answer = self
            .client
            .describe_table()
            .table_name(&self.name)
            .send()
            .await;
        answer.ok()?.table?.item_count?.try_into().ok()
    }

    /// It scans, since the approximate count of a table that was just restored is 0.
    pub(crate) async fn has_at_most(&self, rows: i32) -> Result<bool, Failure> {
        let request = (self.client.scan())
            .table_name(&self.name)
            .consistent_read(true)
            .select(Select::Count)
            .limit(rows + 1);
        let page = request
            .send()
            .await
            .map_err(|error| Failure::aws("Scan", &error))?;
        Ok(page.count <= rows && page.last_evaluated_key.is_none_or(|last| last.is_empty()))
    }

    pub(crate) fn scan(&self) -> Scan<'_> {
        Scan {
            table: self,
            after: None,
            has_ended: false,
        }
    }
}

impl Scan<'_> {
    pub async fn next_page(&mut self) -> Result<Option<Vec<ScannedRow>>, Failure> {
        if self.has_ended {
            return Ok(None);
        }
        self.table.check_format().await?;
        let request = (self.table.client.scan())
            .table_name(&self.table.name)
            .consistent_read(true)
            .limit(PAGE_ROWS)
            .set_exclusive_start_key(self.after.clone());
        let page = request
            .send()
            .await
            .map_err(|error| Failure::aws("Scan", &error))?;
        self.after = page.last_evaluated_key.filter(|last| !last.is_empty());
        self.has_ended = self.after.is_none();
        let row = |item: Item| {
            Ok(ScannedRow {
                key: RawKey::of(&item)?,
                item,
            })
        };
        page.items
            .into_iter()
            .flatten()
            .map(row)
            .collect::<Result<_, _>>()
            .map(Some)
    }
}
