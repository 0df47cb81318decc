//! Limits on the work spent on one question.

use std::cell::Cell;

use geost_shape::Deadline;

use super::number::{Decision, Undecided};
use crate::tuning::CLOCK_PERIOD;

/// A count of steps, each about as costly as judging one pair of edges, and a deadline.
#[derive(Debug)]
pub struct Effort<'d> {
    deadline: &'d Deadline,
    left: Cell<u64>,
    ran_out: Cell<bool>,
}

impl<'d> Effort<'d> {
    /// Allows `steps` steps, until the deadline.
    #[inline]
    pub fn new(steps: u64, deadline: &'d Deadline) -> Self {
        Self {
            deadline,
            left: Cell::new(steps),
            ran_out: Cell::new(false),
        }
    }

    pub(super) fn spend(&self, steps: u64) -> Decision<()> {
        let before = self.left.get();
        let left = before.saturating_sub(steps);
        let late = before / CLOCK_PERIOD != left / CLOCK_PERIOD && self.deadline.has_passed();
        self.left.set(if late { 0 } else { left });
        if self.left.get() > 0 {
            return Ok(());
        }
        self.ran_out.set(true);
        Err(Undecided)
    }

    /// Runs `work` on half of what is left, so that it cannot starve what comes after it.
    pub(super) fn on_half<R>(&self, work: impl FnOnce() -> R) -> R {
        let kept = self.left.get() / 2;
        self.left.set(self.left.get() - kept);
        let result = work();
        self.left.set(self.left.get() + kept);
        result
    }

    /// Leaves exactly this many steps, for measuring what is already proved.
    pub(super) fn allow(&self, steps: u64) {
        self.left.set(steps);
    }

    /// A count of its own with the same deadline, for work that is shared or decides nothing.
    pub(super) fn aside(&self, steps: u64) -> Self {
        Self::new(steps, self.deadline)
    }

    /// Whether more steps might have given a better answer.
    #[inline]
    pub fn ran_out(&self) -> bool {
        self.ran_out.get()
    }
}
