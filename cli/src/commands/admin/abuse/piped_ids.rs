//! Reads platform ids from standard input: the table or the JSON of `platform list`, or an id to a line.

use std::io::{IsTerminal, Read};

use moltid_shared::ids::PlatformId;
use moltid_shared::text::{decode, trim};
use serde::Deserialize;

use crate::commands::prelude::*;

const MOST_BYTES: u64 = 16 << 20;
/// The first word of the table's heading. An id is printed in lower case, so a platform named `id` is not mistaken for it.
const HEADING: &str = "ID";

#[derive(Deserialize)]
struct Listed {
    platform_id: PlatformId,
}

pub fn read() -> Result<Vec<PlatformId>> {
    if std::io::stdin().is_terminal() {
        return Err(
            Usage("give platform ids, or pipe `platform list` into this command".into()).into(),
        );
    }
    let mut bytes = Vec::new();
    std::io::stdin()
        .take(MOST_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(Usage("standard input is over 16 MiB".into()).into());
    }
    let text = decode(&bytes).ok_or(Usage("standard input is not text".into()))?;
    let ids = parse(&text)?;
    if ids.is_empty() {
        return Err(Usage("there is no platform id on standard input".into()).into());
    }
    Ok(ids)
}

fn parse(text: &str) -> Result<Vec<PlatformId>, Usage> {
    if trim(text).starts_with('[') {
        let listed: Vec<Listed> = serde_json::from_str(trim(text)).map_err(|cause| {
            Usage(format!(
                "standard input is not the JSON of `platform list`: {cause}"
            ))
        })?;
        return Ok(listed.into_iter().map(|item| item.platform_id).collect());
    }
    let mut ids = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let words = Vec::from_iter(line.split_whitespace());
        let id = match words[..] {
            [] | [HEADING, "STATUS", ..] => continue,
            [id] | [id, "active" | "pending" | "suspended", ..] => id,
            // Otherwise all but the first of several ids on a line would be dropped without a word.
            _ => {
                return Err(Usage(format!(
                    "line {number} must be one platform id, or a row of `platform list`"
                )));
            }
        };
        ids.push(
            id.parse()
                .map_err(|cause| Usage(format!("line {number} {cause}")))?,
        );
    }
    Ok(ids)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_json_and_plain_lines_give_the_same_ids() {
        for text in [
            "ID    STATUS  NAME\nid    active  Id\nshop  pending  The Shop\n",
            r#"[{"platform_id": "id", "status": "active"}, {"platform_id": "shop"}]"#,
            "id\r\n\r\n Shop \r\n",
        ] {
            let ids = parse(text).unwrap();
            assert_eq!(
                Vec::from_iter(ids.iter().map(PlatformId::as_str)),
                ["id", "shop"]
            );
        }
    }

    #[test]
    fn anything_else_is_refused_whole() {
        for (text, saying) in [
            ("forum\nshop wiki", "line 2"),
            ("forum\n\nsh_op", "line 3"),
            (r#"[{"platform_id": "forum"},"#, "JSON"),
        ] {
            assert!(parse(text).unwrap_err().0.contains(saying), "{text}");
        }
    }
}
