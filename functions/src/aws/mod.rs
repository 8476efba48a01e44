//! The AWS clients: their configuration, mail and secrets. The table has a module of its own.

pub(crate) mod config;
mod https;
pub mod log_batch;
pub mod mail;
pub mod secret;
pub(crate) mod send;

pub use config::Aws;
pub use https::Https;
