//! A request for a link.

use serde::{Deserialize, Serialize};

use crate::compat::passport::Passport;
use crate::types::link_code::{LINK_CODE_LIFETIME, LinkCode};
use crate::types::secrets::Hashed;
use crate::types::telegram_handle::Handle;
use crate::types::time::Timestamp;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Connect {
    pub handle: Handle,
    pub code: Hashed,
    pub epoch: u64,
    pub expires_at: Timestamp,
    pub confirmed: bool,
}

impl Connect {
    pub fn new(handle: Handle, code: &LinkCode, epoch: u64, now: Timestamp) -> Self {
        Self {
            handle,
            code: code.hashed(),
            epoch,
            expires_at: now + LINK_CODE_LIFETIME,
            confirmed: false,
        }
    }

    pub fn is_pending(&self, passport: &Passport, now: Timestamp) -> bool {
        !self.confirmed && now < self.expires_at && self.epoch >= passport.epoch
    }
}
