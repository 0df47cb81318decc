//! Cuts a budget into time slices, which the searches take one after another.

use std::time::Duration;

use geost_shape::Deadline;

use crate::incumbent::{Budget, Incumbent};
use crate::tuning::{FIRST_SLICE, FIRST_SLICE_STEPS, LONGEST_SLICE, LONGEST_SLICE_STEPS};

/// One slice of a search. Each slice has all the threads of the current rayon pool.
#[derive(Clone, Debug)]
pub struct TimeSlice {
    /// Return soon after this. Work that cannot pause may run on until the incumbent's deadline.
    pub end: Deadline,
    /// Under a work limit: do about this many steps or nodes, and let neither the clock nor the
    /// number of threads change anything that reaches the incumbent.
    pub work: Option<u64>,
}

impl TimeSlice {
    /// Ends halfway through this slice, unless it is counted in work.
    pub fn first_half(&self) -> Self {
        let end = match self.work {
            Some(_) => self.end.clone(),
            None => self.end.capped(self.end.remaining() / 2),
        };
        Self { end, ..*self }
    }
}

/// The length of the next pair of slices.
#[derive(Clone, Debug)]
pub struct Pace {
    time: Duration,
    steps: u64,
    steps_left: Option<u64>,
}

impl Pace {
    /// The pace of the first slices.
    pub fn new(budget: &Budget) -> Self {
        Self {
            time: FIRST_SLICE,
            steps: FIRST_SLICE_STEPS,
            steps_left: budget.max_steps,
        }
    }

    /// Whether the limit on work is used up.
    pub fn is_spent(&self) -> bool {
        self.steps_left == Some(0)
    }

    /// A slice of `share` times the usual length. Under a work limit the share is ignored, and
    /// each step of the pace grants `work_a_step` units of work.
    pub fn slice(&self, incumbent: &Incumbent<'_>, share: f64, work_a_step: u64) -> TimeSlice {
        match self.steps_left {
            Some(left) => {
                let work = self.steps.min(left) * work_a_step;
                TimeSlice {
                    end: incumbent.deadline.clone(),
                    work: Some(work),
                }
            }
            None => TimeSlice {
                end: incumbent.deadline.capped(self.time.mul_f64(share)),
                work: None,
            },
        }
    }

    /// Moves on to the next, longer slices.
    pub fn lengthen(&mut self) {
        self.steps_left = self.steps_left.map(|left| left.saturating_sub(self.steps));
        self.steps = (self.steps * 2).min(LONGEST_SLICE_STEPS);
        self.time = (self.time * 2).min(LONGEST_SLICE);
    }
}
