//! Programs written against each release of `moltid-client` and `moltid-shared`.
//!
//! If one stops compiling, so does a user's program: change the crate, not these files.
#![allow(clippy::unwrap_used, reason = "a failure here fails a test")]
#![allow(
    clippy::type_complexity,
    reason = "each signature is written out in full"
)]
#![allow(deprecated, reason = "a superseded item must still work")]

#[macro_use]
mod macros;

mod db24054;
mod e68fc9c;
