//! What `moltid admin` does. Each function gives data; the command only parses arguments and prints.

pub mod appeals;
pub mod erasure;
pub mod export;
pub mod health;
pub mod job;
pub mod overview;
pub mod passport_check;
pub mod passports;
pub mod platform_check;
pub mod platforms;
pub mod ratings;
pub mod records;
pub mod recount;
pub mod signing_keys;
pub mod upgrade;
