//! What `moltid admin` and a deploy do. Each function gives data; the command only parses arguments and prints.

pub mod abuse;
pub mod appeals;
pub mod audit_log;
pub mod check;
pub mod deploy_check;
pub mod doctor;
pub mod erasure;
pub mod events;
pub mod export;
pub mod job;
pub mod overview;
pub mod owners;
pub mod passport_check;
pub mod passports;
pub mod platform_check;
pub mod platforms;
pub mod ratings;
pub mod search;
pub mod signing_keys;
pub mod stats;
pub mod upgrade;
