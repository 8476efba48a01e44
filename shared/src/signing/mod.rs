//! What an agent signs: HTTP requests, and compact JWSs. The client and the service share this code, which may change
//! in any release.

pub mod http_signature;
pub mod jws;
