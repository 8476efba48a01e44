//! Shows a long command's progress, and estimates the time left.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use moltid_functions::service::operator::job::Progress;
use moltid_functions::sync::lock;

use crate::terminal::output::{note, progress};

/// A terminal gets a line that keeps changing. A log gets one this often.
const BETWEEN_NOTES: Duration = Duration::from_secs(10);

pub struct Meter(Mutex<Times>);

struct Times {
    stage: &'static str,
    stage_started: Instant,
    last_report: Instant,
    last_note: Instant,
}

impl Meter {
    pub fn start() -> Self {
        let now = Instant::now();
        Self(Mutex::new(Times {
            stage: "",
            stage_started: now,
            last_report: now,
            last_note: now,
        }))
    }

    pub fn show(&self, report: Progress) {
        let now = Instant::now();
        let mut times = lock(&self.0);
        if times.stage != report.what {
            times.stage = report.what;
            times.stage_started = times.last_report;
        }
        times.last_report = now;
        let line = describe(report, now - times.stage_started);
        if now - times.last_note < BETWEEN_NOTES {
            return progress(&line);
        }
        times.last_note = now;
        progress("");
        note(line);
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        progress("");
    }
}

fn describe(Progress { what, seen, share }: Progress, elapsed: Duration) -> String {
    let Some(share) = share.filter(|share| *share > 0.0) else {
        return format!("{seen} {what} seen");
    };
    let seconds = elapsed.as_secs_f64() * (1.0 - share) / share;
    let left = match seconds {
        ..120.0 => format!("{seconds:.0} s"),
        ..7_200.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.0} h", seconds / 3_600.0),
    };
    format!(
        "{seen} {what} seen, about {:.0}% done and {left} left",
        share * 100.0
    )
}

#[test]
fn the_estimate_follows_from_the_share_that_is_done() {
    let after_a_minute = |share| {
        describe(
            Progress {
                what: "ratings",
                seen: 500,
                share,
            },
            Duration::from_secs(60),
        )
    };
    assert_eq!(
        after_a_minute(Some(0.75)),
        "500 ratings seen, about 75% done and 20 s left"
    );
    assert_eq!(
        after_a_minute(Some(0.1)),
        "500 ratings seen, about 10% done and 9 min left"
    );
    assert_eq!(
        after_a_minute(Some(0.001)),
        "500 ratings seen, about 0% done and 17 h left"
    );
    assert_eq!(after_a_minute(Some(0.0)), "500 ratings seen");
    assert_eq!(after_a_minute(None), "500 ratings seen");
}
