//! When work must stop: at the time limit, or soon after a request.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{process, thread};

use geost::Problem;

use crate::arguments::Common;
use crate::{Exit, signals};

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);

/// How far past the limit a step that cannot be cut short may run.
const GRACE: Duration = Duration::from_millis(800);

/// A generous guess at the time to write one placement as JSON and as SVG.
const WRITING_A_PLACEMENT: Duration = Duration::from_micros(10);

/// The least time for a picture or a second check, and the most for a step after a request to stop.
const LATE_ALLOWANCE: Duration = Duration::from_secs(2);

/// How often the watchdog looks at the clock.
const WATCH_PERIOD: Duration = Duration::from_millis(25);

/// Counts against the time limit from the start of the command.
pub struct Clock {
    started: Instant,
    limit: Duration,
    prints_json: bool,
}

impl Clock {
    pub fn start(common: &Common) -> Self {
        Self::start_with_default(common, DEFAULT_LIMIT)
    }

    pub fn start_with_default(common: &Common, default_limit: Duration) -> Self {
        let limit = common.time_limit.unwrap_or(default_limit);
        Self {
            started: Instant::now(),
            limit,
            prints_json: common.json,
        }
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The time for the work itself, which leaves some to write the result.
    pub fn time_left(&self, problem: &Problem) -> Duration {
        let left = self.limit.saturating_sub(self.started.elapsed());
        let copies: usize = problem.objects().iter().map(|object| object.copies()).sum();
        let writing = WRITING_A_PLACEMENT.saturating_mul(copies.try_into().unwrap_or(u32::MAX));
        left - writing.min(left / 2)
    }

    /// Stops the clock during a wait for another program.
    pub fn paused<T>(&mut self, wait: impl FnOnce() -> T) -> T {
        let paused = Instant::now();
        let result = wait();
        self.started += paused.elapsed();
        result
    }

    /// Ends the process as `unknown` if `work` outlasts the limit.
    pub fn bounded<T>(&self, activity: &str, work: impl FnOnce() -> T) -> T {
        self.watched(work, || self.give_up(activity))
    }

    /// Ends the process with what `overdue` returns, if `work` outlasts the limit or a request to
    /// stop. The library stops by itself, but only between steps, and one step on a huge input can
    /// take long.
    pub fn watched<T>(&self, work: impl FnOnce() -> T, overdue: impl FnOnce() -> Exit + Send) -> T {
        self.watched_beyond(Duration::ZERO, work, overdue)
    }

    /// The same for work that comes after the search, and so may start with no time left.
    pub fn watched_late<T>(
        &self,
        work: impl FnOnce() -> T,
        overdue: impl FnOnce() -> Exit + Send,
    ) -> T {
        self.watched_beyond(LATE_ALLOWANCE, work, overdue)
    }

    fn watched_beyond<T>(
        &self,
        least: Duration,
        work: impl FnOnce() -> T,
        overdue: impl FnOnce() -> Exit + Send,
    ) -> T {
        let begun = Instant::now();
        let limit = self.limit.saturating_add(GRACE);
        let mut allowed = limit.saturating_sub(self.started.elapsed()).max(least);
        let mut overdue = Some(overdue);
        let look = move || {
            if signals::was_asked_to_stop() {
                allowed = allowed.min(begun.elapsed() + LATE_ALLOWANCE);
            }
            if let Some(overdue) = overdue.take_if(|_| begun.elapsed() >= allowed) {
                process::exit(overdue() as i32);
            }
        };
        meanwhile(WATCH_PERIOD, look, work)
    }

    fn give_up(&self, activity: &str) -> Exit {
        let message = if signals::was_asked_to_stop() {
            format!("stopped while {activity}")
        } else {
            format!("the time limit passed while {activity}; raise --time-limit")
        };
        if self.prints_json {
            let format = geost::file::FORMAT;
            _ = writeln!(
                io::stdout(),
                "{{ \"format\": {format}, \"status\": \"unknown\", \"message\": \"{message}\" }}"
            );
        }
        _ = writeln!(io::stderr(), "unknown: {message}");
        Exit::Unknown
    }
}

/// Runs `chore` on another thread after each `period`, for as long as `work` lasts.
pub fn meanwhile<T>(
    period: Duration,
    mut chore: impl FnMut() + Send,
    work: impl FnOnce() -> T,
) -> T {
    let (running, finished) = mpsc::channel::<()>();
    thread::scope(|scope| {
        // Without a thread to spare, the work simply goes on alone.
        _ = thread::Builder::new().spawn_scoped(scope, move || {
            while finished.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                chore();
            }
        });
        let _running = running;
        work()
    })
}
