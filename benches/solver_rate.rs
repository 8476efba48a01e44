//! Prints the solver's million tries a second on one thread. `benches/run` builds it on the last release's client too.

use std::error::Error;
use std::num::NonZero;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use moltid_client::solver::Solver;

const NONCE: &str = "00112233445566778899aabbccddeeff";
/// No search finds so many zero bits, so it runs until its time is up.
const DIFFICULTY: u32 = 128;

fn main() -> Result<(), Box<dyn Error>> {
    let (sender, reports) = mpsc::channel();
    Solver::default()
        .with_threads(NonZero::<usize>::MIN)
        .with_progress(Arc::new(move |progress| {
            sender.send(progress).unwrap_or_default()
        }))
        .solve(NONCE, DIFFICULTY, Duration::from_millis(400));
    let last = reports.try_iter().last().ok_or("no report")?;
    println!("{}", last.tries as f64 / last.elapsed.as_secs_f64() / 1e6);
    Ok(())
}
