//! The key that signs tokens.

use ed25519_dalek::SigningKey;
use jsonwebtoken::{Algorithm, Header};
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::access_token::{self, AccessClaims, AccessGrant};
use super::claims::Claims;
use crate::signing::jws;
use crate::types::keys::PublicKey;
use crate::types::secrets::Token;

/// A private signing key.
pub struct TokenKey {
    pub(super) kid: String,
    pub(super) public: PublicKey,
    pub(super) private: SigningKey,
}

impl TokenKey {
    /// CloudFormation can only generate text, so the seed is that text's hash.
    pub fn from_secret(secret: &str) -> Self {
        let seed = Sha256::new()
            .chain_update("moltid-signing-key:")
            .chain_update(secret.trim())
            .finalize()
            .into();
        let private = SigningKey::from_bytes(&seed);
        let public = PublicKey::of(&private);
        let kid = hex::encode(&Sha256::digest(public.as_bytes())[..8]);
        Self {
            kid,
            public,
            private,
        }
    }

    /// The key's id in token headers and the key ring: 16 hex characters of the public key's SHA-256.
    pub fn kid(&self) -> &str {
        &self.kid
    }

    /// The half that verifies.
    pub fn public(&self) -> &PublicKey {
        &self.public
    }

    /// Makes an EdDSA JWT whose header names this key.
    pub fn sign(&self, claims: &Claims) -> Result<Token, jsonwebtoken::errors::Error> {
        self.sign_as("JWT", claims)
    }

    /// Signs `claims` as an OAuth access token.
    pub fn sign_grant(
        &self,
        claims: Claims,
        grant: AccessGrant<'_>,
    ) -> Result<Token, jsonwebtoken::errors::Error> {
        let claims = AccessClaims::new(claims, grant);
        self.sign_as(access_token::TYPE, &claims)
    }

    /// `jsonwebtoken::encode` would derive the key pair again for each token, and needs a process-wide provider.
    fn sign_as(
        &self,
        token_type: &str,
        claims: &impl Serialize,
    ) -> Result<Token, jsonwebtoken::errors::Error> {
        let header = Header {
            kid: Some(self.kid.clone()),
            typ: Some(token_type.to_owned()),
            ..Header::new(Algorithm::EdDSA)
        };
        let header = serde_json::to_string(&header)?;
        let claims = serde_json::to_string(claims)?;
        Ok(jws::sign_json(&header, &claims, &self.private)
            .as_str()
            .into())
    }
}

impl std::fmt::Debug for TokenKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "TokenKey({})", self.kid)
    }
}
