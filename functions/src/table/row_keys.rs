//! Where each kind of row lives. These names are the table's format: see `docs/internals/table.md` before changing one.

use moltid_shared::address::Address;
use moltid_shared::ids::{ChallengeId, PassportId, PlatformId};
use moltid_shared::keys::PublicKey;
use moltid_shared::owner::{Domain, OwnerId};
use moltid_shared::secrets::Hashed;
use moltid_shared::text::sha256_hex;
use moltid_shared::time::Timestamp;
use moltid_shared::token::TokenId;
use moltid_shared::wire::tiers::TierName;

use super::item::RawKey;
use super::row::Key;
use crate::domain::blocks::{BlockCount, BlockRow};
use crate::domain::challenge::Challenge;
use crate::domain::event::{AuditEntry, AuditTrail};
use crate::domain::key_ring::KeyRing;
use crate::domain::link::{CodeOwner, LinkRequest};
use crate::domain::markers::{
    IndexEntry, KeyOwner, Notice, RatingGuard, RetiredKey, Revocation, Suspensions, UsedJws,
};
use crate::domain::owners::ban::DomainBan;
use crate::domain::owners::fleet::Fleet;
use crate::domain::owners::proof::{DomainAccounts, ProofHistory};
use crate::domain::owners::standing::OwnerStanding;
use crate::domain::passport::Passport;
use crate::domain::platform::{Platform, PlatformSummary};
use crate::domain::rate_limit::RateWindow;
use crate::domain::rating::{PassportRating, PlatformRating};
use crate::domain::recovery::{PlatformRecovery, RecoveryCodes};
use crate::domain::registration::Registration;
use crate::domain::telegram_account::Account;
use crate::failure::Failure;

pub const PASSPORT: &str = "PASSPORT#";
pub const PLATFORM: &str = "PLATFORM#";
pub const TELEGRAM: &str = "TELEGRAM#";
pub const PROFILE: &str = "PROFILE";
pub const RATING: &str = "RATING#";
const RATED: &str = "RATED#";
pub const PLATFORM_LIST: &str = "PLATFORMS";
/// The index's list of the ratings whose appeal is open or upheld, oldest first.
pub const APPEAL_LIST: &str = "APPEALS";
/// The index's list of the proofs that stand, by the time of their next check.
pub const PROOF_LIST: &str = "PROOFS";
const OWNER_BLOCK: &str = "OWNERBLOCK#";
const APPEAL: &str = "APPEAL#";
const BLOCK: &str = "BLOCK#";
const DIRECTORY: &str = "DIRECTORY";
const BANS: &str = "BANS";
const DOMAIN: &str = "DOMAIN#";
pub const LINK_REQUEST: &str = "LINK#telegram";

pub fn passport(id: &PassportId) -> Key<Passport> {
    Key::new(format!("{PASSPORT}{id}"), PROFILE)
}

pub fn passport_rating(passport: &PassportId, platform: &PlatformId) -> Key<PassportRating> {
    Key::new(
        format!("{PASSPORT}{passport}"),
        format!("{RATING}{platform}"),
    )
}

pub fn revocation(passport: &PassportId, token: TokenId) -> Key<Revocation> {
    Key::new(format!("{PASSPORT}{passport}"), format!("REVOKED#{token}"))
}

/// An assertion or a statement that has been used. `id` is the hash of its `jti`.
pub fn used_jws(passport: &PassportId, id: &Hashed) -> Key<UsedJws> {
    Key::new(
        format!("{PASSPORT}{passport}"),
        format!("JTI#{}", id.as_str()),
    )
}

/// In the partition of the passport whose id is this key's hash.
pub fn key_owner(key: &PublicKey) -> Key<KeyOwner> {
    Key::new(format!("{PASSPORT}{}", key.passport_id()), "KEYOWNER")
}

/// Under the passport and not under the key, so that naming a stranger's key takes nothing from the stranger.
pub fn retired_key(passport: &PassportId, key: &PublicKey) -> Key<RetiredKey> {
    Key::new(
        format!("{PASSPORT}{passport}"),
        format!("RETIRED#{}", key.passport_id()),
    )
}

pub fn link_request(passport: &PassportId) -> Key<LinkRequest> {
    Key::new(format!("{PASSPORT}{passport}"), LINK_REQUEST)
}

pub fn platform(id: &PlatformId) -> Key<Platform> {
    Key::new(format!("{PLATFORM}{id}"), PROFILE)
}

/// The platform's row, read as a summary, for a request that is not that platform's.
pub fn platform_summary(id: &PlatformId) -> Key<PlatformSummary> {
    Key::from(platform(id).0)
}

pub fn platform_rating(platform: &PlatformId, passport: &PassportId) -> Key<PlatformRating> {
    Key::new(
        format!("{PLATFORM}{platform}"),
        format!("{RATED}{passport}"),
    )
}

pub fn rating_guard(platform: &PlatformId, number: usize) -> Key<RatingGuard> {
    Key::new(format!("GUARD#{platform}#{number}"), "RULINGS")
}

/// It is there while the appeal in `platform_rating` is open.
pub fn open_appeal(platform: &PlatformId, passport: &PassportId) -> Key<IndexEntry> {
    Key::new(
        format!("{PLATFORM}{platform}"),
        format!("{APPEAL}{passport}"),
    )
}

pub fn appeal_notice(platform: &PlatformId) -> Key<Notice> {
    Key::new(format!("{PLATFORM}{platform}"), "NOTICE")
}

pub fn block(platform: &PlatformId, passport: &PassportId) -> Key<BlockRow> {
    Key::new(
        format!("{PLATFORM}{platform}"),
        format!("{BLOCK}{passport}"),
    )
}

pub fn owner_block(platform: &PlatformId, owner: &OwnerId) -> Key<BlockRow> {
    Key::new(
        format!("{PLATFORM}{platform}"),
        format!("{OWNER_BLOCK}{owner}"),
    )
}

/// In a partition of its own, since every door reads it for each of the account's agents.
pub fn owner_standing(account: &PlatformId) -> Key<OwnerStanding> {
    Key::new(format!("OWNER#{account}"), "STANDING")
}

pub fn proof_history(account: &PlatformId) -> Key<ProofHistory> {
    Key::new(format!("{PLATFORM}{account}"), "PROOF")
}

pub fn fleet(account: &PlatformId) -> Key<Fleet> {
    Key::new(format!("{PLATFORM}{account}"), "FLEET")
}

pub fn domain_accounts(domain: &Domain) -> Key<DomainAccounts> {
    Key::new(format!("{DOMAIN}{domain}"), "ACCOUNTS")
}

/// `domain` is in lower case and punycode.
pub fn domain_ban(domain: &str) -> Key<DomainBan> {
    Key::new(BANS, format!("{DOMAIN}{domain}"))
}

/// The range of the banned domains.
pub fn domain_bans() -> RawKey {
    RawKey {
        pk: BANS.to_owned(),
        sk: DOMAIN.to_owned(),
    }
}

/// The index's list of an account's agents, by passport id.
pub fn agents_of(account: &PlatformId) -> String {
    format!("AGENTS#{account}")
}

pub fn block_count(platform: &PlatformId) -> Key<BlockCount> {
    Key::new(format!("{PLATFORM}{platform}"), "BLOCKS")
}

/// It is there while the platform has a listing.
pub fn directory_entry(platform: &PlatformId) -> Key<IndexEntry> {
    Key::new(DIRECTORY, format!("{PLATFORM}{platform}"))
}

pub fn suspensions(address: &Address) -> Key<Suspensions> {
    Key::new(format!("MAILBOX#{}", address.mailbox()), "SUSPENDED")
}

pub fn registration(id: &PlatformId) -> Key<Registration> {
    Key::new(format!("{PLATFORM}{id}"), "OTP")
}

pub fn recovery(id: &PlatformId) -> Key<PlatformRecovery> {
    Key::new(format!("{PLATFORM}{id}"), "RECOVERY")
}

pub fn recovery_codes(address: &Address) -> Key<RecoveryCodes> {
    Key::new(
        format!("RECOVERY#{}", sha256_hex(address.as_str())),
        "CODES",
    )
}

pub fn challenge(id: &ChallengeId) -> Key<Challenge> {
    Key::new(format!("CHALLENGE#{id}"), "CHALLENGE")
}

pub fn link_code(code: &Hashed) -> Key<CodeOwner> {
    Key::new(format!("LINKCODE#{}", code.as_str()), "CODE")
}

pub fn account(user: i64) -> Key<Account> {
    Key::new(format!("{TELEGRAM}{user}"), "ACCOUNT")
}

pub fn sends(kind: &str, who: &str) -> Key<RateWindow> {
    Key::new(format!("LIMIT#{kind}#{who}"), "SENDS")
}

/// One window of a tier's limit: `whose` is a passport's id, an owner's, or `shared`. Doors may write only this prefix.
pub fn counter(
    platform: &PlatformId,
    tier: &TierName,
    whose: &str,
    seconds: u64,
    window: u64,
) -> RawKey {
    RawKey {
        pk: format!("COUNTER#{platform}#{tier}#{whose}"),
        sk: format!("{seconds}#{window}"),
    }
}

pub fn key_ring() -> Key<KeyRing> {
    Key::new("SIGNINGKEYS", "RING")
}

pub fn audit_entry(subject: &str, order: &str) -> Key<AuditEntry> {
    Key::new(audit_log(subject), order)
}

pub fn audit_trail(subject: &str, actor: &str) -> Key<AuditTrail> {
    Key::new(format!("TRAIL#{subject}"), actor)
}

/// The index's list of what a platform did to passports.
pub fn actions_by(platform: &PlatformId) -> String {
    format!("ACTOR#{platform}")
}

/// The partition of a subject's audit entries.
pub fn audit_log(subject: &str) -> String {
    format!("AUDIT#{subject}")
}

/// The range of every platform's rating of a passport.
pub fn ratings_of(passport: &PassportId) -> RawKey {
    RawKey {
        pk: format!("{PASSPORT}{passport}"),
        sk: RATING.to_owned(),
    }
}

/// The range of a platform's own ratings.
pub fn ratings_by(platform: &PlatformId) -> RawKey {
    RawKey {
        pk: format!("{PLATFORM}{platform}"),
        sk: RATED.to_owned(),
    }
}

/// The range of the appeals that wait for a platform.
pub fn open_appeals(platform: &PlatformId) -> RawKey {
    RawKey {
        pk: format!("{PLATFORM}{platform}"),
        sk: APPEAL.to_owned(),
    }
}

/// The range of a platform's blocks.
pub fn blocks_by(platform: &PlatformId) -> RawKey {
    RawKey {
        pk: format!("{PLATFORM}{platform}"),
        sk: BLOCK.to_owned(),
    }
}

/// The range of the owners that a platform blocks.
pub fn owner_blocks_by(platform: &PlatformId) -> RawKey {
    RawKey {
        pk: format!("{PLATFORM}{platform}"),
        sk: OWNER_BLOCK.to_owned(),
    }
}

/// The range of the platforms that have a listing.
pub fn directory() -> RawKey {
    RawKey {
        pk: DIRECTORY.to_owned(),
        sk: PLATFORM.to_owned(),
    }
}

/// The id in a key such as `PASSPORT#<id>`.
pub fn id_in<T: std::str::FromStr>(key: &str) -> Result<T, Failure> {
    let id = key.split_once('#').and_then(|(_, id)| id.parse().ok());
    id.ok_or_else(|| Failure::new("reading a row", "its key holds no id"))
}

/// A time as the start of a sort key.
pub fn time_order(time: Timestamp) -> String {
    format!("{:015}", time.millis())
}
