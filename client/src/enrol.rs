//! Gets a new token: asks for a challenge, solves it, and sends the solution.

use std::time::Duration;

use moltid_shared::error::ErrorCode;
use moltid_shared::wire::agent::{ChallengeRequest, SolveRequest, Solved};
use moltid_shared::work;

use crate::error::Error;
use crate::token_source::TokenSource;
use crate::transport::Client;

/// No deployment can ask for more bits than this.
const HIGHEST_DIFFICULTY: u32 = 40;
const LONGEST_NONCE: usize = 256;

impl TokenSource {
    /// Solves a challenge, without using the cache. A solve that gets no answer may have spent its challenge, so the next try
    /// starts from a new one. It then joins its owner, if it has an invitation.
    pub async fn enrol(&self) -> Result<Solved, Error> {
        let solved = self.enrol_with(self.client()).await?;
        self.join_once().await?;
        Ok(solved)
    }

    pub(crate) async fn enrol_with(&self, client: &Client) -> Result<Solved, Error> {
        let mut tries = 1;
        loop {
            let error = match client.solve(&self.answer_with(client).await?).await {
                Err(error)
                    if error.is_temporary()
                        || error.code() == Some(ErrorCode::ChallengeExpired) =>
                {
                    error
                }
                outcome => return outcome,
            };
            tokio::time::sleep(client.pause_after(tries, &error).ok_or(error)?).await;
            tries += 1;
        }
    }

    /// Gets a challenge and does its work, without sending the result.
    pub async fn answer(&self) -> Result<SolveRequest, Error> {
        self.answer_with(self.client()).await
    }

    async fn answer_with(&self, client: &Client) -> Result<SolveRequest, Error> {
        let public_key = self.identity().public_key();
        let passport_id = self.identity().passport_id();
        let challenge = client
            .challenge(&ChallengeRequest {
                public_key,
                passport_id: passport_id.clone(),
            })
            .await?;
        if challenge.algorithm != work::ALGORITHM || challenge.nonce.len() > LONGEST_NONCE {
            return Err(Error::Setup(
                "the service asks for a kind of work that this release does not know".into(),
            ));
        }
        // Built here, not taken from `sign`, so that no server can have this key sign a text of its choosing.
        let signature = self.identity().sign(&work::text_to_sign(
            &challenge.challenge_id,
            &challenge.nonce,
        ));
        let difficulty = challenge.difficulty;
        if difficulty > HIGHEST_DIFFICULTY {
            return Err(Error::TooHard { difficulty });
        }
        let limit = Duration::from_secs(challenge.expires_in).min(work::CHALLENGE_LIFETIME);
        let found = self
            .solver
            .solve_in_background(challenge.nonce, difficulty, limit)
            .await;
        let pow_solution = found.ok_or(Error::TooHard { difficulty })?;
        Ok(SolveRequest {
            challenge_id: challenge.challenge_id,
            passport_id,
            pow_solution,
            signature,
        })
    }
}
