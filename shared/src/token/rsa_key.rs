//! The RSA keys that sign access tokens, for platforms whose verifiers take only RS256.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ring::rand::SystemRandom;
use ring::rsa::{KeyPair, PublicKeyComponents};
use ring::signature::{RSA_PKCS1_2048_8192_SHA256, RSA_PKCS1_SHA256};
use serde::{Deserialize, Serialize};
use serde_json::json;
use sha2::{Digest, Sha256};

use super::access_token::{self, AccessClaims, AccessGrant};
use super::claims::Claims;
use crate::signing::jws;
use crate::types::secrets::Token;
use crate::types::text::{Invalid, invalid};
use crate::wire::oauth::RsaJwk;

/// The public half of an [`RsaKey`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RsaPublicKey {
    #[serde(with = "hex")]
    pub(super) modulus: Vec<u8>,
    #[serde(with = "hex")]
    exponent: Vec<u8>,
}

impl RsaPublicKey {
    /// 32 hex characters of the modulus's SHA-256. An Ed25519 key's id has 16, so the two kinds never share one.
    pub fn kid(&self) -> String {
        hex::encode(&Sha256::digest(&self.modulus)[..16])
    }

    /// The key as RFC 7518 writes it.
    pub fn jwk(&self) -> RsaJwk {
        RsaJwk {
            kty: "RSA".into(),
            alg: "RS256".into(),
            key_use: "sig".into(),
            kid: self.kid(),
            n: URL_SAFE_NO_PAD.encode(&self.modulus),
            e: URL_SAFE_NO_PAD.encode(&self.exponent),
        }
    }

    pub(super) fn signed(&self, message: &str, signature: &[u8]) -> bool {
        let key = PublicKeyComponents {
            n: &self.modulus,
            e: &self.exponent,
        };
        key.verify(&RSA_PKCS1_2048_8192_SHA256, message.as_bytes(), signature)
            .is_ok()
    }
}

/// A private RSA key. It signs access tokens only.
pub struct RsaKey {
    private: KeyPair,
    public: RsaPublicKey,
}

impl RsaKey {
    /// Reads a key in PKCS #8, as hex.
    pub fn from_secret(secret: &str) -> Result<Self, Invalid> {
        let document = hex::decode(secret.trim()).or(invalid("is not hex"))?;
        let private = KeyPair::from_pkcs8(&document).or(invalid("is not an RSA key in PKCS #8"))?;
        let parts = PublicKeyComponents::<Vec<u8>>::from(private.public());
        let public = RsaPublicKey {
            modulus: parts.n,
            exponent: parts.e,
        };
        Ok(Self { private, public })
    }

    /// The half that verifies.
    pub fn public(&self) -> &RsaPublicKey {
        &self.public
    }

    /// Signs `claims` as an OAuth access token, with RS256.
    pub fn sign_grant(&self, claims: Claims, grant: AccessGrant<'_>) -> Result<Token, Invalid> {
        let header = json!({ "alg": "RS256", "kid": self.public.kid(), "typ": access_token::TYPE });
        let claims = json!(AccessClaims::new(claims, grant));
        let message = jws::message(&header.to_string(), &claims.to_string());
        let mut signature = vec![0; self.public.modulus.len()];
        // This padding draws nothing from the generator.
        let generator = SystemRandom::new();
        self.private
            .sign(
                &RSA_PKCS1_SHA256,
                &generator,
                message.as_bytes(),
                &mut signature,
            )
            .or(invalid("could not sign"))?;
        Ok(jws::with_signature(&message, &signature).as_str().into())
    }
}

impl std::fmt::Debug for RsaKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "RsaKey({})", self.public.kid())
    }
}
