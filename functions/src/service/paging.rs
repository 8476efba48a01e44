//! One page of a list whose sort keys end in an id. The cursor is the last id.

use std::fmt::Display;
use std::str::FromStr;

use super::prelude::*;
use crate::table::{RawKey, Row};

/// A filtered page makes at most `MOST_QUERIES` queries of this many rows. That bounds what one request costs.
const ROWS_PER_QUERY: usize = 100;
const MOST_QUERIES: usize = 10;

pub(super) struct Page<Id, T> {
    pub items: Vec<(Id, T)>,
    pub next_cursor: Option<Id>,
}

/// The first `size` rows of `range` that come after the cursor.
pub(super) async fn page<Id, R>(
    service: &Service,
    range: RawKey,
    cursor: Option<&Id>,
    size: usize,
) -> Result<Page<Id, R>>
where
    Id: Clone + Display + FromStr,
    R: Row,
{
    let after = cursor.map(|id| RawKey {
        pk: range.pk.clone(),
        sk: format!("{}{id}", range.sk),
    });
    // One more than was asked for tells whether this page is the last.
    let rows: Vec<Versioned<R>> = service
        .table
        .query(range)
        .window(after, size + 1)
        .first(size + 1)
        .await?;
    let mut items = Vec::new();
    for versioned in rows {
        let id = row_keys::id_in(&versioned.key.sk)?;
        items.extend(versioned.row.map(|row| (id, row)));
    }
    Ok(cut(items, size, None))
}

/// As `page`, of what `select` makes of the rows. The page may be short without being the last.
pub(super) async fn selected_page<Id, R, T, F>(
    service: &Service,
    range: RawKey,
    cursor: Option<&Id>,
    size: usize,
    select: impl Fn(Vec<(Id, R)>) -> F,
) -> Result<Page<Id, T>>
where
    Id: Clone + Display + FromStr,
    R: Row,
    F: Future<Output = Result<Vec<(Id, T)>>>,
{
    let mut items = Vec::new();
    let mut cursor = cursor.cloned();
    for _ in 0..MOST_QUERIES {
        let query = page(service, range.clone(), cursor.as_ref(), ROWS_PER_QUERY).await?;
        items.extend(select(query.items).await?);
        cursor = query.next_cursor;
        if cursor.is_none() || items.len() >= size {
            break;
        }
    }
    Ok(cut(items, size, cursor))
}

/// `rest` is where the rows that were not looked at start.
fn cut<Id: Clone, T>(mut items: Vec<(Id, T)>, size: usize, rest: Option<Id>) -> Page<Id, T> {
    if items.len() <= size {
        return Page {
            items,
            next_cursor: rest,
        };
    }
    items.truncate(size);
    Page {
        next_cursor: items.last().map(|(id, _)| id.clone()),
        items,
    }
}

/// The row that `key` names for each id, in one read. Those that are absent are left out.
pub(crate) async fn rows_of<Id, R: Row>(
    service: &Service,
    ids: Vec<Id>,
    key: impl Fn(&Id) -> Key<R>,
) -> Result<Vec<(Id, R)>> {
    let rows = service
        .table
        .read(Vec::from_iter(ids.iter().map(key)))
        .await?;
    let found = ids.into_iter().zip(rows);
    Ok(found
        .filter_map(|(id, stored)| Some((id, stored.row?)))
        .collect())
}
