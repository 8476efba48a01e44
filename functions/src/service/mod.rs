//! The use cases, a folder for each topic. Each is a function of the [`Service`].
//!
//! Every change has one shape: inside `transact`, read the rows, let a rule decide, and say what to write.

pub mod access;
pub mod activity;
pub mod audit;
mod context;
pub mod events;
pub mod fixtures;
pub mod gate;
pub mod links;
pub mod moderation;
mod notices;
pub mod operator;
pub mod owners;
mod paging;
pub mod passports;
pub mod platforms;
mod prelude;
pub mod signing;

pub use context::Service;
