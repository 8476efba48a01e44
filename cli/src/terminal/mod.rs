//! What every command shares: arguments, prompts, output, error messages and exit codes.

mod advice;
pub mod arguments;
pub mod exit;
pub mod input;
pub mod output;
pub mod paging;
pub mod streaming;
