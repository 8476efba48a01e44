//! Issues a proof-of-work challenge.

use moltid_shared::wire::agent::NewChallenge;
use moltid_shared::work;

use crate::routes::prelude::*;
use crate::service::passports::challenges;

impl Handler for operations::Challenge {
    type Dependencies = Arc<Service>;

    async fn handle(service: &Arc<Service>, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let (id, challenge) = challenges::open(service, &call.request).await?;
        let answer = NewChallenge {
            sign: work::text_to_sign(&id, &challenge.nonce),
            challenge_id: id,
            nonce: challenge.nonce,
            difficulty: challenge.difficulty,
            expires_in: work::CHALLENGE_LIFETIME.as_secs(),
            algorithm: work::ALGORITHM.to_owned(),
        };
        Ok(answer.into())
    }
}
