//! The commands that find platforms and passports.

pub mod find;
pub mod platform_filter;
