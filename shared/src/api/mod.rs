//! The routes, each declared once in `routes.rs`.
//!
//! A declaration gives a variant of [`Route`], and a type of the same name in [`operations`] that implements [`Operation`]. The local
//! router, the client's calls, the OpenAPI file, the template's functions and the sample events all follow from it.

#[macro_use]
mod declare;
pub(crate) mod routes;
mod spec;
#[doc(hidden)]
pub mod workers;

pub use routes::{Operation, Route, operations};
released!(operations::*);
pub use spec::{Access, AnswerFormat, BodyFormat, Repeat, Spec, Throttle, callers};
