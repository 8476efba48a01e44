//! Blocks: bans that hold at one platform and nowhere else.

use super::paging;
use super::read::body::{Body, FromBody};
use crate::types::error::ApiError;
use crate::types::free_text::BlockNote;
use crate::types::ids::PassportId;
use crate::types::owner::OwnerId;
use crate::types::time::DateTime;

growing_types! {
    /// Blocks or unblocks some passports, all or none. Unknown fields are refused.
    pub struct BlockRequest {
        /// From 1 to 50, unless there are `owner_ids`. They need not have enrolled.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        #[cfg_attr(feature = "schema", schemars(length(max = 50)))]
        pub passport_ids: Vec<PassportId>,
        /// In place of `passport_ids`: owners, whose agents are all kept out, present and future.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(min = 1, max = 50)))]
        pub owner_ids: Option<Vec<OwnerId>>,
        /// False unblocks them.
        #[serde(default = "yes")]
        #[builder(default = true)]
        pub blocked: bool,
        /// Why, for this platform and the operator alone. It replaces the note of a passport that is blocked already.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub note: Option<BlockNote>,
    }

    /// The passports are now as was asked.
    pub struct BlocksChanged {
        /// How many were not so already.
        pub changed: u32,
    }

    /// Asks for one page of the caller's blocks.
    #[derive(Default)]
    pub struct BlocksRequest {
        /// Only this passport's.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
        /// True lists the blocked owners, and not the passports. The answer is then an `OwnerBlocks`.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[builder(default)]
        pub owners: bool,
        /// 50 unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 100)))]
        pub limit: Option<u32>,
        /// The `next_cursor` of the page before.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub cursor: Option<String>,
    }

    /// One page of the caller's blocks.
    pub struct Blocks {
        /// In the order of their passport ids.
        pub blocks: Vec<Block>,
        /// Null on the last page.
        pub next_cursor: Option<PassportId>,
    }

    /// One page of the owners that the caller blocks.
    pub struct OwnerBlocks {
        /// In the order of their ids.
        pub blocks: Vec<OwnerBlock>,
        /// Null on the last page.
        pub next_cursor: Option<OwnerId>,
    }

    /// An owner whose agents the caller keeps out.
    pub struct OwnerBlock {
        /// It need not have been proven.
        pub owner_id: OwnerId,
        /// When the block was made.
        pub blocked_at: DateTime,
        /// The caller's own note.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub note: Option<BlockNote>,
    }

    /// A passport that the caller keeps out.
    pub struct Block {
        /// It need not have enrolled.
        pub passport_id: PassportId,
        /// When the block was made.
        pub blocked_at: DateTime,
        /// The caller's own note.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub note: Option<BlockNote>,
    }
}

/// The list that was asked for. An empty last page reads as one of passports.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
pub enum BlockList {
    /// Without `owners`.
    Passports(Blocks),
    /// With `owners: true`.
    Owners(OwnerBlocks),
}

/// A union would change the answer's type in every client that was generated from an earlier release's OpenAPI file.
#[cfg(feature = "schema")]
impl schemars::JsonSchema for BlockList {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> std::borrow::Cow<'static, str> {
        "BlockList".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        generator.subschema_for::<OwnerBlocks>();
        generator.subschema_for::<Blocks>()
    }
}

fn yes() -> bool {
    true
}

impl BlockRequest {
    /// The most passports in one request.
    pub const MOST_IDS: usize = 50;
}

impl FromBody for BlockRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        // A misspelled `blocked` would turn an unblock into a block.
        body.refuse_all_but(&["api_key", "passport_ids", "owner_ids", "blocked", "note"])?;
        let owner_ids: Option<Vec<OwnerId>> = body.optional("owner_ids")?;
        let passport_ids: Vec<PassportId> = match owner_ids {
            None => body.required("passport_ids")?,
            Some(_) => body.optional("passport_ids")?.unwrap_or_default(),
        };
        let (field, count) = match &owner_ids {
            None => ("passport_ids", passport_ids.len()),
            Some(ids) if passport_ids.is_empty() => ("owner_ids", ids.len()),
            Some(_) => {
                return Err(ApiError::field(
                    "owner_ids",
                    "takes the place of passport_ids: send one of them",
                ));
            }
        };
        if !(1..=Self::MOST_IDS).contains(&count) {
            return Err(ApiError::field(field, "must have from 1 to 50 ids"));
        }
        let blocked = body.optional("blocked")?.unwrap_or(true);
        let note = body.optional("note")?;
        if note.is_some() && !blocked {
            return Err(ApiError::field(
                "note",
                "is kept with a block, so an unblock takes none",
            ));
        }
        Ok(Self {
            passport_ids,
            owner_ids,
            blocked,
            note,
        })
    }
}

impl BlocksRequest {
    /// The most blocks that the page may have.
    pub fn size(&self) -> usize {
        paging::size(self.limit)
    }
}

impl FromBody for BlocksRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        let owners = body.optional("owners")?.unwrap_or(false);
        let passport_id: Option<PassportId> = body.optional("passport_id")?;
        if owners && passport_id.is_some() {
            return Err(ApiError::field(
                "passport_id",
                "is for the list of passports, not of owners",
            ));
        }
        let cursor = if owners {
            paging::cursor::<OwnerId>(body)?.map(|id| id.to_string())
        } else {
            paging::cursor::<PassportId>(body)?.map(|id| id.to_string())
        };
        Ok(Self {
            passport_id,
            owners,
            limit: paging::limit(body)?,
            cursor,
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::samples::{passport_id, request};

    #[test]
    fn a_request_blocks_from_1_to_50_ids_unless_it_says_otherwise() {
        let of = |count| json!({ "passport_ids": vec![passport_id(1); count] });
        assert_eq!(
            [0, 1, 50, 51].map(|count| request::<BlockRequest>(of(count)).is_ok()),
            [false, true, true, false]
        );
        assert!(request::<BlockRequest>(of(1)).unwrap().blocked);
        assert!(
            serde_json::from_value::<BlockRequest>(of(1))
                .unwrap()
                .blocked
        );
        let misspelled = json!({ "passport_ids": [passport_id(1)], "block": false });
        assert!(
            request::<BlockRequest>(misspelled)
                .unwrap_err()
                .starts_with("Unknown field: block.")
        );
    }
}
