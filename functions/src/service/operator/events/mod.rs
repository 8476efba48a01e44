//! The operator's view of events: what waits, sending it, whether the workers run, and what an account has been told.

pub mod doctor;
pub mod replay;
pub mod reports;
pub mod undelivered;
