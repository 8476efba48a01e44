//! The file in which `events --cursor-file` keeps its place.

use std::path::Path;

use moltid_client::private_file;
use moltid_client::wire::events::EventCursor;

use crate::commands::prelude::*;

/// `None` if the file is new or empty. A file that holds anything else is refused, since it would be overwritten.
pub fn read(path: &Path) -> Result<Option<EventCursor>> {
    if !path.exists() {
        return Ok(None);
    }
    let text = private_file::read(path).with_context(|| name(path))?;
    if text.trim().is_empty() {
        return Ok(None);
    }
    let refusal = |_| Usage(format!("{} holds something else; name another", name(path)));
    Ok(Some(text.trim().parse().map_err(refusal)?))
}

pub fn save(path: &Path, cursor: &EventCursor) -> Result<()> {
    private_file::replace(path, &format!("{cursor}\n")).with_context(|| name(path))
}

fn name(path: &Path) -> String {
    format!("the cursor file {}", path.display())
}
