//! What the table stores: `moltid_shared::passport`, `platform`, `registration`, `telegram` and `work`.

use std::time::Duration;

use moltid_shared::address::Address;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::{ChallengeId, PassportId, PlatformId, PlatformName};
use moltid_shared::keys::PublicKey;
use moltid_shared::passport::{Passport, TelegramLink};
use moltid_shared::platform::{MOST_KEYS_IN_GRACE, OldKey, Platform};
use moltid_shared::registration::{CODE_LIFETIME, Guess, Recovery, RecoveryMail, Registration};
use moltid_shared::secrets::{ApiKey, Hashed, Otp};
use moltid_shared::telegram::{
    Account, Command, Connect, Handle, LINK_CODE_LIFETIME, LinkCode, Message, NoRoom, Place,
};
use moltid_shared::time::Timestamp;
use moltid_shared::trust::{Breakdown, Tally, Trust};
use moltid_shared::wire::LinkedAccounts;
use moltid_shared::wire::agent::SolveRequest;
use moltid_shared::work::{self, Challenge};
use serde::Serialize;
use serde::de::DeserializeOwned;

implements!([Clone + PartialEq + Serialize + DeserializeOwned] for
    Passport, TelegramLink, Platform, OldKey, Registration, Recovery, RecoveryMail, Account, Place, Connect, Challenge,
);

// passport
literal!(Passport {
    public_key: String,
    created_at: Timestamp,
    active: bool,
    epoch: u64,
    solves: u64,
    solve_credits: u64,
    solve_day: u64,
    day_credits: u32,
    heartbeats: u64,
    heartbeat_at: Option<Timestamp>,
    positive: i64,
    flags: i64,
    rating_changes: u64,
    telegram: Option<TelegramLink>,
});
const _: fn(&PublicKey, Timestamp) -> Passport = Passport::new;
const _: fn(&mut Passport, u32, Timestamp) = Passport::record_solve;
const _: fn(&mut Passport, Duration, Timestamp) -> bool = Passport::record_heartbeat;
const _: fn(&Passport, Duration, Timestamp) -> u64 = Passport::next_heartbeat_in;
const _: fn(&mut Passport, Timestamp) = Passport::revoke_tokens;
const _: fn(&Passport, Timestamp) -> u64 = Passport::age_days;
const _: fn(&Passport) -> Tally = Passport::tally;
const _: fn(&Passport, Tally) -> Breakdown = Passport::breakdown;
const _: fn(&Passport) -> Trust = Passport::score;
const _: fn(&Passport) -> Option<LinkedAccounts> = Passport::linked_accounts;

literal!(TelegramLink {
    user: i64,
    handle: Handle
});
implements!([Eq] for TelegramLink);

// platform
const _: usize = MOST_KEYS_IN_GRACE;
literal!(OldKey {
    key: Hashed,
    until: Timestamp
});
literal!(Platform {
    name: Option<PlatformName>,
    address: Option<Address>,
    created_at: Timestamp,
    approved: bool,
    suspended: bool,
    key: Hashed,
    old_keys: Vec<OldKey>,
});
const _: fn(PlatformName, Address, &ApiKey, bool, Timestamp) -> Platform = Platform::new;
const _: fn(&Platform) -> bool = Platform::counts;
const _: fn(&Platform) -> &'static str = Platform::status;
const _: fn(&Platform, &ApiKey, Timestamp) -> Result<(), ApiError> = Platform::authenticate;
const _: fn(&mut Platform, &ApiKey, &ApiKey, Duration, Timestamp) -> Result<(), ApiError> =
    Platform::rotate_key;
const _: fn(&mut Platform, &ApiKey) = Platform::reset_keys;

// registration
const _: Duration = CODE_LIFETIME;
literal!(Registration {
    name: PlatformName,
    address: Address,
    code: Hashed,
    expires_at: Timestamp,
    wrong_guesses: u8
});
const _: fn(PlatformName, Address, &Otp, Timestamp) -> Registration = Registration::new;
const _: fn(&Registration, &Address, Timestamp) -> bool = Registration::holds_name_against;
const _: fn(&mut Registration, &Otp, Timestamp) -> Result<Guess, ErrorCode> = Registration::guess;

implements!([Eq] for Guess);
const _: fn(Guess) = |guess| match guess {
    Guess::Right => {}
    Guess::Wrong(error) => {
        let _: ApiError = error;
    }
};

literal!(RecoveryMail { at: Timestamp, code: Option<Hashed> });
literal!(Recovery { mails: Vec<RecoveryMail> });
implements!([Default] for Recovery);
const _: fn(&mut Recovery, &PlatformId, &Otp, Timestamp) -> bool = Recovery::open;
const _: fn(&mut Recovery, &PlatformId, &Otp, Timestamp) -> Result<(), ErrorCode> =
    Recovery::redeem;

// telegram
const _: Duration = LINK_CODE_LIFETIME;
literal!(Connect {
    handle: Handle,
    code: Hashed,
    epoch: u64,
    expires_at: Timestamp,
    confirmed: bool
});
const _: fn(Handle, &LinkCode, u64, Timestamp) -> Connect = Connect::new;
const _: fn(&Connect, &Passport, Timestamp) -> bool = Connect::is_pending;

literal!(Place { passport: PassportId, handle: Option<Handle>, kept_until: Option<Timestamp> });
implements!([Eq] for NoRoom);
const _: NoRoom = NoRoom;

// `Account` has a private field, so it has no literal.
implements!([Default] for Account);
const _: fn(Account) -> Vec<Place> = |account| account.places;
const _: fn(&Account, Timestamp) -> Vec<&Place> = |account, now| account.held(now).collect();
const _: fn(&Account) -> Vec<(&PassportId, &Handle)> = |account| account.linked().collect();
const _: fn(&mut Account, &PassportId, &Handle, usize, Timestamp) -> Result<(), NoRoom> =
    Account::take_place;
const _: fn(&mut Account, &PassportId, Timestamp) = Account::release;
const _: fn(&mut Account, Option<&str>) -> bool = Account::first_sight;
const _: fn(&Account, Timestamp) -> Option<Timestamp> = Account::needed_until;

literal!(Message {
    chat: i64,
    user: Option<i64>,
    username: Option<Handle>,
    command: Command,
    delivery: Option<String>,
});
implements!([PartialEq] for Message, Command);
const _: fn(&[u8]) -> Option<Message> = Message::parse;
const _: fn(Command) = |command| match command {
    Command::Agents | Command::Help => {}
    Command::Link(code) => {
        let _: LinkCode = code;
    }
    Command::Unlink(prefix) => {
        let _: Option<String> = prefix;
    }
};

// work
const _: &str = work::ALGORITHM;
const _: Duration = work::CHALLENGE_LIFETIME;
literal!(Challenge {
    public_key: PublicKey,
    nonce: String,
    difficulty: u32,
    expires_at: Timestamp,
    used: bool
});
const _: fn(PublicKey, u32, [u8; 16], Timestamp) -> Challenge = Challenge::new;
const _: fn(&Challenge, &SolveRequest, Timestamp) -> Result<Challenge, ApiError> =
    Challenge::spent_by;
const _: fn(&ChallengeId, &str) -> String = work::text_to_sign;
const _: fn(&str, &str) -> u32 = work::zero_bits;
