//! Follows a route's `next_cursor` to the end of its list.

use anyhow::{Result, bail};
use serde::Serialize;

use crate::terminal::output::Output;
use crate::terminal::streaming::List;

/// The most that a route gives in one page.
pub const PAGE_SIZE: u32 = 100;

/// Prints every item. `fetch` gives the page after a cursor, and the next cursor.
pub async fn print_all<T: Serialize, Cursor: Clone + Ord>(
    mut list: List<T>,
    fetch: impl AsyncFn(Option<Cursor>) -> Result<(Vec<T>, Option<Cursor>)>,
) -> Result<Output> {
    let mut cursor = None;
    loop {
        let (items, next) = fetch(cursor.clone()).await?;
        let flow = items.into_iter().try_for_each(|item| list.push(item));
        if flow.is_break() || next.is_none() {
            return list.finish();
        }
        check_moves_on(&cursor, &next)?;
        cursor = next;
    }
}

pub fn check_moves_on<Cursor: Ord>(cursor: &Cursor, next: &Cursor) -> Result<()> {
    if next <= cursor {
        bail!("the service gave a cursor that does not move on, so the list would never end");
    }
    Ok(())
}
