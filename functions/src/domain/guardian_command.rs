//! The bot's commands for a guardian. No deep link carries one, since that would arrive as `/start`.

use moltid_shared::keys::PublicKey;
use moltid_shared::text::{as_typed, decode, trim};
use serde_json::Value;

#[derive(Debug, PartialEq)]
pub struct GuardianCommand {
    /// The start of a passport id, in lower case.
    pub prefix: String,
    pub action: GuardianAction,
}

#[derive(Debug, PartialEq)]
pub enum GuardianAction {
    Recover(Box<PublicKey>),
    Lock,
    Release,
}

/// A guardian's command with the wrong words after it.
#[derive(Debug, PartialEq)]
pub struct Malformed;

impl GuardianCommand {
    /// `None` if the update's text is not one of these commands. `Message` says who sent it.
    pub fn in_update(body: &[u8]) -> Option<Result<Self, Malformed>> {
        let update: Value = serde_json::from_str(&decode(body)?).ok()?;
        let words: Vec<_> = trim(update["message"]["text"].as_str()?)
            .split_whitespace()
            .collect();
        let (command, arguments) = words.split_first()?;
        let command = command.split('@').next()?.to_ascii_lowercase();
        let action = match (command.as_str(), arguments) {
            ("/recover", [_, key]) => key
                .parse()
                .ok()
                .map(|key| GuardianAction::Recover(Box::new(key))),
            ("/lock", [_]) => Some(GuardianAction::Lock),
            ("/release", [_]) => Some(GuardianAction::Release),
            ("/recover" | "/lock" | "/release", _) => None,
            _ => return None,
        };
        let is_prefix =
            |id: &String| (8..=64).contains(&id.len()) && id.bytes().all(|b| b.is_ascii_hexdigit());
        let prefix = arguments
            .first()
            .map(|id| as_typed(id).to_ascii_lowercase())
            .filter(is_prefix);
        Some(
            prefix
                .zip(action)
                .map(|(prefix, action)| Self { prefix, action })
                .ok_or(Malformed),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::signing_key;

    fn read(text: &str) -> Option<Result<GuardianCommand, Malformed>> {
        GuardianCommand::in_update(
            serde_json::json!({ "message": { "text": text } })
                .to_string()
                .as_bytes(),
        )
    }

    #[test]
    fn each_command_takes_the_start_of_an_id() {
        let key = PublicKey::of(&signing_key(1));
        for (text, action) in [
            ("/LOCK@MoltIDBot ABCDEF01".to_owned(), GuardianAction::Lock),
            (" /release  abcdef01".to_owned(), GuardianAction::Release),
            (
                format!("/recover abcdef01 {key}"),
                GuardianAction::Recover(Box::new(key)),
            ),
        ] {
            let prefix = "abcdef01".to_owned();
            assert_eq!(read(&text), Some(Ok(GuardianCommand { prefix, action })));
        }
    }

    #[test]
    fn wrong_words_are_malformed_and_other_text_is_no_command() {
        let too_long = format!("/lock {}", "a".repeat(65));
        for text in [
            "/lock",
            "/lock abcdef0",
            "/lock abcdefgh",
            &too_long,
            "/release abcdef01 now",
            "/recover abcdef01 junk",
        ] {
            assert_eq!(read(text), Some(Err(Malformed)), "{text}");
        }
        for text in ["", "/start lock_abcdef01", "lock abcdef01"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
