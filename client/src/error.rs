//! The client's error type.

use std::time::Duration;

use moltid_shared::error::{ApiError, ErrorCode};

/// None of these holds a key, a code or a token. A gate must treat every one as "not allowed".
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The service refused the request, or said that it is unavailable.
    #[error(transparent)]
    Api(#[from] ApiError),
    /// No connection was made, so the service did nothing.
    #[error("could not connect to {url}: {cause}")]
    Unreachable {
        /// The URL of the deployment or the app.
        url: String,
        /// Why the connection failed.
        cause: String,
    },
    /// The request may have arrived, but no whole answer came back in time.
    #[error("no answer from {url}: {cause}")]
    NoAnswer {
        /// The URL of the deployment or the app.
        url: String,
        /// What went wrong, such as a time-out.
        cause: String,
    },
    /// Something answered that is not MoltID.
    #[error("{url} answered {status} with something that is not MoltID's; check the URL")]
    Unexpected {
        /// The deployment's URL, with a note if a proxy was in between.
        url: String,
        /// The answer's HTTP status.
        status: u16,
    },
    /// An app did not say which platform it is.
    #[error("{origin} names no platform: {cause}")]
    NoRealm {
        /// The app's origin.
        origin: String,
        /// What it answered instead.
        cause: String,
    },
    /// The client could not be made.
    #[error("{0}")]
    Setup(String),
    /// The challenge expired first.
    #[error("this machine did not find {difficulty} zero bits before the challenge expired")]
    TooHard {
        /// The zero bits that the challenge asked for.
        difficulty: u32,
    },
}

impl Error {
    /// The service's error code, or `None` unless this is an [`Error::Api`].
    pub fn code(&self) -> Option<ErrorCode> {
        if let Self::Api(error) = self {
            Some(error.code)
        } else {
            None
        }
    }

    /// Whether the same call might succeed later.
    pub fn is_temporary(&self) -> bool {
        matches!(self, Self::Unreachable { .. } | Self::NoAnswer { .. })
            || matches!(
                self.code(),
                Some(ErrorCode::RateLimited | ErrorCode::Unavailable)
            )
    }

    /// How long the service asked the caller to wait.
    pub fn retry_after(&self) -> Option<Duration> {
        if let Self::Api(error) = self {
            error.retry_after.map(Duration::from_secs)
        } else {
            None
        }
    }

    /// Whether the call was turned away before the service could act, so that any call is safe to repeat.
    pub fn changed_nothing(&self) -> bool {
        matches!(self, Self::Unreachable { .. }) || self.code() == Some(ErrorCode::RateLimited)
    }
}
