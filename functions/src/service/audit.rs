//! The audit log. An entry is written in the transaction that it describes.

use std::fmt;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::keys::PublicKey;
use moltid_shared::roles::{KeyName, Role};
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::token::TokenId;
use moltid_shared::trust::Rating;
use moltid_shared::wire::key_changes::GuardianKind;
use moltid_shared::wire::{PublicReason, Reason};

use super::Service;
use super::access::Caller;
use crate::error::Result;
use crate::random;
use crate::table::rows::AuditTrail;
use crate::table::{Key, RawKey, RowStream, Slot, Write, keys};

pub use crate::table::rows::AuditEntry;

const DAYS_KEPT: u32 = 400;
/// Of the entries in one trail, the log keeps this many first ones and this many latest.
const FIRST_KEPT: usize = 4;
const LATEST_KEPT: usize = 16;

/// Whose log an entry is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Passport(PassportId),
    Platform(PlatformId),
    SigningKeys,
    Telegram,
}

/// Who acted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Actor<'a> {
    Agent,
    RecoveryKey,
    Telegram,
    Platform(&'a Caller, Option<&'a Reason>),
    /// The owner of a platform's mailbox, with a mailed code.
    Mailbox(&'a PlatformId),
    Operator(&'a Reason),
}

/// What happened.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event<'a> {
    Registered,
    Approved,
    Rejected,
    ContactChanged,
    Blocked(u32),
    Unblocked(u32),
    Suspended,
    Reinstated,
    ApiKeyRotated {
        grace_seconds: u32,
        retired_old_keys: bool,
    },
    ApiKeyRecovered,
    ApiKeyCreated(&'a KeyName, Role),
    ApiKeyDeleted(&'a KeyName),
    /// The names of the settings that changed.
    Configured(&'a [&'a str]),
    Upgraded(u32),
    Rated {
        from: Option<Rating>,
        to: Rating,
        public_reason: Option<&'a PublicReason>,
    },
    Appealed {
        against: &'a PlatformId,
    },
    AppealUpheld,
    FlagLifted,
    AppealDismissed {
        against: &'a PlatformId,
    },
    FlagCleared {
        of: &'a PlatformId,
    },
    TokenRevoked(TokenId),
    TokensRevoked,
    Linked {
        replaced_another: bool,
    },
    Unlinked {
        was_guardian: bool,
    },
    KeyChanged(&'a PublicKey),
    Locked,
    GuardianChanged(Option<GuardianKind>),
    Activated,
    Deactivated,
    Erased,
    Repaired(&'a str),
    SigningKeyPublished(&'a str),
    SigningKeyRotated(&'a str),
    SigningKeyRetired(&'a str),
    WebhookSet(&'a str),
}

impl Event<'_> {
    /// The stored `action`.
    fn action(&self) -> &'static str {
        match self {
            Self::Registered => "registered",
            Self::Approved => "approved",
            Self::Rejected => "rejected",
            Self::ContactChanged => "contact_changed",
            Self::Blocked(_) => "blocked",
            Self::Unblocked(_) => "unblocked",
            Self::Appealed { .. } => "appealed",
            Self::AppealUpheld => "appeal_upheld",
            Self::FlagLifted => "flag_lifted",
            Self::AppealDismissed { .. } => "appeal_dismissed",
            Self::Suspended => "suspended",
            Self::Reinstated => "reinstated",
            Self::ApiKeyRotated { .. } | Self::SigningKeyRotated(_) => "key_rotated",
            Self::ApiKeyRecovered => "key_recovered",
            Self::ApiKeyCreated(..) => "key_created",
            Self::ApiKeyDeleted(_) => "key_deleted",
            Self::Configured(_) => "configured",
            Self::Upgraded(_) => "upgraded",
            Self::Rated { .. } => "rated",
            Self::FlagCleared { .. } => "flag_cleared",
            Self::TokenRevoked(_) => "token_revoked",
            Self::TokensRevoked => "tokens_revoked",
            Self::Linked { .. } => "linked",
            Self::Unlinked { .. } => "unlinked",
            Self::KeyChanged(_) => "key_changed",
            Self::Locked => "locked",
            Self::GuardianChanged(_) => "guardian_changed",
            Self::Activated => "activated",
            Self::Deactivated => "deactivated",
            Self::Erased => "erased",
            Self::Repaired(_) => "repaired",
            Self::SigningKeyPublished(_) => "key_published",
            Self::SigningKeyRetired(_) => "key_retired",
            Self::WebhookSet(_) => "webhook_set",
        }
    }

    /// The stored `detail`. It holds no handle, address or free text.
    fn detail(&self) -> String {
        match *self {
            Self::ApiKeyRotated {
                grace_seconds,
                retired_old_keys,
            } => {
                let retired = if retired_old_keys {
                    ", older keys retired"
                } else {
                    ""
                };
                format!("grace {grace_seconds} s{retired}")
            }
            Self::Rated { from: None, to, .. } => format!("none to {}", i64::from(to)),
            Self::Rated {
                from: Some(from),
                to,
                ..
            } => format!("{} to {}", i64::from(from), i64::from(to)),
            Self::Blocked(count) | Self::Unblocked(count) => format!("{count} passports"),
            Self::Appealed { against } | Self::AppealDismissed { against } => {
                format!("against {against}")
            }
            Self::ApiKeyCreated(name, role) => format!("{name}, with the role {role}"),
            Self::ApiKeyDeleted(name) => name.to_string(),
            Self::Configured(settings) => settings.join(", "),
            Self::Upgraded(format) => format!("to format {format}"),
            Self::Unlinked { was_guardian: true } => "and is no longer the guardian".to_owned(),
            Self::KeyChanged(key) => format!("to {key}"),
            Self::GuardianChanged(Some(GuardianKind::Key)) => "to a recovery key".to_owned(),
            Self::GuardianChanged(Some(_)) => "to the linked account".to_owned(),
            Self::GuardianChanged(None) => "to none".to_owned(),
            Self::FlagCleared { of } => format!("from {of}"),
            Self::TokenRevoked(jti) => format!("jti {jti}"),
            Self::Linked {
                replaced_another: true,
            } => "replaced another account's link".to_owned(),
            Self::SigningKeyPublished(kid)
            | Self::SigningKeyRotated(kid)
            | Self::SigningKeyRetired(kid) => format!("kid {kid}"),
            Self::Repaired(text) | Self::WebhookSet(text) => text.to_owned(),
            _ => String::new(),
        }
    }
}

/// Acts that a caller can repeat at will. Each trail is bounded alone, so that one cannot push out another's entries.
#[derive(Clone, Copy, Debug)]
pub(super) enum Trail<'a> {
    Platform(&'a PlatformId),
    Settings,
    Mailbox,
    Agent,
    Telegram,
    ReplacedLinks,
    Guardians,
    Appeals,
    Blocks,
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
            Self::Blocks => "blocks".to_owned(),
            Self::ReplacedLinks => "replaced-links".to_owned(),
        };
        keys::audit_trail(&subject.into().to_string(), &name)
    }
}

/// The write that adds an entry.
pub(super) fn entry(
    service: &Service,
    subject: impl Into<Subject>,
    actor: Actor<'_>,
    event: Event<'_>,
) -> Result<Write> {
    let subject = subject.into();
    let at = service.now();
    let (name, reason) = match actor {
        Actor::Agent => ("agent".to_owned(), None),
        Actor::RecoveryKey => ("recovery-key".to_owned(), None),
        Actor::Telegram => ("telegram".to_owned(), None),
        Actor::Platform(caller, reason) => (Subject::from(caller.id()).to_string(), reason),
        Actor::Mailbox(id) => (Subject::from(id).to_string(), None),
        Actor::Operator(reason) => ("operator".to_owned(), Some(reason)),
    };
    let entry = AuditEntry {
        at,
        subject: subject.to_string(),
        actor: name,
        action: event.action().to_owned(),
        detail: event.detail(),
        reason: reason
            .map(Reason::to_string)
            .filter(|reason| !reason.is_empty()),
        public_reason: match event {
            Event::Rated { public_reason, .. } => public_reason.map(PublicReason::to_string),
            _ => None,
        },
    };
    let order = format!("{}#{}", keys::time_order(at), random::hex::<8>()?);
    let write = keys::audit_entry(&entry.subject, &order).create(&entry)?;
    let write = write.needed_until(at + DAY * (DAYS_KEPT - 1));
    Ok(match (actor, subject) {
        (Actor::Platform(caller, _), Subject::Passport(_)) => {
            write.listed(&keys::acts_of(caller.id()), &order)
        }
        _ => write,
    })
}

/// The writes that add `entry` to a trail. Once the trail is full, an entry from its middle is deleted.
pub(super) fn bounded(
    service: &Service,
    slot: &Slot<AuditTrail>,
    entry: Write,
) -> Result<Vec<Write>> {
    let mut trail = slot.row.clone().unwrap_or_default();
    let mut writes = Vec::new();
    if trail.entries.len() >= FIRST_KEPT + LATEST_KEPT {
        let mut dropped = entry.key.clone();
        dropped.sk = trail.entries.remove(FIRST_KEPT);
        writes.push(Write::delete_if_present(dropped));
    }
    trail.entries.push(entry.key.sk.clone());
    writes.push(
        slot.save(&trail)?
            .needed_until(service.now() + DAY * DAYS_KEPT),
    );
    writes.push(entry);
    Ok(writes)
}

/// A subject's entries, oldest first. A platform's log also has what it did to passports.
pub(super) struct Log<'a> {
    own: RowStream<'a, AuditEntry>,
    acts: Option<RowStream<'a, AuditEntry>>,
}

impl<'a> Log<'a> {
    pub fn new(service: &'a Service, subject: &Subject, since: Timestamp) -> Self {
        let from = keys::time_order(since);
        let acts = match subject {
            Subject::Platform(id) => Some(service.table.listed(&keys::acts_of(id), &from)),
            _ => None,
        };
        Self {
            own: service
                .table
                .stream_from(&keys::audit_log(&subject.to_string()), &from),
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
pub(super) async fn count(service: &Service, subject: &Subject) -> Result<u64> {
    let own = service
        .table
        .count(&keys::audit_log(&subject.to_string()))
        .await?;
    match subject {
        Subject::Platform(id) => Ok(own + service.table.count_listed(&keys::acts_of(id)).await?),
        _ => Ok(own),
    }
}

/// The rating that an entry set, even if it was so before: the entry of the change itself may have been dropped.
pub(super) fn new_rating(entry: &AuditEntry) -> Option<Rating> {
    let (_, to) = entry.detail.split_once(" to ")?;
    let rating = Rating::try_from(to.parse::<i64>().ok()?).ok()?;
    (entry.action == "rated").then_some(rating)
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
            Self::SigningKeys => f.write_str("keys"),
            Self::Telegram => f.write_str("telegram"),
        }
    }
}
