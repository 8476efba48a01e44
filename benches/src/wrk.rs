//! Load from `wrk`, with every answer checked.

use std::path::Path;

use anyhow::{Context, Result};
use tokio::process::Command;

use crate::process::{here, output};

/// Longer than the local server's longest pause between runs of its workers, so that a load pays for them.
const SECONDS: u32 = 5;

pub struct Load<'a> {
    pub url: &'a str,
    pub header: &'a str,
    /// A file with a body on each line. They are posted in turn.
    pub bodies: &'a Path,
    /// Text that every answer must hold.
    pub wanted: &'a str,
}

impl Load<'_> {
    /// Good answers a second.
    pub async fn rate(&self, connections: u32) -> Result<f64> {
        let mut wrk = Command::new("wrk");
        wrk.args([
            "-t",
            "1",
            "-d",
            &SECONDS.to_string(),
            "-c",
            &connections.to_string(),
            "-H",
            self.header,
        ]);
        wrk.arg("-s").arg(here("load.lua"));
        let said = output(wrk.args([self.url, "--", self.wanted]).arg(self.bodies)).await?;
        let rate = said
            .lines()
            .find_map(|line| line.strip_prefix("good answers a second: "));
        Ok(rate
            .with_context(|| format!("a wrong answer from {}: {said}", self.url))?
            .parse()?)
    }
}
