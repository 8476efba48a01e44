//! The rules of proving a domain: which domains can be owners, the record, moves, and when a proof lapses.

use std::time::Duration;

use moltid_shared::error::ApiError;
use moltid_shared::ids::PlatformId;
use moltid_shared::owner::Domain;
use moltid_shared::text::{Invalid, sha256_hex};
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::owners::ProofRecord;
use psl::Type;
use serde::{Deserialize, Serialize};

const CALLS_A_MINUTE: u32 = 20;
const DAYS_BETWEEN_MOVES: u32 = 90;
const DAYS_MISSING: u32 = 7;
const DAYS_UNANSWERED: u32 = 14;
/// Under a day, so that the wait for the worker's next run does not make each check later than the last.
const CHECK_EVERY: Duration = Duration::from_secs(23 * 3_600);

/// What is kept of an account's proving, apart from the proof itself. No door reads it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ProofHistory {
    /// Makes the account's records unguessable.
    pub salt: String,
    /// The minute of the latest call to `prove`, and how many it has had.
    calls: (u64, u32),
    pub last_domain: Option<Domain>,
    moved_at: Option<Timestamp>,
    /// When the domain's other accounts were last told of this one.
    pub announced_at: Option<Timestamp>,
    /// When the record was last found.
    pub found_at: Timestamp,
    pub checked_at: Timestamp,
    pub missing_since: Option<Timestamp>,
    /// Whether the account has been mailed that the record is missing.
    pub is_warned: bool,
}

/// The accounts that have proven one domain. It can still list one whose proof has ended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DomainAccounts {
    pub accounts: Vec<PlatformId>,
}

/// What a look for the record found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finding {
    Found,
    Missing,
    /// The resolver failed, which says nothing of the record.
    NoAnswer,
}

pub fn record_name(domain: &Domain) -> String {
    format!("_moltid-challenge.{domain}")
}

impl ProofHistory {
    pub fn record(&self, account: &PlatformId, domain: &Domain) -> ProofRecord {
        let digest = sha256_hex(&format!("{} {account} {domain}", self.salt));
        ProofRecord::builder()
            .name(record_name(domain))
            .value(format!("moltid-proof={digest}"))
            .build()
    }

    /// Whether one of a name's TXT `values` is this account's.
    pub fn is_among(&self, account: &PlatformId, domain: &Domain, values: &[String]) -> bool {
        let own = self.record(account, domain).value;
        // Some DNS hosts keep the quotes that were pasted with a value.
        values
            .iter()
            .any(|value| value.trim().trim_matches('"') == own)
    }

    pub fn count_call(&mut self, now: Timestamp) -> Result<(), ApiError> {
        let minute = now.seconds() / 60;
        if minute > self.calls.0 {
            self.calls = (minute, 0);
        }
        if self.calls.1 >= CALLS_A_MINUTE {
            let next_minute = Timestamp::from_seconds((self.calls.0 + 1) * 60);
            return Err(ApiError::rate_limited(
                "An account can call prove 20 times a minute",
                now.seconds_until(next_minute),
            ));
        }
        self.calls.1 += 1;
        Ok(())
    }

    /// Whether proving `domain` is a move, or a 429 if it is one that comes too soon.
    pub fn check_move(&self, domain: &Domain, now: Timestamp) -> Result<bool, ApiError> {
        let is_move = self.last_domain.as_ref().is_some_and(|last| last != domain);
        match self
            .moved_at
            .map(|moved_at| moved_at + DAY * DAYS_BETWEEN_MOVES)
        {
            Some(next) if is_move && now < next => Err(ApiError::rate_limited(
                "An account can move to another domain once in 90 days",
                now.seconds_until(next),
            )),
            _ => Ok(is_move),
        }
    }

    pub fn record_proof(&mut self, domain: &Domain, now: Timestamp) -> Result<(), ApiError> {
        if self.check_move(domain, now)? {
            self.moved_at = Some(now);
            self.announced_at = None;
        }
        self.last_domain = Some(domain.clone());
        self.record_check(Finding::Found, now);
        Ok(())
    }

    /// Whether the proof lapses.
    pub fn record_check(&mut self, finding: Finding, now: Timestamp) -> bool {
        self.checked_at = now;
        match finding {
            Finding::Found => {
                self.found_at = now;
                self.missing_since = None;
                self.is_warned = false;
                false
            }
            Finding::Missing => now >= *self.missing_since.get_or_insert(now) + DAY * DAYS_MISSING,
            Finding::NoAnswer => now >= self.found_at + DAY * DAYS_UNANSWERED,
        }
    }

    pub fn next_check(&self) -> Timestamp {
        self.checked_at + CHECK_EVERY
    }
}

/// Only a domain that is bought from a registry can be an owner, or a free host would give an abuser as many as it likes.
pub fn check_registrable(domain: &Domain) -> Result<(), Invalid> {
    let name = domain.as_str();
    let listed = psl::suffix(name.as_bytes()).and_then(|suffix| suffix.typ());
    let mut parents = std::iter::successors(Some(name), |name| Some(name.split_once('.')?.1));
    let is_icann_suffix = |name: &&str| {
        psl::suffix(name.as_bytes()).is_some_and(|suffix| {
            suffix.typ() == Some(Type::Icann) && suffix.as_bytes() == name.as_bytes()
        })
    };
    let Some(suffix) = parents.find(is_icann_suffix) else {
        return Err(Invalid(
            format!("is {name}, which is not under a public suffix such as com or co.uk").into(),
        ));
    };
    let Some(labels) = name
        .strip_suffix(suffix)
        .and_then(|rest| rest.strip_suffix('.'))
    else {
        return Err(Invalid(format!("is {name}, a public suffix. Use the name that you registered under it, such as example.{name}").into()));
    };
    let cause = match labels.rsplit_once('.') {
        None => return Ok(()),
        Some((_, own)) if listed == Some(Type::Private) => {
            format!(
                "is {name}, but a free host's subdomain cannot be an owner. Use a domain of your own, unless {own}.{suffix} is yours"
            )
        }
        Some((_, own)) => format!("is {name}, a subdomain. Use {own}.{suffix}"),
    };
    Err(Invalid(cause.into()))
}

#[cfg(test)]
mod tests;
