//! MoltID's routes, use cases and table. The Lambda binaries in `src/bin`, `moltid serve` and the tests all run this
//! code. A request goes `routes` → `service` → `table`.
//!
//! This crate is internal, and its items can change in any release. Programs should use `moltid-client`.

#![allow(
    missing_debug_implementations,
    reason = "internal, and a request must never be printed"
)]

pub mod app;
pub mod aws;
pub mod clock;
pub mod dependencies;
mod dns;
pub mod domain;
pub mod error;
pub mod failure;
pub mod http;
pub mod lambda;
pub mod log;
pub mod random;
pub mod routes;
pub mod service;
pub mod settings;
pub mod sync;
pub mod table;
mod webhook_sender;
pub mod workers;
