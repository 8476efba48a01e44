//! Runs one route as a Lambda function behind an HTTP API, or one worker.

mod event;
mod runtime;

pub use event::read_event;
pub use runtime::{catch_all, main, worker_main};
