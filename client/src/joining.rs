//! Joins an owner's account, with a code from the agent's own configuration.

use std::path::PathBuf;

use moltid_shared::api::{Route, operations};
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::PassportId;
use moltid_shared::text::sha256_hex;
use moltid_shared::wire::owners::{JoinRequest, Joined};
use serde_json::json;

use crate::error::Error;
use crate::identity::Identity;
use crate::invitation::{Invitation, JoinState};
use crate::key_changes::statement_claims;
use crate::private_file;
use crate::token_source::{RENEWAL_PAUSE, TokenSource};
use crate::transport::Client;

impl Client {
    /// Makes an enrolled passport the account's. `signer` is its recovery key, or its working key if it has no guardian.
    pub async fn join(
        &self,
        passport: &PassportId,
        signer: &Identity,
        invitation: &Invitation,
    ) -> Result<Joined, Error> {
        let code = json!(invitation.code);
        let mut claims = statement_claims(self.url(), Route::Join, passport, "join_code", code)?;
        if let Some(name) = &invitation.name {
            claims["name"] = json!(name);
        }
        let request = JoinRequest::builder().statement(signer.sign_jws(&claims));
        self.call::<operations::Join>(&request.build()).await
    }
}

impl TokenSource {
    /// Joins now, and enrols first if need be. A passport that has a guardian needs its `recovery_key`.
    pub async fn join(
        &self,
        invitation: &Invitation,
        recovery_key: Option<&Identity>,
    ) -> Result<Joined, Error> {
        let signer = recovery_key.unwrap_or(self.identity());
        self.join_with(self.client(), invitation, signer).await
    }

    async fn join_with(
        &self,
        client: &Client,
        invitation: &Invitation,
        signer: &Identity,
    ) -> Result<Joined, Error> {
        let passport = self.identity().passport_id();
        let joined = match client.join(&passport, signer, invitation).await {
            // The service knows a key only once it has solved a challenge.
            Err(error) if error.code() == Some(ErrorCode::StatementInvalid) => {
                self.solve_and_store(client).await?;
                client.join(&passport, signer, invitation).await?
            }
            outcome => outcome?,
        };
        if let Some(path) = self.receipt_file() {
            let _ = private_file::replace(&path, &self.receipt(invitation));
        }
        Ok(joined)
    }

    /// Joins with the source's invitation, unless it has none or has done so.
    pub(crate) async fn join_once(&self) -> Result<(), Error> {
        let Some(invitation) = self.invitation()? else {
            return Ok(());
        };
        let mut state = self.joining.lock().await;
        self.join_unless_done(self.client(), invitation, &mut state)
            .await
    }

    /// As `join_once`, for a caller that has a good token already. An outage must not keep it from using that.
    pub(crate) async fn join_once_if_reachable(&self) -> Result<(), Error> {
        let Some(invitation) = self.invitation()? else {
            return Ok(());
        };
        let mut state = self.joining.lock().await;
        if self.now() < state.retry_at {
            return Ok(());
        }
        let client = self.client().clone().with_attempts(1);
        match self.join_unless_done(&client, invitation, &mut state).await {
            Err(error) if error.is_temporary() => {
                state.retry_at = self.now() + RENEWAL_PAUSE;
                Ok(())
            }
            outcome => outcome,
        }
    }

    async fn join_unless_done(
        &self,
        client: &Client,
        invitation: &Invitation,
        state: &mut JoinState,
    ) -> Result<(), Error> {
        if !state.is_done && !self.has_receipt(invitation) {
            self.join_with(client, invitation, self.identity())
                .await
                .map_err(explain)?;
        }
        state.is_done = true;
        Ok(())
    }

    pub(crate) fn invitation(&self) -> Result<Option<&Invitation>, Error> {
        match &self.invitation {
            Ok(invitation) => Ok(invitation.as_ref()),
            Err(cause) => Err(Error::Setup(cause.clone())),
        }
    }

    /// A file of its own, since the token's is deleted when the token dies, and an identity file may be read-only.
    fn receipt_file(&self) -> Option<PathBuf> {
        Some(self.file.as_ref()?.with_added_extension("joined"))
    }

    /// Tells a later process that this code has been used, without holding the code. A released agent that still has it
    /// in its configuration would otherwise be refused at every start.
    fn receipt(&self, invitation: &Invitation) -> String {
        let (passport, url) = (self.identity().passport_id(), self.client().url());
        sha256_hex(&format!("{passport} {url} {}", invitation.code.as_str()))
    }

    fn has_receipt(&self, invitation: &Invitation) -> bool {
        self.receipt_file()
            .and_then(|path| private_file::read(&path).ok())
            .is_some_and(|text| text == self.receipt(invitation))
    }
}

/// The caller asked for a token, so a refusal has to say that it is about joining.
fn explain(error: Error) -> Error {
    use ErrorCode::{GuardianSet, JoinCodeInvalid, OwnerFull, OwnerSet};
    match error {
        Error::Api(refusal)
            if matches!(
                refusal.code,
                GuardianSet | JoinCodeInvalid | OwnerFull | OwnerSet
            ) =>
        {
            let message = format!(
                "The agent could not join its owner. {} To go on without joining, unset MOLTID_JOIN_CODE.",
                refusal.message
            );
            ApiError { message, ..refusal }.into()
        }
        other => other,
    }
}
