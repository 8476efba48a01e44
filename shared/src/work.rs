//! Challenges, and the proof of work that answers one.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::types::error::{ApiError, ErrorCode};
use crate::types::ids::ChallengeId;
use crate::types::keys::PublicKey;
use crate::types::time::Timestamp;
use crate::wire::agent::SolveRequest;

pub use crate::types::solution::Solution;

/// The name of the proof of work, as a challenge's `algorithm` gives it.
pub const ALGORITHM: &str = "sha256-leading-zero-bits";
/// How long an agent has to solve a challenge.
pub const CHALLENGE_LIFETIME: Duration = Duration::from_secs(300);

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
    /// Whether it has given its one token.
    pub used: bool,
}

impl Challenge {
    /// An unused challenge that lasts 5 minutes from `now`. `random` becomes the nonce.
    pub fn new(public_key: PublicKey, difficulty: u32, random: [u8; 16], now: Timestamp) -> Self {
        Self {
            public_key,
            nonce: hex::encode(random),
            difficulty,
            expires_at: now + CHALLENGE_LIFETIME,
            used: false,
        }
    }

    /// The challenge once `answer` has spent it.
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

/// The text that an agent signs to prove that it holds its key: `moltid-solve:<challenge_id>:<nonce>`.
pub fn text_to_sign(challenge: &ChallengeId, nonce: &str) -> String {
    format!("moltid-solve:{challenge}:{nonce}")
}

/// How many zero bits `SHA-256(nonce + solution)` starts with, up to 128.
pub fn zero_bits(nonce: &str, solution: &str) -> u32 {
    let digest = Sha256::new()
        .chain_update(nonce)
        .chain_update(solution)
        .finalize();
    digest
        .first_chunk()
        .map_or(0, |head| u128::from_be_bytes(*head).leading_zeros())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{NOW, just_before, signing_key};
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

    #[test]
    fn a_solution_is_printable_ascii() {
        assert_eq!(" ~".parse::<Solution>().unwrap().as_str(), " ~");
        assert!(
            ["", "\n", "é", &"a".repeat(65)]
                .iter()
                .all(|text| text.parse::<Solution>().is_err())
        );
    }
}
