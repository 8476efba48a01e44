//! Rings of fake platforms: the passports that they move, what a suspension would undo, and bans of their domains.

pub mod domain_bans;
pub mod dry_run;
mod passport_window;
pub mod trends;
