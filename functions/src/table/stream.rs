//! Lists of any length, read a row at a time. Only one page is held in memory.

use std::collections::VecDeque;

use super::client::Table;
use super::format::Row;
use super::item::RawKey;
use super::read::{Pages, Source};
use super::row::{Key, Versioned};
use crate::failure::Failure;

const PAGE_ROWS: usize = 100;

pub struct RowStream<'a, R> {
    table: &'a Table,
    pages: Pages,
    source: Source,
    held: VecDeque<(RawKey, R)>,
}

impl Table {
    /// The rows of a range, as for `query`.
    pub(crate) fn stream<R>(&self, range: RawKey) -> RowStream<'_, R> {
        RowStream::new(self, Source::Table, self.query(range))
    }

    /// The rows of a partition, from the sort key `from` on.
    pub(crate) fn stream_from<R>(&self, partition: &str, from: &str) -> RowStream<'_, R> {
        RowStream::new(
            self,
            Source::Table,
            self.query_from(Source::Table, partition, from),
        )
    }

    /// The rows that the index lists under `list`, from the order `from` on, each as it is now.
    pub(crate) fn listed<R>(&self, list: &str, from: &str) -> RowStream<'_, R> {
        RowStream::new(
            self,
            Source::Index,
            self.query_from(Source::Index, list, from),
        )
    }
}

impl<'a, R> RowStream<'a, R> {
    fn new(table: &'a Table, source: Source, pages: Pages) -> Self {
        Self {
            table,
            pages: pages.window(None, PAGE_ROWS),
            source,
            held: VecDeque::new(),
        }
    }
}

impl<R: Row> RowStream<'_, R> {
    /// For a caller that wants only the first few rows.
    pub fn in_pages_of(self, size: usize) -> Self {
        Self {
            pages: self.pages.window(None, size),
            ..self
        }
    }

    pub async fn next(&mut self) -> Result<Option<(RawKey, R)>, Failure> {
        self.fill().await?;
        Ok(self.held.pop_front())
    }

    /// The key of the row that `next` would give.
    pub async fn peek(&mut self) -> Result<Option<&RawKey>, Failure> {
        self.fill().await?;
        Ok(self.held.front().map(|(key, _)| key))
    }

    async fn fill(&mut self) -> Result<(), Failure> {
        while self.held.is_empty()
            && let Some(page) = self.next_page().await?
        {
            self.held.extend(
                page.into_iter()
                    .filter_map(|versioned| Some((versioned.key, versioned.row?))),
            );
        }
        Ok(())
    }

    async fn next_page(&mut self) -> Result<Option<Vec<Versioned<R>>>, Failure> {
        self.table.check_format().await?;
        if self.source == Source::Table {
            return self.pages.next().await;
        }
        let Some(page) = self.pages.next_items().await? else {
            return Ok(None);
        };
        let listed = page.iter().map(|item| RawKey::of(item).map(Key::from));
        let listed = listed.collect::<Result<Vec<_>, _>>()?;
        self.table.read(listed).await.map(Some)
    }
}
