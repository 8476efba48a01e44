//! `moltid_shared::token`, which the `tokens` feature turns on.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::time::Duration;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::keys::PublicKey;
use moltid_shared::passport::Passport;
use moltid_shared::secrets::Token;
use moltid_shared::time::Timestamp;
use moltid_shared::token::{Claims, FORMAT, KeyRing, PublishedKey, TokenId, TokenKey, Unverified};
use moltid_shared::trust::Trust;
use moltid_shared::wire::site::JwkSet;
use serde::Serialize;
use serde::de::DeserializeOwned;

implements!([Clone + PartialEq + Serialize + DeserializeOwned] for Claims, KeyRing, PublishedKey, TokenId);
implements!([Sized] for TokenKey, Unverified<'static>);

literal!(Claims {
    iss: String,
    sub: PassportId,
    jti: TokenId,
    iat: u64,
    exp: u64,
    epoch: u64,
    aud: Option<PlatformId>,
    parent: Option<TokenId>,
    trust_score: Trust,
    abuse_flags: u64,
});
const _: fn(&str, (&PassportId, &Passport), TokenId, Duration, Timestamp) -> Claims = Claims::new;
const _: fn(&Claims, PlatformId, &Passport, TokenId, Timestamp) -> Claims = Claims::scoped;
const _: fn(&Claims) -> Timestamp = Claims::expires_at;
const _: fn(&Claims) -> Vec<TokenId> = |claims| claims.lineage().collect();

implements!([Copy + Eq + Display] for TokenId);
const _: fn([u8; 16]) -> TokenId = TokenId;

const _: fn(&str) -> TokenKey = TokenKey::from_secret;
const _: fn(&TokenKey) -> &str = TokenKey::kid;
// The error is jsonwebtoken's, which this package cannot name.
const _: fn(&TokenKey, &Claims) -> Result<Token, Box<dyn std::error::Error>> =
    |key, claims| Ok(key.sign(claims)?);

// `Unverified` has private fields, so it has no literal.
const _: fn(Unverified<'static>) -> (String, Claims) = |token| (token.kid, token.claims);
const _: fn(&'static Token) -> Option<Unverified<'static>> = Unverified::parse;
const _: fn(Unverified<'static>, &KeyRing, &str) -> Option<Claims> = Unverified::verify;

const _: u32 = FORMAT;
literal!(PublishedKey { public_key: PublicKey, published_at: Timestamp, retired_at: Option<Timestamp> });
literal!(KeyRing { format: u32, current: Option<String>, keys: BTreeMap<String, PublishedKey> });
implements!([Default] for KeyRing);
const _: fn(&mut KeyRing, &TokenKey, Timestamp) -> bool = KeyRing::publish;
const _: for<'a> fn(&'a KeyRing, &str) -> Option<&'a PublicKey> = KeyRing::live_key;
const _: fn(&KeyRing) -> JwkSet = KeyRing::jwks;
