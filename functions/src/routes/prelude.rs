//! What nearly every handler imports.

pub(crate) use std::sync::Arc;

pub(crate) use moltid_shared::api::operations;
pub(crate) use moltid_shared::error::ErrorCode;

pub(crate) use super::handler::{Call, Handler};
pub(crate) use crate::error::Result;
pub(crate) use crate::http::Reply;
pub(crate) use crate::service::Service;
