//! The commands that undo a ring of fake platforms, and keep it out.

pub mod domains;
mod piped_ids;
pub mod rulings;
