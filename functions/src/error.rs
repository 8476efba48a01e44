//! Why a request did not succeed.

use std::fmt::Display;

use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::wire::denial::DenialHelp;

use crate::domain::activity::GateCall;
use crate::domain::denial::DenialReason;
use crate::failure::Failure;
use crate::table::WriteError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The caller can act on this, and is told all of it.
    #[error(transparent)]
    Refused(#[from] ApiError),
    /// The gate said no, on a route where that is an error.
    #[error("{}", .0.reason)]
    Denied(Box<TokenDenied>),
    /// Something behind the service failed. The cause is for the log; the caller gets a 503.
    #[error(transparent)]
    Failed(#[from] Failure),
}

#[derive(Debug)]
pub struct TokenDenied {
    pub reason: DenialReason,
    pub help: DenialHelp,
    pub call: Option<GateCall>,
}

impl Error {
    pub fn failed(doing: &str, cause: impl Display) -> Self {
        Failure::new(doing, cause).into()
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::FormatTooOld(format) => {
                let message = format!(
                    "This needs table format {format}. Ask the operator to run `moltid admin upgrade`."
                );
                ErrorCode::UpgradeNeeded.saying(message).into()
            }
            WriteError::Failed(failure) => failure.into(),
        }
    }
}

impl From<ErrorCode> for Error {
    fn from(code: ErrorCode) -> Self {
        Self::Refused(code.into())
    }
}

impl From<DenialReason> for Error {
    fn from(denial: DenialReason) -> Self {
        Self::Refused(denial.into())
    }
}
