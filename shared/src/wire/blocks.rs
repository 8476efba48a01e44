//! Blocks: bans that hold at one platform and nowhere else.

use super::paging::PassportPage;
use super::read::body::{Body, FromBody};
use crate::types::error::ApiError;
use crate::types::free_text::BlockNote;
use crate::types::ids::PassportId;
use crate::types::time::DateTime;

growing_types! {
    /// Blocks or unblocks some passports, all or none. Unknown fields are refused.
    pub struct BlockRequest {
        /// They need not have enrolled.
        #[cfg_attr(feature = "schema", schemars(length(min = 1, max = 50)))]
        pub passport_ids: Vec<PassportId>,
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
        /// Which page.
        #[serde(flatten)]
        #[builder(default)]
        pub page: PassportPage,
    }

    /// One page of the caller's blocks.
    pub struct Blocks {
        /// In the order of their passport ids.
        pub blocks: Vec<Block>,
        /// Null on the last page.
        pub next_cursor: Option<PassportId>,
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
        body.refuse_all_but(&["api_key", "passport_ids", "blocked", "note"])?;
        let passport_ids: Vec<PassportId> = body.required("passport_ids")?;
        if !(1..=Self::MOST_IDS).contains(&passport_ids.len()) {
            return Err(ApiError::field(
                "passport_ids",
                "must have from 1 to 50 ids",
            ));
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
            blocked,
            note,
        })
    }
}

impl FromBody for BlocksRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        Ok(Self {
            passport_id: body.optional("passport_id")?,
            page: PassportPage::from_body(body)?,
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
