//! The use cases, a file for each topic. Each is a function of the [`Service`].
//!
//! Every change has one shape: inside `transact`, read the rows, let a rule decide, and say what to write.

pub mod access;
pub mod api_keys;
pub mod appeals;
pub mod audit;
pub mod blocks;
pub mod challenges;
mod context;
pub mod directory;
pub mod fixtures;
pub mod flags;
pub mod format;
pub mod gate;
pub mod guardians;
pub mod handovers;
pub mod key_changes;
pub mod links;
mod mail_limits;
pub mod oauth;
pub mod operator;
mod paging;
pub mod passports;
pub mod platforms;
mod policy;
mod rating_edit;
mod rating_guards;
mod rating_rows;
pub mod ratings;
pub mod recovery;
pub mod registrations;
pub mod revocations;
pub mod signer;
pub mod signing_keys;
pub mod statements;
mod suspensions;
pub mod telegram_guardian;
pub mod tokens;
mod working_keys;

pub use context::Service;
