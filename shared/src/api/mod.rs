//! The routes, each declared once in `routes.rs`.
//!
//! A declaration gives a variant of [`Route`], and a type of the same name in [`operations`] that implements [`Operation`]. The local
//! router, the client's calls, the OpenAPI file, the template's functions and the sample events all follow from it.

#[macro_use]
mod declare;
mod routes;
mod spec;

#[doc(hidden)]
pub use crate::superseded::Heartbeat;
#[doc(hidden)]
pub use routes::operations::*;
pub use routes::{Operation, Route, operations};
pub use spec::{Access, AnswerFormat, BodyFormat, Repeat, Spec, Throttle, callers};
