//! What every command shares: arguments, prompts, output, error messages and exit codes.

pub mod advice;
pub mod arguments;
mod csv;
pub mod exit;
pub mod input;
pub mod output;
pub mod paging;
pub mod since;
pub mod stopping;
pub mod streaming;
pub mod traffic;
