//! The open boxes of a branch and bound, in bounded memory.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use geost_interval::Interval;

use crate::tuning::MOST_SIDES;

pub(super) struct Open {
    /// No solution in the box costs less.
    pub bound: f64,
    pub depth: u32,
    pub values: Vec<Interval>,
}

/// The greatest has the least bound, and then the least depth.
impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.bound.total_cmp(&self.bound)).then(other.depth.cmp(&self.depth))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

/// Best first while there is room, and depth first beyond that.
#[derive(Default)]
pub(super) struct Frontier {
    heap: BinaryHeap<Open>,
    dive: Vec<Open>,
}

impl Frontier {
    /// Gives the box back if there is no room at all.
    pub fn push(&mut self, open: Open) -> Result<(), Open> {
        // A box takes about the room of four more intervals.
        let has_room = |count: usize| count * (open.values.len() + 4) < MOST_SIDES;
        if self.dive.is_empty() && has_room(self.heap.len()) {
            self.heap.push(open);
        } else if has_room(self.dive.len()) {
            self.dive.push(open);
        } else {
            return Err(open);
        }
        Ok(())
    }

    pub fn pop(&mut self) -> Option<Open> {
        self.dive.pop().or_else(|| self.heap.pop())
    }

    pub fn is_empty(&self) -> bool {
        self.dive.is_empty() && self.heap.is_empty()
    }

    pub fn bound(&self) -> f64 {
        let open = self.dive.iter().chain(self.heap.peek());
        open.map(|open| open.bound).fold(f64::INFINITY, f64::min)
    }
}
