//! Reads a request's body and its fields, as people send them.

pub mod body;
pub mod field;
mod members;
