//! `moltid agent link-telegram`

use std::time::Duration;

use moltid_client::TokenSource;
use moltid_client::wire::agent::{ConnectRequest, LinkState};
use moltid_shared::telegram::Handle;

use crate::commands::prelude::*;

pub async fn link(tokens: &TokenSource, handle: &Handle, no_wait: bool) -> Result<Output> {
    let client = tokens.client();
    let connect = async |passport_token| {
        client
            .telegram_connect(&ConnectRequest {
                passport_token,
                telegram_handle: handle.clone(),
            })
            .await
    };
    let connecting = tokens.call(connect).await?;
    let lines = [connecting.instructions.as_str(), &connecting.link];
    if no_wait {
        return Output::new(&connecting, lines);
    }
    lines
        .into_iter()
        .chain(["Waiting for the owner to confirm."])
        .for_each(note);
    // The service ends the wait, by saying that the code has expired; this bound is for when it can't be reached.
    let give_up =
        tokio::time::Instant::now() + Duration::from_secs(connecting.expires_in.min(3_600));
    loop {
        tokio::time::sleep(Duration::from_secs(2)).await;
        match tokens
            .call(async |token| client.telegram_verify(&token).await)
            .await
        {
            Ok(link) if link.status == LinkState::Verified => {
                return Output::new(&link, [format!("Linked to @{}.", link.telegram_handle)]);
            }
            Err(error) if !error.is_temporary() || tokio::time::Instant::now() > give_up => {
                return Err(error.into());
            }
            _ => {}
        }
    }
}
