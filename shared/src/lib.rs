//! MoltID's rules and wire types. Nothing here does I/O, reads a clock or draws random numbers: the time and the
//! random bytes are parameters, so every rule is a plain function.

#![warn(missing_docs)]

#[macro_use]
mod macros;

pub mod api;
pub mod gate;
pub mod limits;
pub mod passport;
pub mod platform;
pub mod registration;
#[doc(hidden)]
pub mod signing;
mod superseded;
pub mod telegram;
#[cfg(feature = "tokens")]
pub mod token;
mod types;
#[allow(
    missing_debug_implementations,
    reason = "the builders' generated marker types have none"
)]
pub mod wire;
pub mod work;

pub use types::{address, error, ids, keys, origin, roles, secrets, text, time, trust};

#[doc(hidden)]
pub mod route {
    pub use crate::superseded::Route;
}

#[cfg(test)]
mod samples;
