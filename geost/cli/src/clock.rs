//! When work must stop: at the time limit, or on Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{process, thread};

use geost::{Interrupt, Problem};

use crate::arguments::Common;
use crate::{Exit, output};

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);

/// How far past the limit a step that cannot be cut short may run.
const GRACE: Duration = Duration::from_millis(800);

/// A generous guess at the time to write one placement as JSON and as SVG.
const WRITING_A_PLACEMENT: Duration = Duration::from_micros(10);

/// The exit code of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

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

    /// Ends the process with what `overdue` returns, if `work` outlasts the limit. The library
    /// stops by itself, but only between steps, and one step on a huge input can take long.
    pub fn watched<T>(&self, work: impl FnOnce() -> T, overdue: impl FnOnce() -> Exit + Send) -> T {
        let allowed = self
            .limit
            .saturating_add(GRACE)
            .saturating_sub(self.started.elapsed());
        let (running, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            // Without a thread to spare, the work simply goes unwatched.
            _ = thread::Builder::new().spawn_scoped(scope, move || {
                if finished.recv_timeout(allowed) == Err(RecvTimeoutError::Timeout) {
                    process::exit(overdue() as i32);
                }
            });
            let _running = running;
            work()
        })
    }

    fn give_up(&self, activity: &str) -> Exit {
        let message = format!("the time limit passed while {activity}; raise --time-limit");
        if self.prints_json {
            let format = geost::file::FORMAT;
            _ = output::print(&format!(
                "{{ \"format\": {format}, \"status\": \"unknown\", \"message\": \"{message}\" }}\n"
            ));
        }
        output::warn(&format!("unknown: {message}"));
        Exit::Unknown
    }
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
            process::exit(INTERRUPTED);
        }
    });
    interrupt
}
