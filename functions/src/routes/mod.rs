//! A handler for each route: a typed request in, a typed answer out. The rules are in `service`.

pub mod agent;
pub mod handler;
pub mod key_source;
pub mod oauth;
mod owner;
pub mod platform;
mod prelude;
pub mod site;
pub mod telegram;
