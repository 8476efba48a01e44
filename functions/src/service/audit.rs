//! The audit log. An entry is written in the transaction that it describes.

use std::fmt;

use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::{PublicReason, Reason};

use super::access::Caller;
use super::prelude::*;
use crate::domain::event::{AuditEntry, AuditTrail};
use crate::random;
use crate::table::{RawKey, RowStream};

const DAYS_KEPT: u32 = 400;
/// Of the entries in one trail, the log keeps this many first ones and this many latest.
const FIRST_KEPT: usize = 4;
const LATEST_KEPT: usize = 16;

/// Whose log an entry is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Passport(PassportId),
    Platform(PlatformId),
    BannedDomains,
    SigningKeys,
    Telegram,
}

/// Who acted.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Actor<'a> {
    Agent,
    RecoveryKey,
    Telegram,
    Platform(&'a Caller, Option<&'a Reason>),
    /// A platform that rates, with a flag's public reason.
    Rater(&'a Caller, Option<&'a Reason>, Option<&'a PublicReason>),
    /// The owner of a platform's mailbox, with a mailed code.
    Mailbox(&'a PlatformId),
    Operator(&'a Reason),
    /// A check of an owner's DNS record.
    DnsCheck,
}

/// A group of entries that a caller can add to at will. Each is capped separately, so one cannot evict another's.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Trail<'a> {
    Platform(&'a PlatformId),
    Settings,
    Mailbox,
    Agent,
    Telegram,
    ReplacedLinks,
    Guardians,
    Appeals,
    Blocks,
    Proofs,
    Fleet,
    JoinCodes,
    Joins,
    Webhook,
}

impl Trail<'_> {
    pub fn key(self, subject: impl Into<Subject>) -> Key<AuditTrail> {
        let name = match self {
            Self::Platform(id) => format!("platform:{id}"),
            Self::Settings => "settings".to_owned(),
            Self::Mailbox => "mailbox".to_owned(),
            Self::Agent => "agent".to_owned(),
            Self::Telegram => "telegram".to_owned(),
            Self::Guardians => "guardians".to_owned(),
            Self::Appeals => "appeals".to_owned(),
            Self::Proofs => "proofs".to_owned(),
            Self::Fleet => "fleet".to_owned(),
            Self::JoinCodes => "join-codes".to_owned(),
            Self::Joins => "joins".to_owned(),
            Self::Webhook => "webhook".to_owned(),
            Self::Blocks => "blocks".to_owned(),
            Self::ReplacedLinks => "replaced-links".to_owned(),
        };
        row_keys::audit_trail(&subject.into().to_string(), &name)
    }
}

/// The write that adds an entry.
pub(crate) fn entry(
    service: &Service,
    subject: impl Into<Subject>,
    actor: Actor<'_>,
    event: Event,
) -> Result<Write> {
    let subject = subject.into();
    let at = service.now();
    let (name, reason) = match actor {
        Actor::Agent => ("agent".to_owned(), None),
        Actor::RecoveryKey => ("recovery-key".to_owned(), None),
        Actor::DnsCheck => ("dns-check".to_owned(), None),
        Actor::Telegram => ("telegram".to_owned(), None),
        Actor::Platform(caller, reason) | Actor::Rater(caller, reason, _) => {
            (Subject::from(caller.id()).to_string(), reason)
        }
        Actor::Mailbox(id) => (Subject::from(id).to_string(), None),
        Actor::Operator(reason) => ("operator".to_owned(), Some(reason)),
    };
    let entry = AuditEntry {
        at,
        subject: subject.to_string(),
        actor: name,
        action: event.action(),
        detail: event.detail(),
        event: Some(event),
        reason: reason
            .map(Reason::to_string)
            .filter(|reason| !reason.is_empty()),
        public_reason: match actor {
            Actor::Rater(_, _, public_reason) => public_reason.map(PublicReason::to_string),
            _ => None,
        },
    };
    let order = format!("{}#{}", row_keys::time_order(at), random::hex::<8>()?);
    let write = row_keys::audit_entry(&entry.subject, &order).create(&entry)?;
    let write = write.needed_until(at + DAY * (DAYS_KEPT - 1));
    Ok(match (actor, subject) {
        (Actor::Platform(caller, _) | Actor::Rater(caller, ..), Subject::Passport(_)) => {
            write.listed(&row_keys::actions_by(caller.id()), &order)
        }
        _ => write,
    })
}

/// As `entry`, for an act that its actor can repeat at will. Once the trail is full, an entry from its middle is deleted.
pub(crate) fn capped_entry(
    service: &Service,
    versioned: &Versioned<AuditTrail>,
    subject: impl Into<Subject>,
    actor: Actor<'_>,
    event: Event,
) -> Result<Vec<Write>> {
    let entry = entry(service, subject, actor, event)?;
    let mut trail = versioned.row.clone().unwrap_or_default();
    let mut writes = Vec::new();
    if trail.entries.len() >= FIRST_KEPT + LATEST_KEPT {
        let mut dropped = entry.key.clone();
        dropped.sk = trail.entries.remove(FIRST_KEPT);
        writes.push(Key::<AuditEntry>::from(dropped).remove());
    }
    trail.entries.push(entry.key.sk.clone());
    writes.push(
        versioned
            .save(&trail)?
            .needed_until(service.now() + DAY * DAYS_KEPT),
    );
    writes.push(entry);
    Ok(writes)
}

/// A subject's entries, oldest first. A platform's log also has its actions on passports, such as ratings.
pub(crate) struct Log<'a> {
    own: RowStream<'a, AuditEntry>,
    acts: Option<RowStream<'a, AuditEntry>>,
}

impl<'a> Log<'a> {
    pub fn new(service: &'a Service, subject: &Subject, since: Timestamp) -> Self {
        let from = row_keys::time_order(since);
        let acts = match subject {
            Subject::Platform(id) => Some(service.table.listed(&row_keys::actions_by(id), &from)),
            _ => None,
        };
        Self {
            own: service
                .table
                .stream_from(&row_keys::audit_log(&subject.to_string()), &from),
            acts,
        }
    }

    pub async fn next(&mut self) -> Result<Option<(RawKey, AuditEntry)>> {
        if let Some(acts) = &mut self.acts
            && let Some(act) = acts.peek().await?
            && self.own.peek().await?.is_none_or(|own| act.sk < own.sk)
        {
            return Ok(acts.next().await?);
        }
        Ok(self.own.next().await?)
    }
}

/// How many entries a [`Log`] would give.
pub(crate) async fn count(service: &Service, subject: &Subject) -> Result<u64> {
    let own = service
        .table
        .count(&row_keys::audit_log(&subject.to_string()))
        .await?;
    match subject {
        Subject::Platform(id) => Ok(own
            + service
                .table
                .count_listed(&row_keys::actions_by(id))
                .await?),
        _ => Ok(own),
    }
}

impl From<&PassportId> for Subject {
    fn from(id: &PassportId) -> Self {
        Self::Passport(id.clone())
    }
}

impl From<&PlatformId> for Subject {
    fn from(id: &PlatformId) -> Self {
        Self::Platform(id.clone())
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Passport(id) => write!(f, "passport:{id}"),
            Self::Platform(id) => write!(f, "platform:{id}"),
            Self::BannedDomains => f.write_str("domains"),
            Self::SigningKeys => f.write_str("keys"),
            Self::Telegram => f.write_str("telegram"),
        }
    }
}
