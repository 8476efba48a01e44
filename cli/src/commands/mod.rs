//! A module for each subcommand of `moltid`.

#[cfg(feature = "server")]
pub mod admin;
pub mod agent;
mod agent_name;
#[cfg(feature = "server")]
pub mod demo;
#[cfg(feature = "server")]
pub mod events;
mod feed;
pub mod options;
pub mod owner;
mod passport_ids;
pub mod platform;
mod prelude;
mod score;
#[cfg(feature = "server")]
mod wave;
