//! Reads arguments and environment variables: expands `~`, ignores empty values, and keeps secrets out of messages.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, TypedValueParser};
use moltid_shared::owner::JoinCode;
use moltid_shared::text::{redact, unquote};

/// A variable's value. One that is empty is unset.
pub fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name)?.to_string_lossy().into_owned();
    Some(value).filter(|value| !value.trim().is_empty())
}

/// Makes every option ignore an empty variable, and keeps variables' values out of the help, since one may be a key.
pub fn with_safe_env(command: clap::Command) -> clap::Command {
    let adjust = |arg: clap::Arg| match arg.get_env().and_then(|name| name.to_str()) {
        Some(name) if std::env::var_os(name).is_some() && variable(name).is_none() => arg.env(None),
        Some(_) => arg.hide_env_values(true),
        None => arg,
    };
    command.mut_args(adjust).mut_subcommands(with_safe_env)
}

/// Parses a path. No shell expands the `~` in a variable or in `--flag=~/x`, so it is expanded here.
pub fn path() -> impl TypedValueParser<Value = PathBuf> {
    OsStringValueParser::new().try_map(expand_home)
}

pub fn expand_home(text: OsString) -> Result<PathBuf, &'static str> {
    if text.is_empty() {
        return Err("it must name a file or a folder");
    }
    // A `.env` file may keep the quotes and spaces around a value.
    let text = match text.to_str() {
        Some(padded) if !Path::new(padded).exists() => unquote(padded).into(),
        _ => text,
    };
    match Path::new(&text).strip_prefix("~") {
        Ok(rest) => Ok(std::env::home_dir()
            .ok_or("there is no home folder for ~ to mean")?
            .join(rest)),
        Err(_) => Ok(text.into()),
    }
}

/// Whether a key was given where the name of its file belongs. Such a path must be neither shown nor created.
pub fn is_secret(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let percent =
        |test: fn(&u8) -> bool| text.bytes().filter(test).count() * 100 / text.len().max(1);
    let is_long = text.len() >= 40 && !text.contains('.');
    let is_long_hex = is_long && !text.contains('/') && percent(u8::is_ascii_hexdigit) >= 60;
    let is_base64 =
        is_long && percent(u8::is_ascii_uppercase) >= 15 && percent(u8::is_ascii_lowercase) >= 15;
    let looks_secret = is_long_hex
        || is_base64
        || text.starts_with(['{', '[', '"'])
        || text.starts_with("pk_live_")
        || text.parse::<JoinCode>().is_ok()
        || text.starts_with("eyJ")
        || text.contains("-----")
        || text.contains('\n');
    looks_secret && !path.exists()
}

/// A usage error quotes the argument that it refuses, which may be a key. Any long run of letters and digits goes.
pub fn without_secrets(message: &str) -> String {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '=' | '_' | '-');
    let shorten = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_part(c));
        if word.len() >= 40 || word.parse::<JoinCode>().is_ok() {
            format!("{word:.4}…{}", &piece[word.len()..])
        } else {
            piece.to_owned()
        }
    };
    redact(message)
        .split_inclusive(|c| !is_part(c))
        .map(shorten)
        .collect()
}
