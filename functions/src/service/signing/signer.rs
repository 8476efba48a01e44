//! Caches the private Ed25519 key, and picks up a rotation without a restart.

use std::sync::{Arc, Mutex};

use futures_util::future::join;
use moltid_shared::secrets::Token;
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::token::{AccessGrant, Claims, TokenId, TokenKey};
use moltid_shared::wire::agent::IssuedToken;
use moltid_shared::wire::oauth::TokenAlgorithm;

use super::key_ring;
use super::rsa_keys::RsaKeys;
use super::tokens::KEY_CHANGE_LAG;
use crate::aws::Aws;
use crate::aws::secret::Secret;
use crate::clock::Timestamped;
use crate::domain::key_ring::KeyRing;
use crate::random;
use crate::service::prelude::*;
use crate::settings::Settings;
use crate::sync::lock;

#[derive(Debug)]
pub struct Signer {
    secret: Secret,
    held: Mutex<Option<Timestamped<Arc<TokenKey>>>>,
    /// Of the functions, only the token route has the right to read these.
    pub rsa: RsaKeys,
}

impl Signer {
    pub fn new(aws: &Aws, settings: &Settings) -> Self {
        Self {
            secret: Secret::new(aws, &settings.signing_secret_id),
            held: Mutex::default(),
            rsa: RsaKeys::new(aws, settings),
        }
    }

    /// A key that verifiers will accept. Call it before using up a challenge, so that a failure here costs no work.
    pub async fn key(&self, service: &Service) -> Result<Arc<TokenKey>> {
        let now = service.now();
        let held = lock(&self.held).clone();
        if let Some(key) = held
            .as_ref()
            .and_then(|held| held.younger_than(KEY_CHANGE_LAG, now))
        {
            return Ok(key.clone());
        }
        let ring = service.table.key_ring().await?;
        let key = match held.filter(|held| ring.current.as_deref() == Some(held.value.kid())) {
            Some(held) => held.value,
            None => Arc::new(self.key_in_secret().await?),
        };
        self.hold(service, key, ring, now).await
    }

    pub async fn sign_access_token(
        &self,
        service: &Service,
        claims: Claims,
        grant: AccessGrant<'_>,
        algorithm: TokenAlgorithm,
    ) -> Result<Token> {
        match algorithm {
            TokenAlgorithm::EdDsa => {
                let key = self.key(service).await?;
                let token = key.sign_grant(claims, grant);
                token.map_err(|error| Error::failed("signing", error))
            }
            TokenAlgorithm::Rs256 => {
                let key = self.rsa.current(service).await?;
                let token = key.sign_grant(claims, grant);
                token.map_err(|error| Error::failed("signing", error))
            }
            _ => Err(Error::failed(
                "signing",
                "the platform's algorithm needs a later release",
            )),
        }
    }

    /// At start-up both reads are certain to be needed, so they are made at once.
    pub async fn warm_up(&self, service: &Service) -> Result<()> {
        let now = service.now();
        let (ring, key) = join(service.table.key_ring(), self.key_in_secret()).await;
        self.hold(service, Arc::new(key?), ring?, now).await?;
        Ok(())
    }

    /// Publishes `key` if `ring` lacks it, and signs with it from now on. Both were read no earlier than `read_at`.
    async fn hold(
        &self,
        service: &Service,
        key: Arc<TokenKey>,
        mut ring: Arc<KeyRing>,
        read_at: Timestamp,
    ) -> Result<Arc<TokenKey>> {
        if !ring.keys.contains_key(key.kid()) {
            ring = key_ring::adopt(service, &key).await?;
        }
        if ring.live_key(key.kid()).is_none() {
            return Err(Error::failed(
                "signing",
                "the secret holds a retired key; run `moltid admin keys rotate`",
            ));
        }
        *lock(&self.held) = Some(Timestamped {
            at: read_at,
            value: key.clone(),
        });
        Ok(key)
    }

    pub async fn key_in_secret(&self) -> Result<TokenKey> {
        let secret = self
            .secret
            .read()
            .await?
            .ok_or_else(|| Error::failed("signing", "the secret is missing or empty"))?;
        Ok(TokenKey::from_secret(&secret))
    }
}

pub fn issue(key: &TokenKey, claims: &Claims) -> Result<IssuedToken> {
    Ok(IssuedToken {
        passport_token: key
            .sign(claims)
            .map_err(|error| Error::failed("signing", error))?,
        expires: DateTime(claims.expires_at()),
        expires_in: claims.exp.saturating_sub(claims.iat),
    })
}

/// A new token that is scoped to no platform.
pub fn issue_passport_token(
    service: &Service,
    key: &TokenKey,
    id: &PassportId,
    passport: &Passport,
) -> Result<IssuedToken> {
    let settings = &service.settings;
    let jti = TokenId(random::bytes()?);
    issue(
        key,
        &passport.claims(
            id,
            &settings.issuer,
            jti,
            settings.token_lifetime,
            service.now(),
        ),
    )
}
