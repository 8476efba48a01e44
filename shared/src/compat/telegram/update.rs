//! An update, without the commands for a guardian.

use crate::types::link_code::LinkCode;
use crate::types::telegram_handle::Handle;
use crate::wire::telegram as current;

#[derive(Debug, PartialEq)]
pub struct Message {
    pub chat: i64,
    pub user: Option<i64>,
    pub username: Option<Handle>,
    pub command: Command,
    pub delivery: Option<String>,
}

#[derive(Debug, PartialEq)]
pub enum Command {
    Link(LinkCode),
    Agents,
    Unlink(Option<String>),
    Help,
}

impl Message {
    pub fn parse(body: &[u8]) -> Option<Self> {
        let message = current::Message::parse(body)?;
        let command = match message.command {
            current::Command::Link(code) => Command::Link(code),
            current::Command::Agents => Command::Agents,
            current::Command::Unlink(prefix) => Command::Unlink(prefix),
            _ => Command::Help,
        };
        Some(Self {
            chat: message.chat,
            user: message.user,
            username: message.username,
            command,
            delivery: message.delivery,
        })
    }
}
