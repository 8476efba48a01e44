//! What the bot says. It is sent as plain text, and repeats nothing that the sender typed but their username.

use moltid_shared::ids::PassportId;
use moltid_shared::time::Timestamp;

use crate::domain::telegram_account::Account;
use crate::service::links::telegram_guardian::GuardianOutcome;
use crate::service::links::{Linking, Unlinking};

pub const HELP: &str = "I link your Telegram account to an AI agent that you run.\n\n\
    Send me the code that your agent gave you, and nothing else.\n\
    /agents lists the agents that you vouch for.\n\
    /unlink <passport id> stops vouching for one.\n\
    /lock, /recover and /release are for a passport whose guardian you are.";
pub const HOW_TO_GUARD: &str = "A guardian can send these. <id> is at least the first 8 characters of the passport id.\n\n\
    /lock <id> stops everything, when its key has leaked.\n\
    /recover <id> <new public key> gives it a new key. `moltid agent recover` prints the line.\n\
    /release <id> ends your time as its guardian.\n\n\
    Never send a line that someone else gave you: whoever holds that key gets the passport.";
const STILL_LOCKED: &str =
    "That passport is locked, and would be left with no key and no guardian. /recover it first.";
pub const SECOND_HAND: &str = "I only act on what you type yourself. Send the code or command as a new message, not forwarded.";
pub const NO_USERNAME: &str = "Your account has no username. Set one in Telegram's settings, have your agent connect with it, and send the new code.";
pub const HOW_TO_UNLINK: &str =
    "Send /unlink and at least the first 8 characters of the passport id. /agents lists yours.";
const REPEAT: &str = "I have already handled that message. /agents shows how things stand.";

pub fn linking(outcome: &Linking, places: usize) -> String {
    match outcome {
        Linking::Linked(id) => {
            format!("Linked. You now vouch for the passport {id}.\n\nIf that is not your agent, send /unlink {id:.8}")
        }
        Linking::NoSuchCode => {
            "That code is unknown, used or expired. Have your agent connect again, and send the new code.".into()
        }
        Linking::OtherUsername(seen) => format!(
            "That code was made for another username. I see yours as @{seen}; if your account has several, I see only \
             the first. Have your agent connect with @{seen}, or send the code from the other account."
        ),
        Linking::Inactive => {
            "The operator has deactivated that passport, so it cannot be linked. Ask them about it.".into()
        }
        Linking::Guarded => "That passport has another Telegram account as its guardian, so no other can be linked.".into(),
        Linking::NoRoom => format!(
            "One account can vouch for {places} passports, and yours has no place free. /agents lists them. A place \
             is free 30 days after /unlink."
        ),
        Linking::Repeat => REPEAT.into(),
    }
}

pub fn unlinking(outcome: &Unlinking) -> String {
    match outcome {
        Unlinking::Unlinked(id) => {
            format!(
                "Unlinked. You no longer vouch for the passport {id}. Its place is kept for it for 30 days."
            )
        }
        Unlinking::NoMatch => {
            "You vouch for no passport that starts like that. /agents lists yours.".into()
        }
        Unlinking::Ambiguous => {
            "More than one of your passports starts like that. Send /unlink with more of the id."
                .into()
        }
        Unlinking::StillLocked => STILL_LOCKED.into(),
        Unlinking::Repeat => REPEAT.into(),
    }
}

pub fn agents(account: &Account, places: usize, now: Timestamp) -> String {
    let linked: Vec<_> = account.linked().map(|(id, _)| id.as_str()).collect();
    let mut text = match linked.len() {
        0 => "You vouch for no agent. Send me the code that your agent gives you.".to_owned(),
        count => format!(
            "You vouch for {count} of at most {places} agents:\n\n{}\n\n/unlink <passport id> stops vouching for one.",
            linked.join("\n")
        ),
    };
    if let Some(free) = account.held(now).filter_map(|place| place.kept_until).min() {
        text += &format!(
            "\n\nPlaces are still kept for agents that you unlinked. The next is free at {free}."
        );
    }
    text
}

/// What `/agents` adds for a guardian. Each passport comes with whether it is locked.
pub fn guarded(passports: &[(PassportId, bool)]) -> String {
    if passports.is_empty() {
        return String::new();
    }
    let name = |(id, locked): &(PassportId, bool)| {
        format!("{id:.8}{}", if *locked { " (locked)" } else { "" })
    };
    let names: Vec<_> = passports.iter().map(name).collect();
    format!(
        "\n\nYou are the guardian of {}. Send /lock to see what you can do.",
        names.join(", ")
    )
}

pub fn guardian_outcome(outcome: &GuardianOutcome) -> String {
    match outcome {
        GuardianOutcome::Recovered(id) => format!(
            "The passport {id} now has that key, and its old key and tokens are dead. The new key must solve a challenge before it signs. If the key was wrong, send \
             /recover again with the right one."
        ),
        GuardianOutcome::Locked(id) => {
            format!(
                "Locked. Nothing works for the passport {id} until you send /recover {id:.8} <new public key>."
            )
        }
        GuardianOutcome::Released(id) => {
            format!("You are no longer the guardian of the passport {id}. You still vouch for it.")
        }
        GuardianOutcome::NotTheGuardian => {
            "You guard no passport that starts like that. /agents lists yours.".into()
        }
        GuardianOutcome::Ambiguous => {
            "More than one of your passports starts like that. Send more of the id.".into()
        }
        GuardianOutcome::KeyInUse => {
            "That key has or had a passport, so nothing changed. Make a new key.".into()
        }
        GuardianOutcome::OverTheLimit => {
            "You have changed that key 10 times today (UTC). /lock still works.".into()
        }
        GuardianOutcome::StillLocked => STILL_LOCKED.into(),
        GuardianOutcome::Repeat => REPEAT.into(),
    }
}
