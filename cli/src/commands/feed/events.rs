//! `moltid platform events` and `moltid owner events`

use std::path::PathBuf;
use std::time::Duration;

use moltid_client::Error;
use moltid_client::wire::events::{EventCursor, EventType, Events};

use super::cursor_file;
use super::owned::{self, Names};
use super::printer::{Format, Printer};
use crate::commands::prelude::*;
use crate::terminal::advice::Audience;
use crate::terminal::arguments;
use crate::terminal::exit::Exit;
use crate::terminal::stopping::{stdout_closed, stop_signal};

const FIRST_BACKOFF: Duration = Duration::from_secs(1);
const LONGEST_BACKOFF: Duration = Duration::from_secs(60);
/// How long a write may go on after Ctrl-C.
const TIME_TO_STOP: Duration = Duration::from_secs(2);

pub const PLATFORM_EXAMPLES: &str = "\
Examples:
  moltid platform events --type passport.flagged,passport.key_changed
  moltid platform events --follow --new
  moltid platform events --follow --json --cursor-file events.cursor | ./handle-events";

#[derive(clap::Args)]
pub struct Args {
    /// Keep printing events as they come, until Ctrl-C. With --json, each is one line
    #[arg(long, short)]
    follow: bool,
    /// Only these types, such as passport.flagged. Repeat it, or use commas
    #[arg(
        long = "type",
        alias = "types",
        value_name = "TYPE",
        value_delimiter = ','
    )]
    types: Vec<EventType>,
    /// Start after the cursor that an earlier run gave
    #[arg(long, conflicts_with_all = ["cursor_file", "new"])]
    cursor: Option<EventCursor>,
    /// Start after the cursor in this file, if it has one, and keep it up to date
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    cursor_file: Option<PathBuf>,
    /// With no cursor to start from, skip the events that are in the feed already
    #[arg(long)]
    new: bool,
    /// How often --follow asks for more
    #[arg(long, value_name = "SECONDS", default_value_t = 5, requires = "follow", value_parser = clap::value_parser!(u64).range(1..=3_600))]
    interval: u64,
}

struct Reader<'a> {
    client: &'a Client,
    key: &'a ApiKey,
    args: &'a Args,
    audience: Audience,
    /// Every event up to here has been printed.
    cursor: Option<EventCursor>,
    printer: Printer,
}

pub async fn run(
    client: &Client,
    key: &ApiKey,
    args: Args,
    audience: Audience,
    as_json: bool,
) -> Result<Output> {
    if args.types.contains(&EventType::WebhookTest) {
        return Err(Usage(
            "--type webhook.test goes only to the webhook, and is in no feed".into(),
        )
        .into());
    }
    let cursor = match &args.cursor_file {
        Some(path) => cursor_file::read(path)?,
        None => args.cursor.clone(),
    };
    let format = match (as_json, args.follow) {
        (false, _) => Format::Text,
        (true, false) => Format::JsonObject,
        (true, true) => Format::JsonLines,
    };
    let mut reader = Reader {
        client,
        key,
        args: &args,
        audience,
        cursor,
        printer: Printer::new(format),
    };
    let outcome = if args.follow {
        reader.follow_until_stopped().await
    } else {
        reader.catch_up().await
    };
    reader.finish(outcome)
}

impl Reader<'_> {
    async fn follow_until_stopped(&mut self) -> Result<()> {
        let stopped = stop_signal()?;
        tokio::spawn(exit_if_stuck(stop_signal()?));
        tokio::select! {
            outcome = self.follow() => outcome,
            () = stopped => Ok(()),
            () = stdout_closed() => Ok(()),
        }
    }

    /// It outlasts an outage, and ends at a refusal, such as that of a deleted key.
    async fn follow(&mut self) -> Result<()> {
        let mut backoff = Duration::ZERO;
        loop {
            let pause = match self.catch_up().await {
                Ok(()) if self.printer.has_failed() => return Ok(()),
                Ok(()) => {
                    backoff = Duration::ZERO;
                    Duration::from_secs(self.args.interval)
                }
                Err(error) => {
                    let Some(cause) = error
                        .downcast_ref::<Error>()
                        .filter(|cause| cause.is_temporary())
                    else {
                        return Err(error);
                    };
                    backoff = (backoff * 2).clamp(FIRST_BACKOFF, LONGEST_BACKOFF);
                    let pause = cause
                        .retry_after()
                        .unwrap_or_default()
                        .clamp(backoff, LONGEST_BACKOFF);
                    note(format!("{cause}; trying again in {} s", pause.as_secs()));
                    pause
                }
            };
            tokio::time::sleep(pause).await;
        }
    }

    /// Prints to the end of the feed, or until nothing more can be printed.
    async fn catch_up(&mut self) -> Result<()> {
        if self.cursor.is_none() && self.args.new {
            let latest = self.client.latest_event_cursor(self.key).await?;
            self.move_to(Some(latest))?;
        }
        loop {
            let (page, names) = self.next_page().await?;
            self.printer.print(&page.events, &names);
            if self.printer.has_failed() {
                return Ok(());
            }
            self.move_to(page.next_cursor)?;
            if !page.has_more {
                return Ok(());
            }
        }
    }

    async fn next_page(&self) -> Result<(Events, Names), Error> {
        let Self { client, key, .. } = self;
        let mut page = client.events_after(key, self.cursor.as_ref()).await?;
        let types = &self.args.types;
        page.events
            .retain(|event| types.is_empty() || types.contains(&event.kind));
        if self.audience != Audience::Owner {
            return Ok((page, Names::new()));
        }
        let names = owned::agents_in(client, key, &page.events).await?;
        page.events
            .retain(|event| owned::is_for_owner(event, &names));
        Ok((page, names))
    }

    fn move_to(&mut self, cursor: Option<EventCursor>) -> Result<()> {
        if cursor != self.cursor
            && let Some((path, cursor)) = self.args.cursor_file.as_ref().zip(cursor.as_ref())
        {
            cursor_file::save(path, cursor)?;
        }
        self.cursor = cursor;
        Ok(())
    }

    fn finish(self, outcome: Result<()>) -> Result<Output> {
        let cursor = self.cursor.as_ref();
        if let Some(cursor) = cursor.filter(|_| self.args.cursor_file.is_none()) {
            self.printer.note_cursor(cursor);
        }
        outcome?;
        self.printer.finish(cursor)
    }
}

/// A write to a pipe that nobody reads never ends, and would keep the command from seeing the signal.
async fn exit_if_stuck(stopped: impl Future<Output = ()>) {
    stopped.await;
    tokio::time::sleep(TIME_TO_STOP).await;
    std::process::exit(Exit::Local as i32);
}
