//! The formulas of one group. Each is compiled once, for its own variables, and shared by groups.

use std::sync::Arc;

use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::{Interval, Scalar};

use crate::{Inflater, WorkingArea};

#[derive(Clone, Debug)]
pub(super) struct Member<T: Scalar> {
    pub inflater: Arc<FormulaInflater<T>>,
    /// Where each variable of the formula is in the group's boxes.
    pub dimensions: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Members<T: Scalar> {
    members: Vec<Member<T>>,
    anchor: Vec<Interval<T>>,
    area: Vec<Interval<T>>,
    scratch: Scratch<T>,
}

impl<T: Scalar> Members<T> {
    pub fn new(members: Vec<Member<T>>) -> Self {
        Self {
            members,
            anchor: Vec::new(),
            area: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    fn inflate_one(
        &mut self,
        index: usize,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let Member {
            inflater,
            dimensions,
        } = &self.members[index];
        for (own, whole) in [(&mut self.anchor, anchor), (&mut self.area, area)] {
            own.clear();
            own.extend(dimensions.iter().map(|&dimension| whole[dimension].clone()));
        }
        let is_forbidden = inflater.forbidden(&self.anchor, &mut self.area, &mut self.scratch);
        if is_forbidden {
            for (&dimension, side) in dimensions.iter().zip(self.area.drain(..)) {
                area[dimension] = side;
            }
        }
        is_forbidden
    }
}

impl<T: Scalar> Inflater<T> for Members<T> {
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        (0..self.members.len()).any(|index| self.inflate_one(index, anchor, area))
    }

    fn members(&self) -> usize {
        self.members.len()
    }

    fn propose(&mut self, first_source: usize, work: &mut WorkingArea<T>) {
        for index in 0..self.members.len() {
            let source = first_source + index;
            if work.attempt(source, |anchor, area| self.inflate_one(index, anchor, area)) {
                return;
            }
        }
    }
}
