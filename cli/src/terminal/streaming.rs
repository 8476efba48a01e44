//! Streams long results to standard output, so that no command holds a whole list in memory.

use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow;

use anyhow::Result;
use moltid_shared::text::printable;
use serde::Serialize;

use crate::terminal::csv;
use crate::terminal::output::{Output, UNTRUSTED_TEXT_WARNING, printable_json, table};

/// A list is printed this many items at a time. So a short one is printed whole or not at all.
const BATCH_SIZE: usize = 200;

/// Standard output, which remembers its first failure and writes nothing after it.
#[derive(Default)]
pub struct Writer {
    failure: Option<io::Error>,
}

impl Writer {
    pub fn text(&mut self, text: &str) {
        if self.failure.is_none() {
            self.failure = io::stdout().write_all(text.as_bytes()).err();
        }
    }

    pub fn json(&mut self, value: &impl Serialize) {
        match serde_json::to_string(value) {
            Ok(json) => self.text(&printable_json(&json)),
            Err(error) => self.failure = Some(error.into()),
        }
    }

    /// A visitor that writes each item of a JSON list, without the brackets.
    #[cfg(feature = "server")]
    pub fn items<T: Serialize>(&mut self) -> impl FnMut(T) -> ControlFlow<()> {
        let mut separator = "";
        move |item| {
            self.text(std::mem::replace(&mut separator, ","));
            self.json(&item);
            self.flow()
        }
    }

    pub fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = io::stdout().flush().err();
        }
    }

    /// Breaks once a write has failed.
    pub fn flow(&self) -> ControlFlow<()> {
        match self.failure {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    }

    pub fn finish(self) -> Result<Output> {
        match self.failure {
            // A broken pipe means that a reader such as `head` has stopped.
            Some(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(Output::nothing()),
        }
    }
}

/// Gives the lines for some items. It is told whether they are the list's first.
type Describe<T> = Box<dyn Fn(&[T], bool) -> Vec<String>>;

/// A list, as a JSON array or as lines.
pub struct List<T> {
    as_json: bool,
    /// The JSON before the first item.
    opening: String,
    describe: Describe<T>,
    batch: Vec<T>,
    printed: usize,
    writer: Writer,
}

impl<T: Serialize> List<T> {
    pub fn new(as_json: bool, describe: impl Fn(&[T], bool) -> Vec<String> + 'static) -> Self {
        Self {
            as_json,
            opening: "[".into(),
            describe: Box::new(describe),
            batch: Vec::new(),
            printed: 0,
            writer: Writer::default(),
        }
    }

    pub fn table<const N: usize>(
        as_json: bool,
        heading: [&'static str; N],
        row: impl Fn(&T) -> [String; N] + 'static,
    ) -> Self {
        Self::new(as_json, move |items, is_first| {
            let lines = table(heading, items.iter().map(&row));
            lines.into_iter().skip(usize::from(!is_first)).collect()
        })
    }

    pub fn csv<const N: usize>(
        heading: [&'static str; N],
        row: impl Fn(&T) -> [String; N] + 'static,
    ) -> Self {
        Self::new(false, move |items, is_first| {
            let heading = is_first.then(|| csv::line(&heading));
            let rows = items.iter().map(|item| csv::line(&row(item)));
            heading.into_iter().chain(rows).collect()
        })
    }

    /// Puts the warning about quoted text above the first item.
    pub fn with_untrusted_text_warning(mut self) -> Self
    where
        T: 'static,
    {
        let describe = self.describe;
        self.describe = Box::new(move |items, is_first| {
            let warning =
                (is_first && !items.is_empty()).then(|| UNTRUSTED_TEXT_WARNING.to_owned());
            warning
                .into_iter()
                .chain(describe(items, is_first))
                .collect()
        });
        self
    }

    /// Makes the JSON an object that has the list under `name`. End it with `finish_with_fields`.
    #[cfg(feature = "server")]
    pub fn in_field(self, name: &str) -> Self {
        Self {
            opening: format!("{{\"{name}\":["),
            ..self
        }
    }

    /// `others` is a struct that has the object's other fields.
    #[cfg(feature = "server")]
    pub fn finish_with_fields(mut self, others: &impl Serialize) -> Result<Output> {
        self.flush();
        if self.as_json {
            self.writer.text("]");
            for (name, value) in serde_json::to_value(others)?
                .as_object()
                .into_iter()
                .flatten()
            {
                self.writer.text(&format!(",\"{name}\":"));
                self.writer.json(value);
            }
            self.writer.text("}\n");
        }
        self.writer.finish()
    }

    /// Breaks once nothing more can be printed.
    pub fn push(&mut self, item: T) -> ControlFlow<()> {
        if self.batch.len() == BATCH_SIZE {
            self.flush();
        }
        self.batch.push(item);
        self.writer.flow()
    }

    pub fn finish(mut self) -> Result<Output> {
        self.flush();
        if self.as_json {
            self.writer.text("]\n");
        }
        self.writer.finish()
    }

    fn flush(&mut self) {
        let is_first = self.printed == 0;
        if self.as_json {
            self.writer.text(if is_first { &self.opening } else { "" });
            for (index, item) in self.batch.iter().enumerate() {
                self.writer
                    .text(if is_first && index == 0 { "" } else { "," });
                self.writer.json(item);
            }
        } else {
            for line in (self.describe)(&self.batch, is_first) {
                self.writer.text(&(printable(&line) + "\n"));
            }
        }
        self.printed += self.batch.len();
        self.batch.clear();
    }
}
