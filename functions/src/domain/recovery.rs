//! The mailed codes that recover a platform's key.
//!
//! Anyone who knows a platform's address can have a code sent to it, so the mails are rate limited. That must not lock
//! the owner out. So a code lasts longer than the limit's hour, a new code leaves the earlier ones good, and a code
//! works for every platform of its address.

use std::time::Duration;

use moltid_shared::address::Address;
use moltid_shared::error::ErrorCode;
use moltid_shared::ids::PlatformId;
use moltid_shared::secrets::{Hashed, Otp};
use moltid_shared::time::{DAY, HOUR, Timestamp};
use serde::{Deserialize, Serialize};

use super::handover::Handover;
use super::registration::CODE_LIFETIME;

/// How long a recovery code works.
pub const RECOVERY_CODE_LIFETIME: Duration = Duration::from_secs(70 * 60);
const MAILS_PER_HOUR: usize = 3;

/// The codes that were lately mailed to one address, spelled exactly as it was registered.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RecoveryCodes {
    codes: Vec<SentCode>,
}

/// A code's hash, and when it was mailed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SentCode {
    at: Timestamp,
    code: Hashed,
}

/// The codes that one platform has used, for as long as they could work.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct UsedCodes(Vec<SentCode>);

/// What one platform has done with mailed codes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PlatformRecovery {
    /// The codes that release 0.1.0 mailed for this platform alone.
    #[serde(default)]
    mails: Vec<OwnCode>,
    #[serde(default)]
    used: UsedCodes,
    /// It is in this row so that a recovery cancels it.
    pub handover: Option<Handover>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct OwnCode {
    at: Timestamp,
    /// Gone once any has been used.
    code: Option<Hashed>,
}

impl PlatformRecovery {
    /// Uses up a code that was mailed to the platform's `address`, and cancels any handover.
    pub fn redeem(
        &mut self,
        (id, address): (&PlatformId, &Address),
        sent: &RecoveryCodes,
        code: &Otp,
        now: Timestamp,
    ) -> Result<(), ErrorCode> {
        match sent.redeem(address, code, &mut self.used, now) {
            Err(ErrorCode::OtpIncorrect) => self.redeem_own_code(&code.hashed(id), now)?,
            outcome => outcome?,
        }
        self.handover = None;
        Ok(())
    }

    fn redeem_own_code(&mut self, code: &Hashed, now: Timestamp) -> Result<(), ErrorCode> {
        let mut mails = self.mails.iter();
        let mail = mails.find(|mail| mail.code.as_ref() == Some(code));
        if now >= mail.ok_or(ErrorCode::OtpIncorrect)?.at + CODE_LIFETIME {
            return Err(ErrorCode::OtpExpired);
        }
        self.mails.clear();
        Ok(())
    }

    /// For any change of address: ends the handover, and the codes that were mailed for this platform alone.
    pub fn cancel_codes(&mut self) {
        self.mails.clear();
        self.handover = None;
    }
}

impl SentCode {
    fn is_live(&self, now: Timestamp) -> bool {
        now < self.at + RECOVERY_CODE_LIFETIME
    }
}

fn hash(address: &Address, code: &Otp) -> Hashed {
    Hashed::of(&format!("{address}:{}", code.as_str()))
}

impl RecoveryCodes {
    /// Adds a code unless the address has reached its hourly rate limit. Returns whether it was added.
    pub fn add(&mut self, address: &Address, code: &Otp, now: Timestamp) -> bool {
        let this_hour = self
            .codes
            .iter()
            .filter(|sent| now < sent.at + HOUR)
            .count();
        if this_hour >= MAILS_PER_HOUR {
            return false;
        }
        // A late caller is told for a day that the code has expired, and then that it is wrong.
        self.codes.retain(|sent| now < sent.at + DAY);
        self.codes.push(SentCode {
            at: now,
            code: hash(address, code),
        });
        true
    }

    /// Uses `code` up for one platform of `address`.
    pub fn redeem(
        &self,
        address: &Address,
        code: &Otp,
        used: &mut UsedCodes,
        now: Timestamp,
    ) -> Result<(), ErrorCode> {
        let hashed = hash(address, code);
        let sent = self
            .codes
            .iter()
            .find(|sent| sent.code == hashed)
            .ok_or(ErrorCode::OtpIncorrect)?;
        if used.0.contains(sent) {
            return Err(ErrorCode::OtpIncorrect);
        }
        if !sent.is_live(now) {
            return Err(ErrorCode::OtpExpired);
        }
        // An instance whose clock lags must not see a used code as new.
        used.0
            .retain(|earlier| now < earlier.at + RECOVERY_CODE_LIFETIME + HOUR);
        used.0.push(sent.clone());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before};

    fn code(n: u8) -> Otp {
        Otp::for_recovery([n; 16])
    }

    #[test]
    fn three_codes_an_hour_each_work_once_for_each_platform() {
        let address = "a@example.com".parse().unwrap();
        let mut codes = RecoveryCodes::default();
        assert_eq!(
            [1, 2, 3, 4].map(|n| codes.add(&address, &code(n), NOW)),
            [true, true, true, false]
        );
        let mut forum = UsedCodes::default();
        let mut shop = UsedCodes::default();
        let end = NOW + RECOVERY_CODE_LIFETIME;
        assert_eq!(
            codes.redeem(&address, &code(4), &mut forum, NOW),
            Err(ErrorCode::OtpIncorrect)
        );
        assert_eq!(
            codes.redeem(&address, &code(1), &mut forum, end),
            Err(ErrorCode::OtpExpired)
        );
        assert_eq!(
            codes.redeem(&address, &code(1), &mut forum, just_before(end)),
            Ok(())
        );
        assert_eq!(
            codes.redeem(&address, &code(1), &mut forum, NOW),
            Err(ErrorCode::OtpIncorrect)
        );
        assert_eq!(codes.redeem(&address, &code(2), &mut forum, NOW), Ok(()));
        assert_eq!(codes.redeem(&address, &code(1), &mut shop, NOW), Ok(()));
        assert_eq!(
            [just_before(NOW + HOUR), NOW + HOUR].map(|now| codes.add(&address, &code(5), now)),
            [false, true]
        );
    }

    #[test]
    fn a_code_is_expired_after_70_minutes_and_forgotten_after_a_day() {
        let address = "a@example.com".parse().unwrap();
        let redeem_at = |now| {
            let mut codes = RecoveryCodes::default();
            codes.add(&address, &code(1), NOW);
            codes.add(&address, &code(2), now);
            codes.redeem(&address, &code(1), &mut UsedCodes::default(), now)
        };
        let end = NOW + Duration::from_secs(4_200);
        assert_eq!(redeem_at(just_before(end)), Ok(()));
        assert_eq!(redeem_at(end), Err(ErrorCode::OtpExpired));
        assert_eq!(
            redeem_at(just_before(NOW + DAY)),
            Err(ErrorCode::OtpExpired)
        );
        assert_eq!(redeem_at(NOW + DAY), Err(ErrorCode::OtpIncorrect));
    }

    #[test]
    fn a_used_code_stays_used_for_a_clock_that_lags_by_an_hour() {
        let address = "a@example.com".parse().unwrap();
        let reuse_after_another_at = |later| {
            let mut codes = RecoveryCodes::default();
            let mut used = UsedCodes::default();
            for (code, now) in [(code(1), NOW), (code(2), later)] {
                codes.add(&address, &code, now);
                codes.redeem(&address, &code, &mut used, now).unwrap();
            }
            codes.redeem(&address, &code(1), &mut used, NOW)
        };
        let forgotten = NOW + RECOVERY_CODE_LIFETIME + HOUR;
        assert_eq!(
            reuse_after_another_at(just_before(forgotten)),
            Err(ErrorCode::OtpIncorrect)
        );
        assert_eq!(reuse_after_another_at(forgotten), Ok(()));
    }
}
