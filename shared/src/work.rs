//! The proof of work, and the text that an agent signs with it.

use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::types::ids::ChallengeId;

pub use crate::types::solution::Solution;
released!(challenge::Challenge);

/// The name of the proof of work, as a challenge's `algorithm` gives it.
pub const ALGORITHM: &str = "sha256-leading-zero-bits";
/// How long an agent has to solve a challenge.
pub const CHALLENGE_LIFETIME: Duration = Duration::from_secs(300);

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
