//! MoltID's routes, wire types and tokens. Nothing here does I/O, reads a clock or draws random numbers: the time and the
//! random bytes are parameters, so every rule is a plain function.

#![warn(missing_docs)]

#[macro_use]
mod macros;

pub mod api;
#[cfg(not(feature = "_without-compat"))]
mod compat;
#[doc(hidden)]
pub mod signing;
#[cfg(feature = "tokens")]
pub mod token;
mod types;
#[allow(
    missing_debug_implementations,
    reason = "the builders' generated marker types have none"
)]
pub mod wire;
pub mod work;

pub use types::{address, error, ids, keys, origin, owner, roles, secrets, text, time, trust};
released!({gate, limits, passport, platform, registration, route});

/// Telegram usernames, and the code that links an account to a passport.
pub mod telegram {
    pub use crate::types::link_code::{LINK_CODE_LIFETIME, LinkCode};
    pub use crate::types::telegram_handle::Handle;
    pub use crate::types::telegram_link::username_in;
    released!(telegram::*);
}

#[cfg(test)]
mod samples;
