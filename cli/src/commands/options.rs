//! The options that every command takes.

use std::path::PathBuf;

use super::prelude::*;
use crate::terminal::arguments;

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct CommonOptions {
    /// The service [default: http://127.0.0.1:8787]
    #[arg(long, global = true, env = "MOLTID_URL")]
    pub url: Option<String>,
    /// Print results and errors as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// The agent's key file. With no disk, put the key itself in MOLTID_PRIVATE_KEY [default: ~/.moltid/identity.json]
    #[arg(long, global = true, env = "MOLTID_IDENTITY", value_name = "FILE", value_parser = arguments::path())]
    pub identity: Option<PathBuf>,
    /// The passport, when its key has changed and comes as PEM, JWK or MOLTID_PRIVATE_KEY
    #[arg(
        long = "passport-id",
        id = "own_passport_id",
        global = true,
        env = "MOLTID_PASSPORT_ID",
        value_name = "ID"
    )]
    pub passport_id: Option<PassportId>,
    /// Fail if there is no identity, and never make a new one
    #[arg(long, global = true, env = "MOLTID_NO_CREATE", value_parser = clap::builder::FalseyValueParser::new())]
    pub no_create: bool,
}

impl CommonOptions {
    pub fn client(&self) -> Result<Client> {
        Ok(Client::new(
            self.url.as_deref().unwrap_or("http://127.0.0.1:8787"),
        )?)
    }
}
