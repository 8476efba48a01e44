//! Audit events, and the audit log's rows. An event is stored in the same transaction as its change.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::keys::PublicKey;
use moltid_shared::owner::Domain;
use moltid_shared::roles::{KeyName, Role};
use moltid_shared::time::Timestamp;
use moltid_shared::token::TokenId;
use moltid_shared::trust::Rating;
use moltid_shared::wire::key_changes::GuardianKind;
use serde::{Deserialize, Serialize};

/// It holds no handle, address or free text, so an erasure leaves it. The names are part of the table's format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Event {
    Registered,
    Approved,
    Rejected,
    Suspended,
    Reinstated,
    ContactChanged,
    /// `settings` has the names of those that changed.
    Configured {
        settings: Vec<String>,
    },
    ApiKeyCreated {
        name: KeyName,
        role: Role,
    },
    ApiKeyDeleted {
        name: KeyName,
    },
    ApiKeyRotated {
        grace_seconds: u32,
        retired_old_keys: bool,
    },
    ApiKeyRecovered,
    AccountWebhookChanged {
        change: WebhookChange,
    },
    Blocked {
        count: u32,
    },
    Unblocked {
        count: u32,
    },

    OwnersBlocked {
        count: u32,
    },
    OwnersUnblocked {
        count: u32,
    },

    DomainProven {
        domain: Domain,
    },
    ProofRemoved {
        domain: Domain,
    },
    ProofLapsed {
        domain: Domain,
    },
    DomainBanned {
        domain: Domain,
    },
    DomainUnbanned {
        domain: Domain,
    },
    JoinCodeCreated,
    Joined {
        account: PlatformId,
    },
    AgentsPaused {
        passports: Vec<PassportId>,
    },
    AgentsResumed {
        passports: Vec<PassportId>,
    },
    AgentsRenamed {
        passports: Vec<PassportId>,
    },
    AgentsReleased {
        passports: Vec<PassportId>,
    },
    AllPaused,
    AllResumed,
    Released {
        from: PlatformId,
    },

    Rated {
        from: Option<Rating>,
        to: Rating,
    },
    Appealed {
        against: PlatformId,
    },
    AppealUpheld,
    AppealDismissed {
        against: PlatformId,
    },
    FlagLifted,
    FlagCleared {
        of: PlatformId,
    },
    TokenRevoked {
        jti: TokenId,
    },
    TokensRevoked,
    Linked {
        replaced_another: bool,
    },
    Unlinked {
        was_guardian: bool,
    },
    KeyChanged {
        to: PublicKey,
    },
    Locked,
    GuardianChanged {
        to: Option<GuardianKind>,
    },
    Activated,
    Deactivated,

    Erased,
    Repaired {
        what: String,
    },
    Upgraded {
        format: u32,
    },
    SigningKeyPublished {
        kid: String,
    },
    SigningKeyRotated {
        kid: String,
    },
    SigningKeyRetired {
        kid: String,
    },
    WebhookSet {
        url: String,
    },
    /// One from a later release.
    #[serde(other)]
    Unknown,
}

/// The URL is left out, since it can hold a secret.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WebhookChange {
    NewUrl,
    NewSecret,
    NewTypes,
    Removed,
}

impl Event {
    /// The audit entry's `action`: the event's type, without an `api_` or `signing_` prefix.
    pub fn action(&self) -> String {
        let json = serde_json::to_value(self).unwrap_or_default();
        let name = json["type"].as_str().unwrap_or_default();
        let short = name.strip_prefix("api_").or(name.strip_prefix("signing_"));
        short.unwrap_or(name).to_owned()
    }

    /// The audit entry's `detail`, such as `grace 60 s`.
    pub fn detail(&self) -> String {
        match self {
            Self::Configured { settings } => settings.join(", "),
            Self::ApiKeyCreated { name, role } => format!("{name}, with the role {role}"),
            Self::ApiKeyDeleted { name } => name.to_string(),
            Self::ApiKeyRotated {
                grace_seconds,
                retired_old_keys,
            } => {
                let retired = if *retired_old_keys {
                    ", older keys retired"
                } else {
                    ""
                };
                format!("grace {grace_seconds} s{retired}")
            }
            Self::AccountWebhookChanged { change } => match change {
                WebhookChange::NewUrl => "a new URL",
                WebhookChange::NewSecret => "a new secret",
                WebhookChange::NewTypes => "other types",
                WebhookChange::Removed => "removed",
            }
            .to_owned(),
            Self::Blocked { count } | Self::Unblocked { count } => format!("{count} passports"),
            Self::OwnersBlocked { count } | Self::OwnersUnblocked { count } => {
                format!("{count} owners")
            }
            Self::DomainProven { domain }
            | Self::DomainBanned { domain }
            | Self::DomainUnbanned { domain }
            | Self::ProofRemoved { domain }
            | Self::ProofLapsed { domain } => domain.to_string(),
            Self::Joined { account } => account.to_string(),
            Self::Released { from } => format!("from {from}"),
            Self::AgentsPaused { passports }
            | Self::AgentsResumed { passports }
            | Self::AgentsRenamed { passports }
            | Self::AgentsReleased { passports } => {
                Vec::from_iter(passports.iter().map(ToString::to_string)).join(" ")
            }
            Self::Rated { from, to } => {
                let from = from.map_or("none".to_owned(), |from| i64::from(from).to_string());
                format!("{from} to {}", i64::from(*to))
            }
            Self::Appealed { against } | Self::AppealDismissed { against } => {
                format!("against {against}")
            }
            Self::FlagCleared { of } => format!("from {of}"),
            Self::TokenRevoked { jti } => format!("jti {jti}"),
            Self::Linked {
                replaced_another: true,
            } => "replaced another account's link".to_owned(),
            Self::Unlinked { was_guardian: true } => "and is no longer the guardian".to_owned(),
            Self::KeyChanged { to } => format!("to {to}"),
            Self::GuardianChanged {
                to: Some(GuardianKind::Key),
            } => "to a recovery key".to_owned(),
            Self::GuardianChanged { to: Some(_) } => "to the linked account".to_owned(),
            Self::GuardianChanged { to: None } => "to none".to_owned(),
            Self::Upgraded { format } => format!("to format {format}"),
            Self::SigningKeyPublished { kid }
            | Self::SigningKeyRotated { kid }
            | Self::SigningKeyRetired { kid } => format!("kid {kid}"),
            Self::Repaired { what: text } | Self::WebhookSet { url: text } => text.clone(),
            _ => String::new(),
        }
    }
}

/// One row of the audit log.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AuditEntry {
    pub at: Timestamp,
    pub subject: String,
    pub actor: String,
    /// Absent from an entry that release 0.1.1 or earlier wrote.
    pub event: Option<Event>,
    /// With `detail`, the event in words. They are stored so that every release can show every entry.
    pub action: String,
    pub detail: String,
    pub reason: Option<String>,
    /// The reason for a flag that the agent and other platforms may read.
    pub public_reason: Option<String>,
}

impl AuditEntry {
    /// The rating that a `rated` entry set, even if unchanged: the entry that first set it may have been dropped.
    pub fn new_rating(&self) -> Option<Rating> {
        match &self.event {
            Some(Event::Rated { to, .. }) => Some(*to),
            None if self.action == "rated" => {
                let (_, to) = self.detail.split_once(" to ")?;
                Rating::try_from(to.parse::<i64>().ok()?).ok()
            }
            _ => None,
        }
    }
}

/// The sort keys of the entries that one actor has in one subject's log, oldest first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AuditTrail {
    pub entries: Vec<String>,
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn entry(event: serde_json::Value) -> AuditEntry {
        let stored = json!({ "at": 0, "subject": "", "actor": "", "action": "rated", "detail": "1 to -1", "event": event });
        serde_json::from_value(stored).unwrap()
    }

    #[test]
    fn a_rating_is_read_from_the_event_or_from_an_older_entrys_words() {
        assert_eq!(
            entry(json!({ "type": "rated", "to": 1 })).new_rating(),
            Some(Rating::Positive)
        );
        assert_eq!(entry(json!(null)).new_rating(), Some(Rating::Flag));
    }

    #[test]
    fn an_event_of_a_later_release_is_unknown_and_its_entry_still_reads() {
        let later = entry(json!({ "type": "paused", "by": "owner" }));
        assert_eq!(later.new_rating(), None);
        assert_eq!(later.event, Some(Event::Unknown));
    }

    #[test]
    fn an_action_does_not_say_which_kind_of_key() {
        let rotated = Event::SigningKeyRotated { kid: "ab".into() };
        assert_eq!(
            (rotated.action(), rotated.detail()),
            ("key_rotated".into(), "kid ab".into())
        );
        assert_eq!(Event::ApiKeyRecovered.action(), "key_recovered");
    }
}
