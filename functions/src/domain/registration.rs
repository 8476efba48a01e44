//! The mailed codes that register a platform.

use std::time::Duration;

use moltid_shared::address::Address;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::PlatformName;
use moltid_shared::secrets::{Hashed, Otp};
use moltid_shared::time::Timestamp;
use serde::{Deserialize, Serialize};

/// How long a mailed code works.
pub const CODE_LIFETIME: Duration = Duration::from_secs(600);
const GUESSES: u8 = 3;

/// A pending registration, which reserves a platform's name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Registration {
    /// The name that was asked for.
    pub name: PlatformName,
    /// Where the code was mailed.
    pub address: Address,
    /// The hash of the 6-digit code.
    pub code: Hashed,
    /// When the code stops working and the name is free again.
    pub expires_at: Timestamp,
    /// Wrong codes so far. Three lock the request.
    pub wrong_guesses: u8,
}

/// The result of trying a code on a request that is neither locked nor expired.
#[derive(Debug, PartialEq, Eq)]
pub enum Guess {
    /// The code is the one that was mailed.
    Right,
    /// The guess was counted: the registration must be stored before the caller hears this.
    Wrong(ApiError),
}

impl Registration {
    /// A request whose code works for 10 minutes from `now`.
    pub fn new(name: PlatformName, address: Address, code: &Otp, now: Timestamp) -> Self {
        Self {
            code: code.hashed(&name.id()),
            name,
            address,
            expires_at: now + CODE_LIFETIME,
            wrong_guesses: 0,
        }
    }

    /// Whether this registration reserves the name against `other`: it has not expired, and is another mailbox's.
    pub fn holds_name_against(&self, other: &Address, now: Timestamp) -> bool {
        now < self.expires_at && self.address.mailbox() != other.mailbox()
    }

    /// Tries a code, and counts it if wrong. A locked or expired request is an error, and changes nothing.
    pub fn guess(&mut self, code: &Otp, now: Timestamp) -> Result<Guess, ErrorCode> {
        if self.wrong_guesses >= GUESSES {
            return Err(ErrorCode::OtpLocked);
        }
        if now >= self.expires_at {
            return Err(ErrorCode::OtpExpired);
        }
        if code.hashed(&self.name.id()) == self.code {
            return Ok(Guess::Right);
        }
        self.wrong_guesses += 1;
        let left = GUESSES - self.wrong_guesses;
        Ok(Guess::Wrong(ErrorCode::OtpIncorrect.saying(format!(
            "otp is not the code in the latest mail. Tries left: {left}."
        ))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before};

    fn open() -> (Registration, Otp) {
        let code = "000007".parse().unwrap();
        (
            Registration::new(
                "Forum".parse().unwrap(),
                "a@example.com".parse().unwrap(),
                &code,
                NOW,
            ),
            code,
        )
    }

    #[test]
    fn three_wrong_guesses_lock_even_the_right_code() {
        let (mut registration, code) = open();
        for left in ["2.", "1.", "0."] {
            assert_eq!(
                registration.guess(&code, just_before(NOW + CODE_LIFETIME)),
                Ok(Guess::Right)
            );
            let guess = registration.guess(&"000008".parse().unwrap(), NOW);
            assert!(
                matches!(guess, Ok(Guess::Wrong(error)) if error.message.ends_with(&format!(": {left}")))
            );
        }
        assert_eq!(registration.guess(&code, NOW), Err(ErrorCode::OtpLocked));
        assert_eq!(
            open().0.guess(&code, NOW + CODE_LIFETIME),
            Err(ErrorCode::OtpExpired)
        );
    }

    #[test]
    fn a_request_holds_its_name_against_other_mailboxes_until_it_expires() {
        let holds =
            |address: &str, now| open().0.holds_name_against(&address.parse().unwrap(), now);
        let seen = [
            holds("b@example.com", NOW),
            holds("A+x@example.com", NOW),
            holds("b@example.com", NOW + CODE_LIFETIME),
        ];
        assert_eq!(seen, [true, false, false]);
    }
}
