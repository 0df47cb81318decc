//! Stopping work from outside, or at a deadline.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Asks running work to stop and give its best answer so far. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Asks the work to stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it was asked to.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The moment at which work must end. The default never comes.
#[derive(Clone, Debug, Default)]
pub struct Deadline {
    at: Option<Instant>,
    interrupt: Interrupt,
}

impl Deadline {
    /// `limit` from now, or when `interrupt` is raised.
    pub fn after(limit: Duration, interrupt: &Interrupt) -> Self {
        Self {
            at: Instant::now().checked_add(limit),
            interrupt: interrupt.clone(),
        }
    }

    /// This deadline, or `limit` from now if that is sooner.
    pub fn capped(&self, limit: Duration) -> Self {
        Self::after(limit.min(self.remaining()), &self.interrupt)
    }

    /// The time left on the clock.
    pub fn remaining(&self) -> Duration {
        self.at.map_or(Duration::MAX, |at| {
            at.saturating_duration_since(Instant::now())
        })
    }

    /// Reads the clock, so an inner loop should ask only now and then.
    pub fn has_passed(&self) -> bool {
        self.interrupt.is_raised() || self.at.is_some_and(|at| Instant::now() >= at)
    }
}
