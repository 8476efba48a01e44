//! The routes that an account calls as the owner of agents.

mod agents;
mod join_code;
mod prove;
mod update;
