//! A change of a platform's contact address. It needs a code from both addresses, so a stolen API key is not enough.

use moltid_shared::address::Address;
use moltid_shared::secrets::{Hashed, Otp};
use moltid_shared::time::{HOUR, Timestamp};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    pub address: Address,
    /// The two codes are hashed together, so that a wrong pair does not reveal which one was wrong.
    codes: Hashed,
    expires_at: Timestamp,
}

impl Handover {
    pub fn new(address: Address, old_code: &Otp, new_code: &Otp, now: Timestamp) -> Self {
        Self {
            address,
            codes: hash(old_code, new_code),
            expires_at: now + HOUR,
        }
    }

    pub fn accepts(&self, old_code: &Otp, new_code: &Otp, now: Timestamp) -> bool {
        self.codes == hash(old_code, new_code) && now < self.expires_at
    }
}

fn hash(old_code: &Otp, new_code: &Otp) -> Hashed {
    Hashed::of(&format!(
        "handover:{}:{}",
        old_code.as_str(),
        new_code.as_str()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{NOW, just_before};

    #[test]
    fn it_takes_both_codes_in_their_places_within_an_hour() {
        let [old, new, other] = [1, 2, 3].map(|seed| Otp::for_recovery([seed; 16]));
        let handover = Handover::new("new@example.com".parse().unwrap(), &old, &new, NOW);
        assert!(handover.accepts(&old, &new, just_before(NOW + HOUR)));
        assert!(!handover.accepts(&old, &new, NOW + HOUR));
        for (first, second) in [(&new, &old), (&old, &other), (&other, &new)] {
            assert!(!handover.accepts(first, second, NOW));
        }
    }
}
