//! Reads the answer to a prompt.

use std::io::{self, BufRead, IsTerminal, Read};

use crate::terminal::output::note;

/// `None` at the end of the input.
pub fn read_line() -> io::Result<Option<String>> {
    let mut line = String::new();
    let bytes = io::stdin().lock().take(1_024).read_line(&mut line)?;
    Ok((bytes > 0).then_some(line))
}

/// Whether a person can see a question, and answer it.
pub fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Anything but a yes is a no.
pub fn confirm(question: &str) -> io::Result<bool> {
    note(format!("{question} [y/N]"));
    let answer = read_line()?.unwrap_or_default();
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
