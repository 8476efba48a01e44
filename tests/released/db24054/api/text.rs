//! `moltid_shared::text`, and the types that are validated text.

use std::borrow::Cow;
use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use ed25519_dalek::SigningKey;
use moltid_shared::address::Address;
use moltid_shared::ids::{ChallengeId, PassportId, PlatformId, PlatformName};
use moltid_shared::keys::{self, PublicKey, Signature};
use moltid_shared::secrets::{ApiKey, Hashed, Otp, Token};
use moltid_shared::telegram::{Handle, LinkCode};
use moltid_shared::text::{self, Invalid};
use moltid_shared::wire::Reason;
use moltid_shared::work::Solution;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What every validated text type has.
macro_rules! text_types {
    ($($type:ty),+) => {$(
        implements!([Clone + Eq + FromStr<Err = Invalid> + Serialize + DeserializeOwned + JsonSchema] for $type);
        const _: fn(&$type) -> &str = <$type>::as_str;
    )+};
}

text_types!(
    Address,
    ChallengeId,
    Handle,
    PassportId,
    PlatformId,
    PlatformName,
    PublicKey,
    Reason,
    Signature,
    Solution
);
implements!([Display] for Address, ChallengeId, Handle, PassportId, PlatformId, PlatformName);
implements!([Display] for PublicKey, Reason, Signature, Solution);
// The secrets have no `Display`.
text_types!(ApiKey, LinkCode, Otp, Token);

// text
implements!([Clone + Eq + std::error::Error] for Invalid);
const _: fn(Cow<'static, str>) -> Invalid = Invalid;
const _: fn(&[u8]) -> Option<Cow<'_, str>> = text::decode;
const _: fn(&str) -> &str = text::trim;
const _: for<'a> fn(&'a str, &str) -> &'a str = text::without_prefix;
const _: fn(&str) -> &str = text::credential;
const _: fn(char) -> bool = text::steers;
const _: fn(&str) -> String = text::printable;
const _: fn(&str) -> String = text::sha256_hex;
const _: fn(&str, &str) -> bool = text::same_secret;

// address
const _: fn(&Address) -> String = Address::mailbox;
const _: fn(&Address) -> String = Address::hint;

// ids
implements!([Ord + Hash] for PassportId, PlatformId);
const _: fn(&PlatformName) -> PlatformId = PlatformName::id;
const _: fn([u8; 16]) -> ChallengeId = ChallengeId::new;

// keys
const _: fn(&SigningKey) -> PublicKey = PublicKey::of;
const _: fn(&PublicKey) -> &[u8; 32] = PublicKey::as_bytes;
const _: fn(&PublicKey) -> PassportId = PublicKey::passport_id;
const _: fn(&PublicKey, &str, &Signature) -> bool = PublicKey::signed;
const _: fn(&str, &SigningKey) -> Signature = Signature::of;
const _: fn(&str) -> Option<[u8; 32]> = keys::decode::<32>;

// secrets
implements!([Clone + Eq + Serialize + DeserializeOwned] for Hashed);
const _: fn(&str) -> Hashed = Hashed::of;
const _: fn(&Hashed) -> &str = Hashed::as_str;
const _: fn(&PlatformId, [[u8; 16]; 3]) -> ApiKey = ApiKey::new;
const _: fn(&ApiKey) -> &PlatformId = ApiKey::platform;
const _: fn(&ApiKey) -> Hashed = ApiKey::hashed;
const _: fn([u8; 16]) -> Otp = Otp::for_registration;
const _: fn([u8; 16]) -> Otp = Otp::for_recovery;
const _: fn(&Otp) -> bool = Otp::is_for_recovery;
const _: fn(&Otp, &PlatformId) -> Hashed = Otp::hashed;
implements!([for<'a> From<&'a str>] for Token);

// telegram
const _: fn([u8; 16]) -> LinkCode = LinkCode::new;
const _: fn(&LinkCode) -> Hashed = LinkCode::hashed;

// wire
implements!([Default] for Reason);
