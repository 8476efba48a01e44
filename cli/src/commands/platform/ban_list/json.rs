//! Reads the lists of blocks that MoltID prints as JSON: the command's, the API's pages, and the operator's export.
//!
//! Other lists, such as ratings, have passport ids too. So an id counts only where it is plainly a block.

use std::fmt;
use std::io::Read;

use moltid_shared::text::trim;
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::list::{BanList, ListError, refuse};

/// Whether the text is JSON, and not a list with a title such as `[bans]`.
pub fn starts(text: &[u8]) -> bool {
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'"' | b'[' | b']'))
    )
}

pub fn read(text: impl Read, column: Option<&str>) -> Result<BanList, ListError> {
    if column.is_some_and(|name| !matches!(trim(name), "passport_id" | "1")) {
        return refuse("has no column that --column names. It is JSON, which needs none");
    }
    let mut list = BanList::default();
    // Pages that were saved one after another are several documents.
    for document in serde_json::Deserializer::from_reader(text).into_iter() {
        match document {
            Ok(Document(more)) => {
                list.ids.extend(more.ids);
                list.has_more_pages = more.has_more_pages;
            }
            Err(error) if error.is_io() => return Err(ListError::Io(error.into())),
            // serde's own message can quote a value, and a file that was named by mistake may hold secrets.
            Err(error) => {
                return refuse(format!(
                    "is JSON, but not a whole list of blocks or of ids: see line {}, column {}. \
                     `blocks --json` and `agents --json` print one",
                    error.line(),
                    error.column()
                ));
            }
        }
    }
    Ok(list)
}

struct Document(BanList);

impl<'de> Deserialize<'de> for Document {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        let mut list = BanList::default();
        Collector(Place::Top, &mut list).deserialize(json)?;
        Ok(Self(list))
    }
}

/// Where a value is in the document.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Top,
    /// In an array at the top.
    TopItem,
    /// The API's `data`.
    Data,
    Blocks,
    /// In `blocks`.
    Block,
    PassportId,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Field {
    Data,
    Blocks,
    NextCursor,
    PassportId,
    /// An owner's list of its agents is read as a list of blocks is.
    #[serde(alias = "joined_at")]
    BlockedAt,
    #[serde(other)]
    Other,
}

/// Adds the ids in one value to the list, and keeps nothing else of it.
struct Collector<'a>(Place, &'a mut BanList);

fn not_blocks<E: de::Error>() -> E {
    E::custom("not a list of blocks")
}

impl<'de> DeserializeSeed<'de> for Collector<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Collector<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of blocks")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        let Self(Place::TopItem | Place::Block | Place::PassportId, list) = self else {
            return Err(not_blocks());
        };
        list.ids.push(text.parse().map_err(|_| not_blocks())?);
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self(place, list) = self;
        let inside = match place {
            Place::Top => Place::TopItem,
            Place::Blocks => Place::Block,
            _ => return Err(not_blocks()),
        };
        while items.next_element_seed(Collector(inside, list))?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let Self(place, list) = self;
        if matches!(place, Place::Blocks | Place::PassportId) {
            return Err(not_blocks());
        }
        let mut has_list = false;
        let mut has_id = false;
        let mut has_date = false;
        let mut has_others = false;
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Data if matches!(place, Place::Top | Place::TopItem) => {
                    fields.next_value_seed(Collector(Place::Data, list))?;
                    has_list = true;
                }
                Field::Blocks if place != Place::Block => {
                    fields.next_value_seed(Collector(Place::Blocks, list))?;
                    has_list = true;
                }
                Field::NextCursor => {
                    list.has_more_pages = fields.next_value::<Option<IgnoredAny>>()?.is_some();
                }
                Field::PassportId => {
                    fields.next_value_seed(Collector(Place::PassportId, list))?;
                    has_id = true;
                }
                Field::BlockedAt => {
                    fields.next_value::<IgnoredAny>()?;
                    has_date = true;
                }
                _ => {
                    fields.next_value::<IgnoredAny>()?;
                    has_others = true;
                }
            }
        }
        let is_page = has_list && !has_id;
        let is_block = has_id && !has_list && (place == Place::Block || has_date || !has_others);
        if is_page || is_block {
            Ok(())
        } else {
            Err(not_blocks())
        }
    }
}
