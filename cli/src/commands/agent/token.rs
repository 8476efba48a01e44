//! Gets the token that `moltid agent token` prints, and that the other commands call with.

use anyhow::Result;
use moltid_client::solver::Progress;
use moltid_client::wire::denial::DenialCode;
use moltid_client::wire::verify::{InvalidToken, TokenStatus};
use moltid_client::{Client, Error, ErrorCode, PlatformId, Token, TokenSource};

use super::identity;
use crate::terminal::output::progress;

pub fn source(client: &Client, loaded: &identity::LoadedIdentity) -> TokenSource {
    let tokens =
        TokenSource::new(client.clone(), loaded.identity.clone()).with_progress(show_progress);
    match loaded.cache_file(client) {
        Some(cache) => tokens.with_cache_file(cache),
        None => tokens,
    }
}

fn show_progress(
    Progress {
        tries,
        expected_tries,
        finished,
        ..
    }: Progress,
) {
    let tries = tries as f64 / 1e6;
    let expected = expected_tries / 1e6;
    progress(&if finished {
        String::new()
    } else {
        format!("Solving: {tries:.0} million tries, of about {expected:.0}")
    });
}

pub async fn live(tokens: &TokenSource, audience: Option<PlatformId>) -> Result<Token> {
    if let Some(audience) = audience {
        return Ok(tokens.scoped_token(&audience).await?.passport_token);
    }
    // A cached token may have been revoked. If the service can't say, it is still the best there is.
    tokens.token().await?;
    match status(tokens, &tokens.client().clone().with_attempts(1)).await {
        Err(error) if !error.is_temporary() => Err(error.into()),
        _ => Ok(tokens.token().await?),
    }
}

/// The status of a token that is itself good, so that any denial is about the passport.
pub async fn status(tokens: &TokenSource, client: &Client) -> Result<TokenStatus, Error> {
    use DenialCode::{PassportNotFound, TokenInvalid, TokenRevoked};
    let check = async |token| match client.token_status(&token).await? {
        TokenStatus::Invalid(InvalidToken {
            denial_code: TokenInvalid | TokenRevoked | PassportNotFound,
            ..
        }) => Err(Error::Api(ErrorCode::TokenInvalid.into())),
        status => Ok(status),
    };
    tokens.call(check).await
}
