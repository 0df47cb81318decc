//! The gain from a second thread, beside what the machine itself gives.

use anyhow::{Result, anyhow};

use crate::row::Row;

const TARGET: f64 = 1.7;
const REPEATS: usize = 3;

/// Prints a row from `rate`, the work done in a second by so many threads. Shared cores come and
/// go, so each figure is the best of a few turns. Two lone threads side by side show the most
/// that the machine could give.
pub fn compare(work: &str, unit: &str, rate: impl Fn(usize) -> Result<f64> + Sync) -> Result<()> {
    let [mut one, mut two, mut apart] = [0.0_f64; 3];
    for _ in 0..REPEATS {
        one = one.max(rate(1)?);
        two = two.max(rate(2)?);
        apart = apart.max(std::thread::scope(|scope| -> Result<f64> {
            let other = scope.spawn(|| rate(1));
            Ok(rate(1)? + other.join().map_err(|_| anyhow!("a run panicked"))??)
        })?);
    }
    Row::new("Two threads against one")
        .cell("Work", work)
        .cell("One thread", format!("{one:.2} {unit}"))
        .cell("Two threads", format!("{two:.2} {unit}"))
        .cell("Gain", format!("{:.2}", two / one))
        .cell("Gain of two separate runs", format!("{:.2}", apart / one))
        .cell("Target", TARGET)
        .met(two / one >= TARGET)
        .print()
}
