//! A request for a link.

use serde::{Deserialize, Serialize};

use crate::passport::Passport;
use crate::types::link_code::{LINK_CODE_LIFETIME, LinkCode};
use crate::types::secrets::Hashed;
use crate::types::telegram_handle::Handle;
use crate::types::time::Timestamp;

/// A passport's latest connect.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Connect {
    /// The username that must send the code.
    pub handle: Handle,
    /// The hash of the link code.
    pub code: Hashed,
    /// The passport's epoch at the request. Revoking all tokens raises that, and so kills the code.
    pub epoch: u64,
    /// When the code stops working.
    pub expires_at: Timestamp,
    /// Whether the code has made its link.
    pub confirmed: bool,
}

impl Connect {
    /// An unconfirmed request whose code works for 15 minutes from `now`.
    pub fn new(handle: Handle, code: &LinkCode, epoch: u64, now: Timestamp) -> Self {
        Self {
            handle,
            code: code.hashed(),
            epoch,
            expires_at: now + LINK_CODE_LIFETIME,
            confirmed: false,
        }
    }

    /// Whether its code can still make a link.
    pub fn is_pending(&self, passport: &Passport, now: Timestamp) -> bool {
        !self.confirmed && now < self.expires_at && self.epoch >= passport.epoch
    }
}
