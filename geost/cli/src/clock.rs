//! When work must stop: at the time limit, or on Ctrl-C.

use std::time::{Duration, Instant};

use geost::{Interrupt, Problem};

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);

/// The exit code of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// A generous guess at the time to write one placement as JSON and as SVG.
const WRITING_A_PLACEMENT: Duration = Duration::from_micros(10);

/// What is left of a limit that counts from `started`, less the time to write the result.
pub fn time_left(limit: Option<Duration>, started: Instant, problem: &Problem) -> Duration {
    let left = limit
        .unwrap_or(DEFAULT_LIMIT)
        .saturating_sub(started.elapsed());
    let writing =
        WRITING_A_PLACEMENT.saturating_mul(copies(problem).try_into().unwrap_or(u32::MAX));
    left - writing.min(left / 2)
}

fn copies(problem: &Problem) -> usize {
    problem.objects().iter().map(|object| object.copies()).sum()
}

/// From now on the first Ctrl-C asks for the best answer so far, and the second exits.
pub fn interrupt_on_ctrl_c() -> Interrupt {
    // Some launchers signal both the process and its group, which is one request and not two.
    const ECHO: Duration = Duration::from_millis(100);
    let interrupt = Interrupt::default();
    let shared = interrupt.clone();
    let mut first = None;
    // Should the handler be refused, Ctrl-C still ends the process.
    _ = ctrlc::set_handler(move || {
        shared.raise();
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            std::process::exit(INTERRUPTED);
        }
    });
    interrupt
}
