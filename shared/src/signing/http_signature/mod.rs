//! Signed requests: Web Bot Auth, on RFC 9421. Nothing here fetches a key.
//!
//! Each fault completes a sentence that starts "Signature is invalid: ", and quotes nothing from the request.

mod base;
mod message;
mod path;
mod sign;
mod verify;

pub use message::HttpMessage;
pub use sign::sign_request;
pub use verify::PassportSignature;

#[cfg(test)]
mod tests;
