//! Exit codes. `moltid --help` lists them.

use std::process::ExitCode;

use moltid_client::{ApiError, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    No = 1,
    Usage = 2,
    Refused = 3,
    Unavailable = 4,
    Local = 5,
}

/// A mistake in the command that clap cannot see.
#[derive(Debug)]
pub struct Usage(pub String);

impl std::fmt::Display for Usage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

impl Exit {
    pub fn of(error: &anyhow::Error) -> Self {
        #[cfg(feature = "server")]
        if let Some(moltid_functions::error::Error::Failed(_)) = error.downcast_ref() {
            return Self::Unavailable;
        }
        #[cfg(feature = "server")]
        if error.is::<moltid_functions::failure::Failure>() {
            return Self::Unavailable;
        }
        match error.downcast_ref::<Error>() {
            Some(error) if error.is_temporary() => Self::Unavailable,
            Some(Error::Setup(_) | Error::Unexpected { .. } | Error::NoRealm { .. }) => Self::Usage,
            _ if error.is::<Usage>() => Self::Usage,
            _ if refusal(error).is_some() => Self::Refused,
            _ => Self::Local,
        }
    }
}

/// The service's own words, if the error is one of its refusals.
pub fn refusal(error: &anyhow::Error) -> Option<&ApiError> {
    #[cfg(feature = "server")]
    if let Some(moltid_functions::error::Error::Refused(refusal)) = error.downcast_ref() {
        return Some(refusal);
    }
    if let Some(Error::Api(refusal)) = error.downcast_ref() {
        Some(refusal)
    } else {
        None
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
