//! The types of event.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::types::text::{Invalid, as_typed, invalid};

macro_rules! event_types {
    ($($variant:ident $text:literal $meaning:literal;)*) => {
        /// The `type` of an event.
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum EventType {
            $(#[doc = $meaning] $variant,)*
            /// A type from a later release than this one.
            Other(String),
        }

        schema!(EventType, { "type": "string", "enum": [$($text),*] });

        impl EventType {
            /// Every type that this release knows.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The type as an event spells it, such as `passport.flagged`.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $text,)*
                    Self::Other(text) => text,
                }
            }
        }
    };
}

event_types! {
    PassportFlagged "passport.flagged" "A platform's flag on a passport has started to count.";
    PassportUnflagged "passport.unflagged" "That flag has stopped counting.";
    PassportKeyChanged "passport.key_changed" "A passport has a new working key.";
    PassportStopped "passport.stopped" "Its owner has paused it, its guardian has locked it, or the operator has deactivated it.";
    PassportResumed "passport.resumed" "One of those stops has ended.";
    AppealOpened "appeal.opened" "An agent has appealed against this platform's flag.";
    AppealAnswered "appeal.answered" "An appeal by one of this account's agents has been answered.";
    AgentJoined "agent.joined" "An agent has joined this account.";
    OwnerLapsed "owner.lapsed" "This account's proof of its domain has lapsed.";
    SettingsChanged "settings.changed" "This account's settings have changed.";
    KeyCreated "key.created" "This account has a new named API key.";
    KeyDeleted "key.deleted" "One of its API keys has been deleted.";
    KeyRotated "key.rotated" "One of its API keys has been replaced.";
    WebhookTest "webhook.test" "A test of the webhook. It is in no feed.";
}

read_from_text!(EventType);

impl EventType {
    /// Whether only an admin key may read it in the feed.
    pub fn is_for_admins(&self) -> bool {
        matches!(
            self,
            Self::SettingsChanged | Self::KeyCreated | Self::KeyDeleted | Self::KeyRotated
        )
    }
}

/// Takes only the types that this release knows.
impl FromStr for EventType {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = as_typed(text).to_ascii_lowercase();
        match Self::ALL.iter().find(|kind| kind.as_str() == text) {
            Some(kind) => Ok(kind.clone()),
            None => {
                let names = Vec::from_iter(Self::ALL.iter().map(Self::as_str));
                invalid(format!("must be one of {}", names.join(", ")))
            }
        }
    }
}

impl fmt::Display for EventType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl Serialize for EventType {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for EventType {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Ok(text.parse().unwrap_or(Self::Other(text)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_type_is_kept_in_an_answer_and_refused_in_a_request() {
        let later: EventType = serde_json::from_str(r#""passport.sold""#).unwrap();
        assert_eq!(serde_json::json!(later), "passport.sold");
        assert!("passport.sold".parse::<EventType>().is_err());
        assert_eq!(" Key.Created ".parse(), Ok(EventType::KeyCreated));
    }
}
