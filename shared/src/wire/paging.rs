//! Asking for one page of a list.

use super::read::body::{Body, FromBody};
use super::read::field::Field;
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId};

const USUAL_LIMIT: u32 = 50;
const HIGHEST_LIMIT: u32 = 100;

macro_rules! page_request {
    ($(#[$attribute:meta])* $name:ident, $cursor:ty) => {
        growing_types! {
            $(#[$attribute])*
            #[derive(Default)]
            pub struct $name {
                /// 50 unless given.
                #[serde(default, skip_serializing_if = "Option::is_none")]
                #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 100)))]
                pub limit: Option<u32>,
                /// The `next_cursor` of the page before.
                #[serde(default, skip_serializing_if = "Option::is_none")]
                pub cursor: Option<$cursor>,
            }
        }

        impl $name {
            /// The largest page that comes after `cursor`.
            pub fn after(cursor: Option<$cursor>) -> Self {
                Self { limit: Some(HIGHEST_LIMIT), cursor }
            }

            /// The most items that the page may have.
            pub fn size(&self) -> usize {
                size(self.limit)
            }
        }

        impl FromBody for $name {
            fn from_body(body: &Body) -> Result<Self, ApiError> {
                Ok(Self { limit: limit(body)?, cursor: cursor(body)? })
            }
        }
    };
}

page_request!(
    /// One page of a list that is in the order of passport ids.
    PassportPage,
    PassportId
);
page_request!(
    /// One page of a list that is in the order of platform ids.
    PlatformPage,
    PlatformId
);

pub(super) fn size(limit: Option<u32>) -> usize {
    limit.unwrap_or(USUAL_LIMIT) as usize
}

pub(super) fn limit(body: &Body) -> Result<Option<u32>, ApiError> {
    body.within("limit", 1..=HIGHEST_LIMIT)
}

pub(super) fn cursor<T: Field>(body: &Body) -> Result<Option<T>, ApiError> {
    body.optional("cursor")
        .map_err(|_| ApiError::field("cursor", "must be an earlier page's next_cursor"))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::samples::{platform_id, request};

    #[test]
    fn a_page_has_from_1_to_100_items_and_a_cursor_of_its_own_kind() {
        let page = request::<PlatformPage>(json!({ "limit": 100, "cursor": "forum" })).unwrap();
        assert_eq!(
            (page.size(), page.cursor),
            (100, Some(platform_id("forum")))
        );
        assert_eq!(request::<PassportPage>(json!({})).unwrap().size(), 50);
        assert_eq!(
            request::<PassportPage>(json!({ "limit": 0 })).unwrap_err(),
            "limit must be from 1 to 100."
        );
        assert_eq!(
            request::<PassportPage>(json!({ "cursor": "forum" })).unwrap_err(),
            "cursor must be an earlier page's next_cursor."
        );
    }
}
