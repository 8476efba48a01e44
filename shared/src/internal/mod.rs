//! The service's own rules. They are public only so that `moltid-functions` can use them, and may change in any release.

pub mod block_count;
#[cfg(feature = "tokens")]
pub mod decision;
pub mod guardian_command;
pub mod handover;
pub mod passport_row;
pub mod platform_row;
pub mod rating_row;
pub mod recovery;
