//! Reads the API key, and saves or prints a new one.

use std::path::Path;

use anyhow::bail;
use moltid_client::wire::platform::NewKey;
use moltid_client::{Error, private_file};

use crate::commands::prelude::*;
use crate::terminal::arguments::variable;
use crate::terminal::output::stdout_is_discarded;

pub fn read_key(file: Option<&Path>) -> Result<ApiKey> {
    let Some(path) = file else {
        let missing = "there is no API key: set MOLTID_API_KEY, or name a file with --key-file";
        return Ok(key_in_variable("MOLTID_API_KEY")?.ok_or(Usage(missing.into()))?);
    };
    let text =
        private_file::read(path).with_context(|| format!("the key file {}", path.display()))?;
    let key = parse_key(&text, path.display())?;
    if let Ok(Some(unused)) = key_in_variable("MOLTID_API_KEY")
        && unused.platform() != key.platform()
    {
        note(format!(
            "warning: acting as {}, whose key is in {}. MOLTID_API_KEY, which is for {}, is not used",
            key.platform(),
            path.display(),
            unused.platform()
        ));
    }
    Ok(key)
}

pub fn key_in_variable(name: &str) -> Result<Option<ApiKey>> {
    variable(name)
        .map(|text| parse_key(&text, name))
        .transpose()
}

fn parse_key(text: &str, source: impl std::fmt::Display) -> Result<ApiKey> {
    Ok(text
        .parse()
        .map_err(|cause| Usage(format!("the API key in {source} {cause}")))?)
}

/// A new key is shown once, so none is asked for when it would go nowhere.
pub fn check_key_has_destination(file: Option<&Path>) -> Result<()> {
    let can_be_saved = file.is_some_and(|path| path.is_file() || !path.exists());
    if !can_be_saved && stdout_is_discarded() {
        bail!(
            "standard output is closed or discarded, so the new key would be lost; nothing was changed. Name a file for it"
        );
    }
    Ok(())
}

/// A key is shown once, so one that can't be saved is printed.
pub fn save_or_print(
    outcome: Result<NewKey, Error>,
    file: Option<&Path>,
    if_lost: &'static str,
) -> Result<Output> {
    let new = match outcome {
        Err(error) if error.is_temporary() && !error.changed_nothing() => {
            return Err(error).context(if_lost);
        }
        outcome => outcome?,
    };
    let NewKey {
        platform_id,
        api_key,
    } = &new;
    match file.map(|path| {
        (
            path.to_string_lossy(),
            private_file::replace(path, &format!("{}\n", api_key.as_str())),
        )
    }) {
        Some((path, Ok(()))) => {
            let saved = serde_json::json!({ "platform_id": platform_id, "key_file": path });
            return Output::new(&saved, [format!("The key of {platform_id} is in {path}.")]);
        }
        Some((path, Err(cause))) => note(format!(
            "The key could not be saved in {path} ({cause}), so here it is."
        )),
        None => note(format!(
            "This is the key of {platform_id}. It is shown once: keep it secret and safe."
        )),
    }
    Ok(Output::new(&new, [api_key.as_str()])?.shown_once(if_lost))
}

pub const IF_KEY_LOST: &str =
    "a new key may have been made and lost; if so, `moltid platform recover` gives another";
pub const IF_OWNERS_KEY_LOST: &str =
    "a new key may have been made and lost; if so, `moltid owner recover` gives another";
