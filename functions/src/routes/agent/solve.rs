//! Trades a solved and signed challenge for a token. The first one makes the passport.

use moltid_shared::wire::agent::Solved;

use crate::dependencies::WithSigner;
use crate::routes::prelude::*;
use crate::service::passports::challenges;
use crate::service::signing::signer;

impl Handler for operations::Solve {
    type Dependencies = WithSigner;

    async fn handle(
        dependencies: &WithSigner,
        call: Call<'_, Self>,
    ) -> Result<Reply<Self::Answer>> {
        let service = &dependencies.service;
        // First, so that no challenge is spent when no token can be signed.
        let key = dependencies.signer.key(service).await?;
        let passport = challenges::solve(service, &call.request).await?;
        let answer = Solved {
            token: signer::issue_passport_token(
                service,
                &key,
                &call.request.passport_id,
                &passport,
            )?,
            trust_score: passport.score(),
            age_days: passport.age_days(service.now()),
        };
        Ok(answer.into())
    }
}
