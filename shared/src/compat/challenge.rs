//! A challenge for a passport's first key.

use serde::{Deserialize, Serialize};

use crate::types::error::{ApiError, ErrorCode};
use crate::types::keys::PublicKey;
use crate::types::time::Timestamp;
use crate::wire::agent::SolveRequest;
use crate::work::{CHALLENGE_LIFETIME, text_to_sign, zero_bits};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Challenge {
    pub public_key: PublicKey,
    pub nonce: String,
    pub difficulty: u32,
    pub expires_at: Timestamp,
    pub used: bool,
}

impl Challenge {
    pub fn new(public_key: PublicKey, difficulty: u32, random: [u8; 16], now: Timestamp) -> Self {
        Self {
            public_key,
            nonce: hex::encode(random),
            difficulty,
            expires_at: now + CHALLENGE_LIFETIME,
            used: false,
        }
    }

    pub fn spent_by(&self, answer: &SolveRequest, now: Timestamp) -> Result<Self, ApiError> {
        if self.public_key.passport_id() != answer.passport_id {
            return Err(ErrorCode::ChallengeNotFound.into());
        }
        if now >= self.expires_at {
            return Err(ErrorCode::ChallengeExpired.into());
        }
        if self.used {
            return Err(ErrorCode::ChallengeUsed.into());
        }
        let found = zero_bits(&self.nonce, answer.pow_solution.as_str());
        let needed = self.difficulty;
        if found < needed {
            return Err(ErrorCode::PowInvalid.saying(format!(
                "SHA-256(nonce + pow_solution) starts with {found} zero bits, and {needed} are needed. Hash the two \
                 as text, and count bits, not hex digits."
            )));
        }
        if !self.public_key.signed(
            &text_to_sign(&answer.challenge_id, &self.nonce),
            &answer.signature,
        ) {
            return Err(ErrorCode::SignatureInvalid.into());
        }
        Ok(Self {
            used: true,
            ..self.clone()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{NOW, just_before, signing_key};
    use crate::types::ids::ChallengeId;
    use crate::types::keys::Signature;

    fn challenge() -> Challenge {
        Challenge::new(PublicKey::of(&signing_key(1)), 5, [9; 16], NOW)
    }

    fn answer(bits: u32, signer: u8, passport: u8) -> SolveRequest {
        let id = ChallengeId::new([1; 16]);
        let nonce = challenge().nonce;
        let solution = (0..10_000)
            .map(|n| n.to_string())
            .find(|n| zero_bits(&nonce, n) == bits)
            .unwrap();
        SolveRequest {
            signature: Signature::of(&format!("moltid-solve:{id}:{nonce}"), &signing_key(signer)),
            challenge_id: id,
            passport_id: PublicKey::of(&signing_key(passport)).passport_id(),
            pow_solution: solution.parse().unwrap(),
        }
    }

    #[test]
    fn a_challenge_is_spent_once_by_enough_work_and_the_right_key() {
        let end = NOW + CHALLENGE_LIFETIME;
        let spent = challenge()
            .spent_by(&answer(5, 1, 1), just_before(end))
            .unwrap();
        let refusal =
            |challenge: &Challenge, answer, now| challenge.spent_by(&answer, now).unwrap_err().code;
        assert_eq!(
            refusal(&spent, answer(5, 1, 1), NOW),
            ErrorCode::ChallengeUsed
        );
        assert_eq!(
            refusal(&challenge(), answer(5, 1, 1), end),
            ErrorCode::ChallengeExpired
        );
        assert_eq!(
            refusal(&challenge(), answer(4, 1, 1), NOW),
            ErrorCode::PowInvalid
        );
        assert_eq!(
            refusal(&challenge(), answer(6, 2, 1), NOW),
            ErrorCode::SignatureInvalid
        );
        assert_eq!(
            refusal(&challenge(), answer(5, 2, 2), NOW),
            ErrorCode::ChallengeNotFound
        );
    }
}
