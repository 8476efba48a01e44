//! What nearly every command imports.

pub(crate) use anyhow::{Context, Result};
pub(crate) use moltid_client::api::operations;
pub(crate) use moltid_client::{ApiKey, Client, PassportId};
pub(crate) use serde_json::json;

pub(crate) use crate::terminal::exit::Usage;
pub(crate) use crate::terminal::output::{Output, note};
