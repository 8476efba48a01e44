//! What nearly every use case imports: the service, errors, the two main rows, and the means to read and write.

pub(crate) use moltid_shared::error::{ApiError, ErrorCode};
pub(crate) use moltid_shared::ids::{PassportId, PlatformId};

pub(crate) use super::context::Service;
pub(crate) use crate::domain::event::Event;
pub(crate) use crate::domain::passport::Passport;
pub(crate) use crate::domain::platform::Platform;
pub(crate) use crate::error::{Error, Result};
pub(crate) use crate::table::{Change, Key, Versioned, Write, row_keys};
