//! A challenge: the proof of work and the signature that an agent exchanges for a token.

use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::PassportId;
use moltid_shared::keys::PublicKey;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::agent::SolveRequest;
use moltid_shared::work::{CHALLENGE_LIFETIME, text_to_sign, zero_bits};
use serde::{Deserialize, Serialize};

/// A challenge as it is stored. It keeps its own difficulty, so a change of the setting spoils no work in progress.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Challenge {
    /// The key that must sign the answer.
    pub public_key: PublicKey,
    /// 32 random hex characters, hashed as text.
    pub nonce: String,
    /// The zero bits that the hash must start with.
    pub difficulty: u32,
    /// The moment from which an answer is refused.
    pub expires_at: Timestamp,
    /// Whether it has been solved. A challenge gives only one token.
    pub used: bool,
    /// Absent when the passport's id is the hash of the key.
    passport: Option<PassportId>,
}

impl Challenge {
    /// An unused challenge that lasts 5 minutes from `now`. `random` becomes the nonce.
    pub fn new(
        passport: &PassportId,
        public_key: PublicKey,
        difficulty: u32,
        random: [u8; 16],
        now: Timestamp,
    ) -> Self {
        Self {
            passport: Some(passport.clone()).filter(|id| *id != public_key.passport_id()),
            public_key,
            nonce: hex::encode(random),
            difficulty,
            expires_at: now + CHALLENGE_LIFETIME,
            used: false,
        }
    }

    /// Checks `answer`, and returns the challenge marked as used.
    pub fn spent_by(&self, answer: &SolveRequest, now: Timestamp) -> Result<Self, ApiError> {
        let passport = self
            .passport
            .clone()
            .unwrap_or_else(|| self.public_key.passport_id());
        if passport != answer.passport_id {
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
    use crate::domain::samples::{NOW, just_before, passport_id, signing_key};
    use moltid_shared::ids::ChallengeId;
    use moltid_shared::keys::Signature;

    fn challenge() -> Challenge {
        Challenge::new(
            &passport_id(1),
            PublicKey::of(&signing_key(1)),
            5,
            [9; 16],
            NOW,
        )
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
