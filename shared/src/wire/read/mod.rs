//! Parses a request's body and its fields, with errors that name the field.

pub mod body;
pub mod field;
mod members;
