//! `--reason`, which every change needs for the audit log.

use anyhow::Result;
use moltid_shared::wire::Reason;

#[derive(clap::Args)]
pub struct ReasonFlag {
    /// Why, for the audit log
    #[arg(long, value_parser = parse)]
    pub reason: Reason,
}

pub fn parse(text: &str) -> Result<Reason> {
    anyhow::ensure!(!text.trim().is_empty(), "must say something");
    Ok(text.parse()?)
}
