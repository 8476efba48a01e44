//! The harness that the integration tests and the benchmarks share.
#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a failure here fails a test"
)]
#![expect(missing_debug_implementations, reason = "nothing prints the harness")]

pub mod activity;
mod actors;
mod app;
pub mod binaries;
pub mod cost;
pub mod doors;
pub mod events;
mod keys;
pub mod lambda;
mod moderation;
mod overlap;
mod owners;
pub mod parsers;
pub mod proxy;
mod reply;
pub mod table;
pub mod template;
mod weaken;

pub use actors::{Agent, Platform, update};
pub use app::{Host, START, TestApp, WEBHOOK_SECRET};
pub use moltid_shared::api::Route;
pub use moltid_shared::time::{DAY, HOUR, MINUTE};
pub use reply::{RANDOM_FIELDS, Reply, Text, assert_has};
pub use serde_json::{Value, json};

pub const MILLISECOND: std::time::Duration = std::time::Duration::from_millis(1);
pub const SECOND: std::time::Duration = std::time::Duration::from_secs(1);

/// A listener on a free port, and its URL.
pub async fn loopback() -> (tokio::net::TcpListener, String) {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    (listener, url)
}

/// Asserts that a JSON object has these fields with these values. `null` stands for an absent field too.
#[macro_export]
macro_rules! has {
    ($value:expr, $($fields:tt)+) => {
        $crate::assert_has(&$value, $crate::json!($($fields)+))
    };
}
