//! The sweep that keeps what is not yet covered as boxes in a heap.

use geost_interval::{Interval, Round, Scalar, float_state};

use crate::area::Inflation;
use crate::heading::Heading;
use crate::{Axis, Inflater, Observer, Sweeper};

/// The result of [`Sweeper::first_free`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Free<'s, T: Scalar = f64> {
    /// No inflater forbids this anchor.
    At(&'s [Interval<T>]),
    /// No such anchor was met. That is no proof that there is none: see [`Sweeper::prune_min`].
    Nowhere,
    /// The step limit or the observer ended the search.
    Stopped,
}

/// A binary heap of boxes, the one whose corner the sweep meets first on top.
#[derive(Clone, Debug)]
pub(crate) struct Frontier<T: Scalar> {
    /// The sides of all the boxes, end to end.
    sides: Vec<Interval<T>>,
    /// The leading coordinate of each box's corner, and where its sides start.
    heap: Vec<(T, usize)>,
    vacant: Vec<usize>,
    dimensions: usize,
    leading: usize,
    heading: Heading,
}

impl<T: Scalar> Frontier<T> {
    pub(crate) fn new() -> Self {
        let (sides, heap, vacant) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            sides,
            heap,
            vacant,
            dimensions: 0,
            leading: 0,
            heading: Heading::Ascending,
        }
    }

    fn begin(&mut self, whole: &[Interval<T>], leading: usize, heading: Heading) {
        self.sides.clear();
        self.heap.clear();
        self.vacant.clear();
        (self.dimensions, self.leading, self.heading) = (whole.len(), leading, heading);
        self.push(whole);
    }

    #[inline]
    fn precedes(&self, first: usize, second: usize) -> bool {
        let ((first_key, first), (second_key, second)) = (&self.heap[first], &self.heap[second]);
        if first_key != second_key {
            return self.heading.precedes(first_key, second_key);
        }
        let corner =
            |start: usize, dimension: usize| self.heading.near(&self.sides[start + dimension]);
        (self.leading + 1..self.dimensions)
            .chain(0..self.leading)
            .map(|dimension| (corner(*first, dimension), corner(*second, dimension)))
            .find(|(first, second)| first != second)
            .is_some_and(|(first, second)| self.heading.precedes(&first, &second))
    }

    fn push(&mut self, sides: &[Interval<T>]) {
        let start = self.vacant.pop().unwrap_or(self.sides.len());
        match self.sides.get_mut(start..start + sides.len()) {
            Some(slot) => slot.clone_from_slice(sides),
            None => self.sides.extend_from_slice(sides),
        }
        let mut at = self.heap.len();
        self.heap
            .push((self.heading.near(&sides[self.leading]), start));
        while at > 0 && self.precedes(at, (at - 1) / 2) {
            self.heap.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    fn pop_into(&mut self, sides: &mut [Interval<T>]) -> bool {
        if self.heap.is_empty() {
            return false;
        }
        let (_, start) = self.heap.swap_remove(0);
        sides.clone_from_slice(&self.sides[start..start + self.dimensions]);
        self.vacant.push(start);
        let mut at = 0;
        while 2 * at + 1 < self.heap.len() {
            let left = 2 * at + 1;
            let child =
                left + usize::from(left + 1 < self.heap.len() && self.precedes(left + 1, left));
            if !self.precedes(child, at) {
                break;
            }
            self.heap.swap(child, at);
            at = child;
        }
        true
    }
}

impl<T: Scalar> Sweeper<T> {
    /// Covers `domain` until the first uncovered corner resists, and cuts off all before it.
    pub(crate) fn sweep_frontier(
        &mut self,
        domain: &mut [Interval<T>],
        leading: usize,
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) {
        let heading = self.work.heading;
        self.frontier.begin(&self.work.area, leading, heading);
        while self.frontier.pop_into(&mut self.work.area) {
            if self.may_step(observer)
                && let Inflation::Accepted(source) =
                    self.work.inflate(|work| inflater.propose(0, work))
            {
                observer.forbidden(source, &self.work.best);
                self.push_uncovered(leading, false);
            } else {
                let rest = heading.span(
                    heading.near(&self.work.area[leading]),
                    heading.far(&domain[leading]),
                );
                return self.cut(domain, leading, Some(rest), observer);
            }
        }
        self.cut(domain, leading, None, observer);
    }

    /// Finds the first point of `domain` that no inflater forbids, ordering by `leading` and then by
    /// the dimensions after it. This is bottom-left fill.
    ///
    /// It steps over boxes under the floor, so it can miss a free region thinner than the floor.
    /// It always uses the frontier, whatever [`Settings::method`](crate::Settings::method) says.
    pub fn first_free(
        &mut self,
        domain: &[Interval<T>],
        leading: usize,
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Free<'_, T> {
        float_state::with_default(|| {
            self.cut_short = false;
            if leading >= domain.len() || !self.begin(domain, Heading::Ascending) {
                return Free::Nowhere;
            }
            self.frontier
                .begin(&self.work.area, leading, Heading::Ascending);
            while self.frontier.pop_into(&mut self.work.area) {
                if !self.may_step(observer) {
                    return Free::Stopped;
                }
                match self.work.inflate(|work| inflater.propose(0, work)) {
                    Inflation::None => return Free::At(&self.work.anchor),
                    Inflation::Accepted(source) => observer.forbidden(source, &self.work.best),
                    Inflation::Thin(source) => {
                        observer.forbidden(source, &self.work.best);
                        self.stretch_to_floor();
                    }
                }
                self.push_uncovered(leading, true);
            }
            Free::Nowhere
        })
    }

    fn stretch_to_floor(&mut self) {
        let work = &mut self.work;
        for (dimension, side) in work.best.iter_mut().enumerate() {
            if matches!(work.axes[dimension], Axis::Continuous) {
                let floor = T::from_f64(work.floors[dimension], side.precision(), Round::Down);
                let stretched = Interval::new(side.lo(), side.lo().add_round(&floor, Round::Down));
                *side = side.hull(&stretched).intersection(&work.area[dimension]);
            }
        }
    }

    /// Splits the area outside the best box into one box a dimension. The piece beyond it along
    /// `leading` is the narrowest, as in a skyline. A proof must keep the real numbers just past
    /// the box; a search for a point wants `only_floats`.
    fn push_uncovered(&mut self, leading: usize, only_floats: bool) {
        self.work.snap_best();
        let work = &mut self.work;
        let dimensions = work.area.len();
        for dimension in (0..dimensions)
            .rev()
            .map(|rank| (rank + leading) % dimensions)
        {
            let covered = &work.best[dimension];
            if let Some(mut rest) =
                work.axes[dimension].rest(&work.area[dimension], covered, work.heading)
            {
                if only_floats
                    && work.axes[dimension]
                        .anchor(&rest, work.heading)
                        .is_subset(covered)
                {
                    rest = Interval::new(rest.lo().next_up(), rest.hi());
                }
                if !rest.is_empty() {
                    work.area[dimension] = rest;
                    self.frontier.push(&work.area);
                }
            }
            work.area[dimension] = covered.clone();
        }
    }
}
