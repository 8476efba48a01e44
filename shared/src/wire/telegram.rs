//! Reads the little that the bot needs from a Telegram update.

use serde_json::Value;

use crate::types::keys::PublicKey;
use crate::types::link_code::LinkCode;
use crate::types::telegram_handle::Handle;
use crate::types::text::{as_typed, decode, sha256_hex, trim};

/// A new message in a private chat. No other update gets a reply.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// The id of the chat to reply in.
    pub chat: i64,
    /// The sender's numeric id. It is absent unless the words are the sender's own: not forwarded, and not sent
    /// through a bot or for a channel.
    pub user: Option<i64>,
    /// Absent if the sender has no username, or one that is not a valid handle.
    pub username: Option<Handle>,
    /// What the text asks for.
    pub command: Command,
    /// The same each time that Telegram delivers this update.
    pub delivery: Option<String>,
}

/// What a message asks of the bot.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// A link code, bare or after `/start`.
    Link(LinkCode),
    /// `/agents`: list the passports that the account vouches for.
    Agents,
    /// The start of a passport id, in lower case, if at least 8 characters of one were given.
    Unlink(Option<String>),
    /// `/recover`, `/lock` or `/release`, with the start of a passport id in lower case. No deep link carries one,
    /// since that would arrive as `/start`.
    Guardian(GuardianAction, String),
    /// One of those three, with the wrong words after it.
    GuardianHelp,
    /// Anything else. The reply says what to do.
    Help,
}

/// What a guardian can do to a passport.
#[derive(Debug, PartialEq)]
pub enum GuardianAction {
    /// Replace its working key with this one.
    Recover(Box<PublicKey>),
    /// Retire its working key, and name none.
    Lock,
    /// Stop being its guardian.
    Release,
}

const SECOND_HAND: [&str; 6] = [
    "forward_origin",
    "forward_date",
    "forward_from",
    "forward_from_chat",
    "sender_chat",
    "via_bot",
];

impl Message {
    /// Reads a webhook's body. `None` if it is unreadable, or is not a new message in a private chat.
    pub fn parse(body: &[u8]) -> Option<Self> {
        let update: Value = serde_json::from_str(&decode(body)?).ok()?;
        let message =
            Some(&update["message"]).filter(|message| message["chat"]["type"] == "private")?;
        let from = &message["from"];
        let text = message["text"].as_str().unwrap_or_default();
        let own_words =
            SECOND_HAND.iter().all(|field| message[field].is_null()) && from["is_bot"] != true;
        Some(Self {
            chat: message["chat"]["id"].as_i64()?,
            user: from["id"].as_i64().filter(|_| own_words),
            username: from["username"].as_str().and_then(|name| name.parse().ok()),
            command: Command::parse(text),
            // Telegram reuses an update_id after a quiet week, so the text is part of the identity.
            delivery: update["update_id"]
                .as_i64()
                .map(|id| format!("{:.16}", sha256_hex(&format!("{id}:{text}")))),
        })
    }
}

impl Command {
    fn parse(text: &str) -> Self {
        let text = trim(text);
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let name = word
            .split('@')
            .next()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let arguments: Vec<_> = rest.split_whitespace().collect();
        let link = |code: &str| code.parse().map_or(Self::Help, Self::Link);
        let guardian =
            |action, id| id_prefix(id).map_or(Self::GuardianHelp, |id| Self::Guardian(action, id));
        match (name.as_str(), arguments.as_slice()) {
            ("/start", _) => link(rest),
            ("/agents", _) => Self::Agents,
            ("/unlink", _) => Self::Unlink(id_prefix(rest)),
            ("/recover", [id, key]) => match key.parse() {
                Ok(key) => guardian(GuardianAction::Recover(Box::new(key)), id),
                Err(_) => Self::GuardianHelp,
            },
            ("/lock", [id]) => guardian(GuardianAction::Lock, id),
            ("/release", [id]) => guardian(GuardianAction::Release, id),
            ("/recover" | "/lock" | "/release", _) => Self::GuardianHelp,
            _ => link(text),
        }
    }
}

/// At least 8 characters from the start of a passport id.
fn id_prefix(text: &str) -> Option<String> {
    let id = as_typed(text).to_ascii_lowercase();
    let is_prefix = (8..=64).contains(&id.len()) && id.bytes().all(|b| b.is_ascii_hexdigit());
    is_prefix.then_some(id)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn commands_are_read_as_telegram_clients_write_them() {
        let code = LinkCode::new([3; 16]);
        for text in ["CODE", " /start CODE", "/START@MoltIDBot  CODE\n"] {
            assert_eq!(
                Command::parse(&text.replace("CODE", code.as_str())),
                Command::Link(code.clone())
            );
        }
        let unlink = |id: Option<&str>| Command::Unlink(id.map(String::from));
        let seen = [
            "/agents@Bot",
            "/unlink ABCDEF01",
            "/unlink abcdef0",
            "/unlink abcdefgh",
            "/start",
            "",
        ]
        .map(Command::parse);
        assert_eq!(
            seen,
            [
                Command::Agents,
                unlink(Some("abcdef01")),
                unlink(None),
                unlink(None),
                Command::Help,
                Command::Help
            ]
        );
    }

    #[test]
    fn only_a_persons_own_private_message_has_a_sender() {
        let sender = |field: &str, value: Value| {
            let mut message = json!({"chat": {"id": 7, "type": "private"}, "from": {"id": 1u64 << 52}, "text": "hi"});
            message[field] = value;
            Message::parse(json!({"message": message}).to_string().as_bytes())
                .map(|message| message.user)
        };
        assert_eq!(sender("date", json!(1)), Some(Some(1 << 52)));
        assert!(
            SECOND_HAND
                .iter()
                .all(|field| sender(field, json!({})) == Some(None))
        );
        assert_eq!(sender("from", json!({"id": 1, "is_bot": true})), Some(None));
        assert_eq!(sender("chat", json!({"id": 7, "type": "group"})), None);
    }

    #[test]
    fn a_guardians_command_takes_the_start_of_an_id() {
        let key = PublicKey::of(&crate::samples::signing_key(1));
        for (text, action) in [
            ("/LOCK@MoltIDBot ABCDEF01".to_owned(), GuardianAction::Lock),
            (" /release  abcdef01".to_owned(), GuardianAction::Release),
            (
                format!("/recover abcdef01 {key}"),
                GuardianAction::Recover(Box::new(key.clone())),
            ),
        ] {
            assert_eq!(
                Command::parse(&text),
                Command::Guardian(action, "abcdef01".into())
            );
        }
        for text in [
            "/lock",
            "/lock abcdef0",
            "/lock abcdefgh",
            "/lock abcdef01 now",
            "/release",
            "/recover abcdef01",
            "/recover abcdef01 key",
        ] {
            assert_eq!(Command::parse(text), Command::GuardianHelp, "{text}");
        }
        for text in ["/start lock", "lock abcdef01", ""] {
            assert_eq!(Command::parse(text), Command::Help, "{text}");
        }
    }
}
