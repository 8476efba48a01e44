//! Changing a passport's working key and its guardian.

use moltid_shared::api::{Route, operations};
use moltid_shared::error::ErrorCode;
use moltid_shared::ids::PassportId;
use moltid_shared::secrets::Token;
use moltid_shared::signing::jws;
use moltid_shared::telegram::Handle;
use moltid_shared::wire::agent::ChallengeRequest;
use moltid_shared::wire::key_changes::{
    GuardianChanged, GuardianRequest, KeyChanged, RotateAgentKeyRequest,
};
use serde_json::{Value, json};

use crate::clock;
use crate::error::Error;
use crate::identity::Identity;
use crate::signing::random;
use crate::transport::Client;

/// The guardian to name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum NewGuardian<'a> {
    /// A recovery key. It signs a proof, and should then go offline.
    Key(&'a Identity),
    /// The linked Telegram account. Take its handle from the user, never from the service: a stolen token can change
    /// the link.
    Telegram(&'a Handle),
    /// No guardian.
    None,
}

impl Client {
    /// Makes `new` the working key of `new.passport_id()`. `signer` is the present working key or the recovery key.
    ///
    /// Save `new` before you call this. If the answer is lost, call it again with the same keys.
    pub async fn rotate_agent_key(
        &self,
        signer: &Identity,
        new: &Identity,
    ) -> Result<KeyChanged, Error> {
        let claims = statement_claims(
            self.url(),
            Route::RotateAgentKey,
            &new.passport_id(),
            "new_key",
            json!(new.public_key()),
        )?;
        let request = RotateAgentKeyRequest::builder()
            .statement(signer.sign_jws(&claims))
            .proof(new.sign_jws(&claims));
        self.call::<operations::RotateAgentKey>(&request.build())
            .await
    }

    /// `signer` is the recovery key, or the working key while there is no guardian.
    pub async fn set_guardian(
        &self,
        passport: &PassportId,
        signer: &Identity,
        guardian: NewGuardian<'_>,
    ) -> Result<GuardianChanged, Error> {
        let (claim, prover) = match guardian {
            NewGuardian::Key(key) => (json!({ "public_key": key.public_key() }), Some(key)),
            NewGuardian::Telegram(handle) => (json!({ "telegram": handle }), None),
            NewGuardian::None => (Value::Null, None),
        };
        let claims = statement_claims(self.url(), Route::Guardian, passport, "guardian", claim)?;
        let request = GuardianRequest::builder()
            .statement(signer.sign_jws(&claims))
            .maybe_proof(prover.map(|key| key.sign_jws(&claims)));
        self.call::<operations::Guardian>(&request.build()).await
    }

    /// Whether a new key has become its passport's working key. It asks for a challenge, which only that key gets.
    pub async fn has_become_working_key(&self, new: &Identity) -> Result<bool, Error> {
        match self
            .challenge(&ChallengeRequest {
                public_key: new.public_key(),
                passport_id: new.passport_id(),
            })
            .await
        {
            Ok(_) => Ok(new.has_changed_key()),
            Err(error) if error.code() == Some(ErrorCode::PassportIdMismatch) => Ok(false),
            Err(error) => Err(error),
        }
    }
}

#[doc(hidden)]
pub fn statement_claims(
    service_url: &str,
    route: Route,
    passport: &PassportId,
    name: &str,
    value: Value,
) -> Result<Value, Error> {
    Ok(json!({
        "sub": passport,
        "aud": format!("{service_url}{}", route.path()),
        "exp": clock::now().seconds() + 180,
        "jti": hex::encode(random::<16>()?),
        name: value,
    }))
}

impl Identity {
    /// A compact JWS of `claims`.
    pub fn sign_jws(&self, claims: &Value) -> Token {
        jws::sign(claims, self.signing_key()).as_str().into()
    }
}
