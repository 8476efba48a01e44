//! Finds platforms and passports by what the operator knows of them.

pub mod platform_filter;
pub mod raters;
pub mod records;
