//! The server's output. A pipe that nobody reads fills up and blocks its writer, so each stream has a thread of its
//! own, and lines are dropped when that thread falls behind.

use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::Duration;

const LINES_WAITING: usize = 4_096;
/// Lines gather for this long, so that a busy server does not wake the thread for each one.
const PAUSE_AFTER_WRITING: Duration = Duration::from_millis(5);

pub static STDOUT: LazyLock<Printer> = LazyLock::new(|| Printer::start(std::io::stdout()));
pub static STDERR: LazyLock<Printer> = LazyLock::new(|| Printer::start(std::io::stderr()));

#[derive(Debug)]
pub struct Printer {
    queue: SyncSender<Job>,
    dropped: AtomicUsize,
}

enum Job {
    Print(String),
    /// Answers once everything before it is written.
    Confirm(SyncSender<()>),
}

impl Printer {
    fn start(mut stream: impl Write + Send + 'static) -> Self {
        let (queue, jobs) = sync_channel(LINES_WAITING);
        std::thread::spawn(move || {
            while let Ok(first) = jobs.recv() {
                for job in std::iter::once(first).chain(jobs.try_iter()) {
                    match job {
                        Job::Print(text) => drop(stream.write_all(text.as_bytes())),
                        Job::Confirm(written) => drop(written.send(())),
                    }
                }
                std::thread::sleep(PAUSE_AFTER_WRITING);
            }
        });
        Self {
            queue,
            dropped: AtomicUsize::new(0),
        }
    }

    /// Never waits. The next line that gets through says how many were dropped.
    pub fn print(&self, text: &str) {
        let dropped = self.dropped.swap(0, Relaxed);
        let notice = if dropped > 0 {
            format!("{{\"dropped_lines\":{dropped}}}\n")
        } else {
            String::new()
        };
        if self
            .queue
            .try_send(Job::Print(format!("{notice}{text}\n")))
            .is_err()
        {
            self.dropped.fetch_add(dropped + 1, Relaxed);
        }
    }

    /// Gives the waiting lines a moment to be written.
    pub fn finish(&self) {
        let (written, confirmation) = sync_channel(1);
        if self.queue.try_send(Job::Confirm(written)).is_ok() {
            let _ = confirmation.recv_timeout(Duration::from_millis(500));
        }
    }
}

/// The log writes a whole line at a time.
impl Write for &Printer {
    fn write(&mut self, line: &[u8]) -> std::io::Result<usize> {
        self.print(String::from_utf8_lossy(line).trim_end());
        Ok(line.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
