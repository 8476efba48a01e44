//! A module for each part that `benches/run` lists.

pub mod activity;
pub mod bill;
pub mod doors;
pub mod events;
pub mod fleet;
pub mod functions;
mod glewlwyd;
pub mod limits;
pub mod memory;
pub mod nginx;
pub mod operator;
pub mod ratings;
pub mod release;
pub mod scale;
pub mod serve;
pub mod solver;
pub mod starvation;
pub mod wave;
