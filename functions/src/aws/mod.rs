//! The AWS clients: their configuration, mail, secrets and the queue. The table has a module of its own.

pub(crate) mod config;
mod https;
pub mod log_batch;
pub mod mail;
pub mod queue;
pub mod secret;
pub(crate) mod send;

pub use config::Aws;
pub use https::Https;
