//! Reads a token, and checks its signature.

use jsonwebtoken::Algorithm;
use serde::Deserialize;

use super::access_token::{self, AccessClaims};
use super::claims::Claims;
use super::rsa_key::RsaPublicKey;
use super::verified_tokens::VerifiedTokens;
use crate::signing::jws::Compact;
use crate::types::keys::PublicKey;
use crate::types::secrets::Token;

/// Longer text is not ours, and is refused before any of it is decoded.
pub(super) const LONGEST_TOKEN: usize = 2_560;

/// A public key that verifies tokens, under its own algorithm alone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum VerifyingKey<'a> {
    /// For `EdDSA`.
    Ed25519(&'a PublicKey),
    /// For `RS256`.
    Rsa(&'a RsaPublicKey),
}

/// A token that has the right shape. Its claims may say which rows to fetch, and nothing more, until it is verified.
pub struct Unverified<'a> {
    /// The id of the key that the header says signed it.
    pub kid: String,
    /// What the token says. Anyone could have written it.
    pub claims: Claims,
    /// An access token's own `aud`.
    access_audience: Option<String>,
    algorithm: Algorithm,
    text: &'a str,
    compact: Compact,
}

impl<'a> Unverified<'a> {
    /// Decodes a token, checking neither signature nor expiry. `None` if it is too long or not shaped like ours.
    pub fn parse(token: &'a Token) -> Option<Self> {
        Self::parse_any(token).filter(|token| token.access_audience.is_none())
    }

    /// As `parse`, and also reads an OAuth access token, as a token that is scoped to its platform.
    pub fn parse_any(token: &'a Token) -> Option<Self> {
        let text = Some(token.as_str()).filter(|text| text.len() <= LONGEST_TOKEN)?;
        let compact = Compact::parse(text)?;
        let header: OurHeader = compact.header()?;
        let is_access_token = header.typ.as_deref() == Some(access_token::TYPE);
        match header.alg {
            Algorithm::EdDSA => {}
            Algorithm::RS256 if is_access_token => {}
            _ => return None,
        }
        let (claims, access_audience) = if is_access_token {
            let access: AccessClaims = compact.claims()?;
            let audience = access.aud.clone();
            (access.into_scoped(), Some(audience))
        } else {
            (compact.claims()?, None)
        };
        Some(Self {
            kid: header.kid,
            claims,
            access_audience,
            algorithm: header.alg,
            text,
            compact,
        })
    }

    /// The `aud` as the token has it: an access token's may be a URL.
    pub fn audience(&self) -> Option<String> {
        self.access_audience
            .clone()
            .or(self.claims.aud.as_ref().map(ToString::to_string))
    }

    /// An access token's issuer is its platform's, under whichever public URL the service had.
    fn is_from(&self, issuer: &str) -> bool {
        match self.access_audience.as_ref().and(self.claims.aud.as_ref()) {
            Some(platform) => self.claims.iss.ends_with(&format!("/oauth/{platform}")),
            None => self.claims.iss == issuer,
        }
    }

    /// The claims, if `key` signed them for `issuer`. They may have expired.
    #[doc(hidden)]
    pub fn verify_with(
        self,
        key: VerifyingKey<'_>,
        issuer: &str,
        verified: &VerifiedTokens,
    ) -> Option<Claims> {
        if !self.is_from(issuer) {
            return None;
        }
        let compact = &self.compact;
        let is_genuine = match (key, self.algorithm) {
            (VerifyingKey::Ed25519(key), Algorithm::EdDSA) => {
                verified.check(key.as_bytes(), self.text, || compact.is_signed_by(key))
            }
            (VerifyingKey::Rsa(key), Algorithm::RS256) => {
                verified.check(&key.modulus, self.text, || {
                    key.signed(&compact.message, &compact.signature)
                })
            }
            _ => false,
        };
        is_genuine.then_some(self.claims)
    }
}

impl std::fmt::Debug for Unverified<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Unverified({})", self.claims.jti)
    }
}

#[derive(Deserialize)]
struct OurHeader {
    alg: Algorithm,
    kid: String,
    typ: Option<String>,
}
