//! The directory, where platforms find others to trust.

use super::common::Is;
use super::owners::Owner;
use super::read::body::Body;
use super::read::field::Field;
use crate::types::free_text::{Description, WebUrl};
use crate::types::ids::{PlatformId, PlatformName};
use crate::types::text::{Invalid, invalid};

growing_types! {
    /// What a platform says of itself in the directory. Nothing in it is proven.
    pub struct Listing {
        /// What the platform is, and how it rates.
        pub description: Description,
        /// Where to read more.
        pub url: WebUrl,
    }

    /// One page of the platforms that are listed and whose ratings count.
    pub struct Directory {
        /// In the order of their ids.
        pub platforms: Vec<ListedPlatform>,
        /// Null on the last page. A page before it may be short, or empty.
        pub next_cursor: Option<PlatformId>,
    }

    /// A platform in the directory.
    pub struct ListedPlatform {
        /// The id to put in `trusted_platforms`.
        pub platform_id: PlatformId,
        /// As it was registered.
        pub name: PlatformName,
        /// Its own words.
        #[serde(flatten)]
        pub listing: Listing,
        /// Whole days since it was registered.
        pub age_days: u64,
        /// The domain of its contact address. Only this and `owner` are proven.
        pub email_domain: String,
        /// The domain that it has proven in DNS, if any.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner: Option<Owner>,
        /// Its stored `trusted_platforms`, if it has any.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub trusts: Option<Vec<PlatformId>>,
    }
}

wire_types! {
    /// A listing, or `false` for none.
    #[serde(untagged)]
    pub enum ListingSetting {
        /// The platform is in the directory.
        Listed(Listing),
        /// It is not.
        Unlisted(Is<false>),
    }
}

impl ListingSetting {
    /// The listing, if there is one.
    pub fn listing(&self) -> Option<&Listing> {
        match self {
            Self::Listed(listing) => Some(listing),
            Self::Unlisted(_) => None,
        }
    }
}

impl From<Option<Listing>> for ListingSetting {
    fn from(listing: Option<Listing>) -> Self {
        listing.map_or(Self::Unlisted(Is), Self::Listed)
    }
}

impl Field for ListingSetting {
    fn read(json: &str) -> Result<Self, Invalid> {
        if bool::read(json) == Ok(false) {
            return Ok(Self::Unlisted(Is));
        }
        if !json.starts_with('{') {
            return invalid("must be false, or an object with a description and a url");
        }
        Body::nested(json, |body| {
            body.refuse_all_but(&["description", "url"])?;
            Ok(Self::Listed(Listing {
                description: body.required("description")?,
                url: body.required("url")?,
            }))
        })
    }
}
