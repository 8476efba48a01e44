//! The keys that sign tokens: signing with them, publishing them, and verifying a token.

pub mod key_ring;
pub mod rsa_keys;
pub mod signer;
pub mod tokens;
