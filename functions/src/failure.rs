//! An internal failure: in DynamoDB, SES or Secrets Manager.

use std::fmt::Display;

use aws_sdk_dynamodb::error::{ProvideErrorMetadata, SdkError};

/// Its text is for the log, and holds nothing from a request.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Failure(pub String);

impl Failure {
    pub fn new(doing: &str, cause: impl Display) -> Self {
        Self(format!("{doing}: {cause}"))
    }

    /// Keeps a service's error code and drops its message, which can quote the request: an address, or a mail's text.
    pub fn aws<E: ProvideErrorMetadata, R>(call: &str, error: &SdkError<E, R>) -> Self {
        match error {
            SdkError::ServiceError(context) => Self::new(
                call,
                context.err().code().unwrap_or("an error with no code"),
            ),
            SdkError::TimeoutError(_) => Self::new(call, "timed out"),
            SdkError::DispatchFailure(failure) => {
                let outermost = failure
                    .as_connector_error()
                    .map(|error| error as &dyn std::error::Error);
                let causes: Vec<_> = std::iter::successors(outermost, |&error| error.source())
                    .map(ToString::to_string)
                    .collect();
                Self::new(call, causes.join(": "))
            }
            _ => Self::new(
                call,
                "the request could not be made, or its answer could not be read",
            ),
        }
    }
}
