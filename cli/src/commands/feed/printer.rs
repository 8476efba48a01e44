//! Prints a feed's events a page at a time.

use moltid_client::wire::events::{EventCursor, FeedEvent};
use moltid_shared::text::printable;

use super::lines;
use super::owned::Names;
use crate::commands::prelude::*;
use crate::terminal::streaming::Writer;

const START_OF_OBJECT: &str = "{\"events\":[";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    /// `events` and `next_cursor`.
    JsonObject,
    /// One event on each line, for output that has no end.
    JsonLines,
}

pub struct Printer {
    format: Format,
    has_printed: bool,
    writer: Writer,
}

impl Printer {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            has_printed: false,
            writer: Writer::default(),
        }
    }

    pub fn print(&mut self, events: &[FeedEvent], names: &Names) {
        for event in events {
            match self.format {
                Format::Text => {
                    let line = printable(&lines::line(event, names));
                    self.writer.text(&(line + "\n"));
                }
                Format::JsonObject => {
                    self.writer.text(if self.has_printed {
                        ","
                    } else {
                        START_OF_OBJECT
                    });
                    self.writer.json(event);
                }
                Format::JsonLines => {
                    self.writer.json(event);
                    self.writer.text("\n");
                }
            }
            self.has_printed = true;
        }
        // The cursor must not pass an event that is still in a buffer.
        self.writer.flush();
    }

    pub fn has_failed(&self) -> bool {
        self.writer.flow().is_break()
    }

    /// Says on stderr where to go on from, unless the result itself does.
    pub fn note_cursor(&self, cursor: &EventCursor) {
        match self.format {
            Format::Text if self.has_printed => {
                note(format!("For later events: --cursor {cursor}"))
            }
            Format::Text => note(format!("No events. For later ones: --cursor {cursor}")),
            Format::JsonLines => note(json!({ "next_cursor": cursor }).to_string()),
            Format::JsonObject => {}
        }
    }

    pub fn finish(mut self, cursor: Option<&EventCursor>) -> Result<Output> {
        if self.format == Format::JsonObject {
            if !self.has_printed {
                self.writer.text(START_OF_OBJECT);
            }
            self.writer.text("],\"next_cursor\":");
            self.writer.json(&cursor);
            self.writer.text("}\n");
        }
        self.writer.finish()
    }
}
