//! Values that the unit tests share.

use std::time::Duration;

use ed25519_dalek::SigningKey;

use crate::compat::passport::{Passport, TelegramLink};
use crate::types::ids::{PassportId, PlatformId};
use crate::types::keys::PublicKey;
use crate::types::time::Timestamp;
use crate::wire::{Body, FromBody};

pub const NOW: Timestamp = Timestamp::from_seconds(1_800_000_000);
pub const MS: Duration = Duration::from_millis(1);

pub fn just_before(time: Timestamp) -> Timestamp {
    Timestamp::from_millis(time.millis() - 1)
}

pub fn signing_key(seed: u8) -> SigningKey {
    SigningKey::from_bytes(&[seed; 32])
}

pub fn passport_id(seed: u8) -> PassportId {
    PublicKey::of(&signing_key(seed)).passport_id()
}

pub fn platform_id(text: &str) -> PlatformId {
    text.parse().unwrap()
}

/// A passport after its first solve.
pub fn passport() -> Passport {
    let mut passport = Passport::new(&PublicKey::of(&signing_key(1)), NOW);
    passport.record_solve(10, NOW);
    passport
}

pub fn link() -> Option<TelegramLink> {
    Some(TelegramLink {
        user: 7,
        handle: "owner_one".parse().unwrap(),
    })
}

/// Reads a request as the service does, or gives the refusal's message.
pub fn request<T: FromBody>(json: serde_json::Value) -> Result<T, String> {
    let body = Body::parse(json.to_string().as_bytes()).unwrap();
    T::from_body(&body).map_err(|error| error.message)
}
