//! The routes that an agent calls, a file each.

mod appeal;
mod challenge;
mod flags;
mod guardian;
mod heartbeat;
mod join;
mod jwks;
mod revoke_tokens;
mod rotate_key;
mod scope_token;
mod solve;
mod telegram_connect;
mod telegram_verify;
mod verify_token;
