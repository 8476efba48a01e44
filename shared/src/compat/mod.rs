//! Released items that nothing of ours uses. They work as they did, at their old paths, and are hidden from the docs.
//!
//! Programs build them with struct literals and match them whole, so they never change. The feature `_without-compat`
//! leaves them out, and `.ci/run` builds the service and the command with it.

#![allow(
    missing_docs,
    missing_debug_implementations,
    reason = "hidden, and as released"
)]

pub mod challenge;
#[cfg(feature = "tokens")]
mod claims;
pub mod gate;
#[cfg(feature = "tokens")]
pub mod key_ring;
pub mod limits;
pub mod operations;
pub mod passport;
pub mod platform;
pub mod registration;
pub mod route;
pub mod telegram;
pub mod vote;
pub mod wire;
