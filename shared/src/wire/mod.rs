//! The bodies of requests and answers. A request is parsed once, here, into types that are valid once they exist.

pub mod activity;
pub mod agent;
pub mod blocks;
pub(crate) mod common;
pub mod configure;
pub mod denial;
pub mod directory;
pub mod events;
pub mod flags;
pub mod key_changes;
pub mod oauth;
pub mod owners;
pub mod paging;
pub mod platform;
pub mod policy;
pub mod ratings;
pub(crate) mod read;
pub mod settings;
pub mod site;
pub mod telegram;
pub mod tiers;
pub mod verify;

pub use crate::types::free_text::{AppealText, BlockNote, Description, PublicReason, WebUrl};
pub use common::{Envelope, Is, LinkedAccounts};
pub use read::body::{Body, Empty, FromBody, MAX_BODY_BYTES};
pub use read::field::{Field, Metadata, Reason};
released!(wire::{doors, gate});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fixed_boolean_takes_only_its_own_value() {
        assert_eq!(
            ["true", "false"].map(|text| serde_json::from_str::<Is<true>>(text).is_ok()),
            [true, false]
        );
    }
}
