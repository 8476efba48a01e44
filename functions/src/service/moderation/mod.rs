//! What platforms do about agents: ratings, flags and their appeals, blocks and revocations.

pub mod appeals;
pub mod blocks;
pub mod flags;
pub(crate) mod rating_edit;
pub(crate) mod rating_guards;
pub(crate) mod rating_rows;
pub mod ratings;
pub mod revocations;
mod visit_check;
