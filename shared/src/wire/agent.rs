//! The agent routes.

use super::common::Is;
use crate::types::ids::{ChallengeId, PassportId, PlatformId};
use crate::types::keys::{PublicKey, Signature};
use crate::types::link_code::LinkCode;
use crate::types::secrets::Token;
use crate::types::solution::Solution;
use crate::types::telegram_handle::Handle;
use crate::types::time::DateTime;
use crate::types::trust::Trust;

released!(wire::answers::{Heartbeat, InvalidToken, TokenStatus, ValidToken});

wire_types! {
    /// Asks for a challenge: the first step to a token.
    pub struct ChallengeRequest {
        /// The agent's raw 32-byte Ed25519 public key in base64, base64url or hex.
        pub public_key: PublicKey,
        /// The hex SHA-256 of the key's text in standard, padded base64.
        pub passport_id: PassportId,
    }

    /// A proof of work to do and a text to sign. It gives one token.
    pub struct NewChallenge {
        /// Send this back with the solution.
        pub challenge_id: ChallengeId,
        /// 32 hex characters, hashed as text.
        pub nonce: String,
        /// The zero bits that `SHA-256(nonce + pow_solution)` must start with.
        pub difficulty: u32,
        /// Seconds left to solve it.
        pub expires_in: u64,
        /// Always `sha256-leading-zero-bits`.
        pub algorithm: String,
        /// The text to sign: `moltid-solve:<challenge_id>:<nonce>`.
        pub sign: String,
    }

    /// The answer to a challenge. A failed try does not spend the challenge.
    pub struct SolveRequest {
        /// The id that `/v1/agent/challenge` gave.
        pub challenge_id: ChallengeId,
        /// The passport that the challenge was asked for.
        pub passport_id: PassportId,
        /// 1 to 64 printable ASCII characters that give `SHA-256(nonce + pow_solution)` enough leading zero bits.
        pub pow_solution: Solution,
        /// The agent's Ed25519 signature of the challenge's `sign` text, in base64, base64url or hex.
        pub signature: Signature,
    }

    /// A new token, and when it expires.
    pub struct IssuedToken {
        /// The JWT to show to a platform. Keep it secret: whoever holds it can use it.
        pub passport_token: Token,
        /// When the token expires, in UTC.
        pub expires: DateTime,
        /// Seconds until the token expires.
        pub expires_in: u64,
    }

    /// What a solved challenge gives. The first one also creates the passport.
    pub struct Solved {
        /// The new token. Earlier ones stay valid.
        #[serde(flatten)]
        pub token: IssuedToken,
        /// The score after this solve, from 1 to 100.
        pub trust_score: Trust,
        /// Whole days (spans of 24 hours) since the passport's first solve.
        pub age_days: u64,
    }

    /// The body of every route that needs only a token.
    pub struct TokenRequest {
        /// A token that the agent was issued. Only `verify-token` accepts a scoped one.
        pub passport_token: Token,
    }

    /// Asks for a token that only one platform accepts, for up to 15 minutes.
    pub struct ScopeRequest {
        /// An unscoped token. The new one never outlives it, and is revoked with it.
        pub passport_token: Token,
        /// The platform that the new token is for.
        pub audience: PlatformId,
    }

    /// Every token and pending link code that the passport had so far is revoked.
    pub struct TokensRevoked {
        /// Always true.
        pub revoked: Is<true>,
    }

    /// Asks for a code that links a Telegram account. It replaces any earlier code.
    pub struct ConnectRequest {
        /// An unscoped token of the passport to link.
        pub passport_token: Token,
        /// The account's username: 4 to 32 letters, digits or underscores, with or without `@`.
        pub telegram_handle: Handle,
    }

    /// A link that waits for the account's owner to send a code to the bot.
    pub struct Connecting {
        /// The code to send to the bot, from the account that was named.
        pub code: LinkCode,
        /// Seconds until the code expires.
        pub expires_in: u64,
        /// What to tell the account's owner.
        pub instructions: String,
        /// Opens the bot with the code filled in.
        pub link: String,
    }

    /// The state of the passport's latest request for a Telegram link.
    pub struct LinkStatus {
        /// Whether the account's owner has confirmed the link.
        pub status: LinkState,
        /// The username that the request named, in lower case and with no `@`.
        pub telegram_handle: Handle,
        /// Present while the link is pending.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub expires_in: Option<u64>,
    }

    /// How far a Telegram link has come.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "snake_case")]
    pub enum LinkState {
        /// The bot has not yet had the code from the named account.
        Pending,
        /// The account's owner sent the code, and the link is made.
        Verified,
    }
}

growing_types! {
    /// The result of a heartbeat. One that comes too soon succeeds, but earns nothing.
    pub struct HeartbeatAnswer {
        /// The score after this heartbeat, from 1 to 100.
        pub trust_score: Trust,
        /// Whether it earned 0.1 points. By default, one heartbeat in 55 minutes does.
        pub credited: bool,
        /// Seconds until a heartbeat is credited again.
        pub next_credit_in: u64,
        /// How many platforms have a flag that counts. With any, gates deny the passport whatever its score.
        #[serde(default)]
        #[builder(default)]
        pub abuse_flags: u64,
    }
}

read_by_field!(ChallengeRequest {
    public_key,
    passport_id
});
read_by_field!(SolveRequest {
    challenge_id,
    passport_id,
    pow_solution,
    signature
});
read_by_field!(TokenRequest { passport_token });
read_by_field!(ScopeRequest {
    passport_token,
    audience
});
read_by_field!(ConnectRequest {
    passport_token,
    telegram_handle
});
