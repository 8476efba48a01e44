//! A module for each subcommand of `moltid`.

#[cfg(feature = "server")]
pub mod admin;
pub mod agent;
pub mod common;
#[cfg(feature = "server")]
pub mod demo;
#[cfg(feature = "server")]
pub mod events;
pub mod platform;
mod status;
