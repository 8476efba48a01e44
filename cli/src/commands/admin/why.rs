//! The reason that every change needs.

use anyhow::Result;
use moltid_shared::wire::Reason;

#[derive(clap::Args)]
pub struct Why {
    /// Why, for the audit log
    #[arg(long, value_parser = reason)]
    pub reason: Reason,
}

pub fn reason(text: &str) -> Result<Reason> {
    anyhow::ensure!(!text.trim().is_empty(), "must say something");
    Ok(text.parse()?)
}
