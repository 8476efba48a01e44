//! `events` and `webhook`, which `moltid platform` and `moltid owner` share.

mod cursor_file;
pub mod events;
mod lines;
mod owned;
mod printer;
pub mod webhook;
