//! Values that the unit tests share.

use std::fmt::Debug;
use std::str::FromStr;

use ed25519_dalek::SigningKey;
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::keys::PublicKey;
use moltid_shared::time::Timestamp;

use super::owners::standing::{LostOwner, Membership, OwnerStanding, Proof};
use super::passport::{Passport, TelegramLink};

pub const NOW: Timestamp = Timestamp::from_seconds(1_800_000_000);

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
    parsed(text)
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

pub fn parsed<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// An account that has just proven `example.com`.
pub fn standing() -> OwnerStanding {
    let proof = Proof {
        domain: parsed("example.com"),
        proven_at: NOW,
    };
    OwnerStanding {
        proof: Some(proof),
        ..OwnerStanding::default()
    }
}

pub fn membership() -> Membership {
    Membership {
        account: platform_id("acme"),
        joined_at: NOW,
        name: Some(parsed("scout")),
        paused: false,
    }
}

pub fn lost(domain: &str, at: Timestamp) -> LostOwner {
    LostOwner {
        domain: parsed(domain),
        at,
    }
}
