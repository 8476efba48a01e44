//! Load from `wrk`, with every answer checked.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use tokio::process::Command;

use crate::process::{here, output};
use crate::server::Server;

pub struct Load<'a> {
    pub url: &'a str,
    pub header: &'a str,
    /// A file with a body on each line. They are posted in turn.
    pub bodies: &'a Path,
    /// Text that every answer must hold.
    pub wanted: &'a str,
    pub seconds: u32,
    /// The server whose workers must count these calls. What they still have to do at the end is timed too.
    pub counted_by: Option<&'a Server>,
}

impl Load<'_> {
    /// Good answers a second.
    pub async fn rate(&self, connections: u32) -> Result<f64> {
        let mut wrk = Command::new("wrk");
        wrk.args([
            "-t",
            "1",
            "-d",
            &self.seconds.to_string(),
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
        let rate: f64 = rate
            .with_context(|| format!("a wrong answer from {}: {said}", self.url))?
            .parse()?;

        let ended = Instant::now();
        if let Some(server) = self.counted_by {
            server.finish_work().await?;
        }
        let seconds = f64::from(self.seconds);
        Ok(rate * seconds / (seconds + ended.elapsed().as_secs_f64()))
    }
}
