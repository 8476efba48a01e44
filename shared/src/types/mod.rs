//! Newtypes that are validated when they are made: ids, keys, secrets, addresses, times and scores.

pub mod address;
pub mod error;
pub(crate) mod free_text;
pub mod ids;
pub mod keys;
pub mod link_code;
pub mod origin;
pub mod owner;
pub mod roles;
pub mod secrets;
pub mod solution;
pub mod telegram_handle;
pub mod telegram_link;
pub mod text;
pub mod time;
pub mod trust;
