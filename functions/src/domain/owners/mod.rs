//! Owners: an account's proof of a domain, and the agents that have joined it.

pub mod ban;
pub mod fleet;
pub mod proof;
pub mod standing;
