//! Reads the answer to a prompt.

use std::io::{self, BufRead, Read};

/// `None` at the end of the input.
pub fn read_line() -> io::Result<Option<String>> {
    let mut line = String::new();
    let bytes = io::stdin().lock().take(1_024).read_line(&mut line)?;
    Ok((bytes > 0).then_some(line))
}
