//! The mailed codes that register a platform, and those that recover its key.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::types::address::Address;
use crate::types::error::{ApiError, ErrorCode};
use crate::types::ids::{PlatformId, PlatformName};
use crate::types::secrets::{Hashed, Otp};
use crate::types::time::{HOUR, Timestamp};

pub const CODE_LIFETIME: Duration = Duration::from_secs(600);
const GUESSES: u8 = 3;
const RECOVERIES_PER_HOUR: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Registration {
    pub name: PlatformName,
    pub address: Address,
    pub code: Hashed,
    pub expires_at: Timestamp,
    pub wrong_guesses: u8,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Guess {
    Right,
    Wrong(ApiError),
}

impl Registration {
    pub fn new(name: PlatformName, address: Address, code: &Otp, now: Timestamp) -> Self {
        Self {
            code: code.hashed(&name.id()),
            name,
            address,
            expires_at: now + CODE_LIFETIME,
            wrong_guesses: 0,
        }
    }

    pub fn holds_name_against(&self, other: &Address, now: Timestamp) -> bool {
        now < self.expires_at && self.address.mailbox() != other.mailbox()
    }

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Recovery {
    pub mails: Vec<RecoveryMail>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecoveryMail {
    pub at: Timestamp,
    pub code: Option<Hashed>,
}

impl Recovery {
    pub fn open(&mut self, platform: &PlatformId, code: &Otp, now: Timestamp) -> bool {
        self.mails.retain(|mail| now < mail.at + HOUR);
        let room = self.mails.len() < RECOVERIES_PER_HOUR;
        if room {
            self.mails.push(RecoveryMail {
                at: now,
                code: Some(code.hashed(platform)),
            });
        }
        room
    }

    pub fn redeem(
        &mut self,
        platform: &PlatformId,
        code: &Otp,
        now: Timestamp,
    ) -> Result<(), ErrorCode> {
        let hashed = Some(code.hashed(platform));
        let mail = self
            .mails
            .iter()
            .find(|mail| mail.code == hashed)
            .ok_or(ErrorCode::OtpIncorrect)?;
        if now >= mail.at + CODE_LIFETIME {
            return Err(ErrorCode::OtpExpired);
        }
        self.mails.iter_mut().for_each(|mail| mail.code = None);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{NOW, just_before, platform_id};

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

    #[test]
    fn recovery_codes_are_three_an_hour_and_one_use_spends_all() {
        let forum = platform_id("forum");
        let code = |n| Otp::for_recovery([n; 16]);
        let mut recovery = Recovery::default();
        assert_eq!(
            [1, 2, 3, 4].map(|n| recovery.open(&forum, &code(n), NOW)),
            [true, true, true, false]
        );
        assert_eq!(
            recovery.redeem(&forum, &code(4), NOW),
            Err(ErrorCode::OtpIncorrect)
        );
        assert_eq!(
            recovery.redeem(&forum, &code(1), NOW + CODE_LIFETIME),
            Err(ErrorCode::OtpExpired)
        );
        assert_eq!(
            recovery.redeem(&forum, &code(1), just_before(NOW + CODE_LIFETIME)),
            Ok(())
        );
        assert_eq!(
            recovery.redeem(&forum, &code(2), NOW),
            Err(ErrorCode::OtpIncorrect)
        );
        assert_eq!(
            [just_before(NOW + HOUR), NOW + HOUR].map(|now| recovery.open(&forum, &code(5), now)),
            [false, true]
        );
    }
}
