//! Between a gateway and a handler: the request, the reply, and the one place where an error becomes a response.

pub mod probe;
pub mod proxy;
mod reply;
mod request;
mod response;
pub mod static_files;

pub use lambda_http::http::{HeaderMap, Response};
pub use reply::Reply;
pub use request::Request;
pub use response::{Endpoint, respond};
