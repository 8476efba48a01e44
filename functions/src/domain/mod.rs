//! The rows and the rules. Nothing here does I/O, reads a clock or draws random numbers.

pub mod blocks;
pub mod decision;
pub mod guardian_command;
pub mod handover;
pub mod passport;
pub mod platform;
pub mod rating;
pub mod recovery;
#[cfg(test)]
mod samples;
