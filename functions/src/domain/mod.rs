//! The rows and the rules. Nothing here does I/O, reads a clock or draws random numbers.
//!
//! The names of a row's fields are the table's format: `docs/internals/table.md` says how a row may change.

pub mod activity;
pub mod blocks;
pub mod challenge;
pub mod credential_kind;
pub mod decision;
pub mod denial;
pub mod event;
pub mod feed;
pub mod handover;
pub mod key_ring;
pub mod link;
pub mod markers;
pub mod owners;
pub mod passport;
pub mod platform;
pub mod rate_limit;
pub mod rating;
pub mod recovery;
pub mod registration;
#[cfg(test)]
mod samples;
pub mod telegram_account;
