//! Requests and answers that flat types have replaced. They are the same on the wire.

pub mod answers;
mod convert;
pub mod doors;
pub mod gate;
pub mod ratings;
pub mod settings;
