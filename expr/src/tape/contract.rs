//! HC4: evaluate forward, cut the result to what the relation allows, and project back.

use geost_interval::{Interval, Scalar, float_state};

use super::formula::Visitor;
use super::{Clause, Comparison, FormulaTape, Scratch};
use crate::Truth;

impl<T: Scalar> FormulaTape<T> {
    /// Narrows the box by one round of HC4, and loses no point that satisfies the formula.
    ///
    /// Returns `false` if it proves that there is no such point; the box is then of no use.
    /// The members of a conjunction narrow it in turn, and a disjunction leaves the hull of what
    /// its members leave. Another round may narrow it more.
    #[inline]
    #[must_use = "false means that the box holds no solution"]
    pub fn contract(&self, domain: &mut [Interval<T>], scratch: &mut Scratch<T>) -> bool {
        match self.clauses[..] {
            [Clause::Compare(only)] => self.comparisons[only].contract(domain, scratch),
            _ => self.contract_compound(domain, scratch),
        }
    }

    fn contract_compound(&self, domain: &mut [Interval<T>], scratch: &mut Scratch<T>) -> bool {
        float_state::with_default(|| {
            let used = &self.used[..self
                .used
                .partition_point(|&dimension| dimension < domain.len())];
            scratch.spare.clear();
            self.walk(&mut Contraction { domain, used }, scratch) != Truth::False
                && !self.leaves_only_a_strict_boundary(domain, scratch)
        })
    }

    /// A closed box keeps the boundary of a strict relation. A later member may have left nothing
    /// else, as in `x < 1 and x >= 1`.
    pub(super) fn leaves_only_a_strict_boundary(
        &self,
        domain: &[Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        let is_flat = |&dimension: &usize| domain.get(dimension).is_some_and(Interval::is_point);
        self.has_strict
            && self.used.iter().any(is_flat)
            && self.truth(domain, scratch) == Truth::False
    }
}

/// For each open disjunction, `Scratch::spare` holds the box on entry and the hull so far, in
/// pairs, for the dimensions in use.
struct Contraction<'a, T> {
    domain: &'a mut [Interval<T>],
    used: &'a [usize],
}

impl<T: Scalar> Visitor<T> for Contraction<'_, T> {
    fn compare(&mut self, comparison: &Comparison<T>, scratch: &mut Scratch<T>) -> Truth {
        if comparison.contract(self.domain, scratch) {
            Truth::Unknown
        } else {
            Truth::False
        }
    }

    fn open_or(&mut self, scratch: &mut Scratch<T>) {
        let entry = self.used.iter().map(|&dimension| &self.domain[dimension]);
        scratch
            .spare
            .extend(entry.flat_map(|side| [side.clone(), Interval::empty(side.precision())]));
    }

    fn after_alternative(&mut self, truth: Truth, scratch: &mut Scratch<T>) {
        let start = scratch.spare.len() - 2 * self.used.len();
        for ([entry, hull], &dimension) in scratch.spare[start..]
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(self.used)
        {
            if truth != Truth::False {
                *hull = hull.hull(&self.domain[dimension]);
            }
            self.domain[dimension].clone_from(entry);
        }
    }

    fn close_or(&mut self, truth: Truth, scratch: &mut Scratch<T>) {
        let start = scratch.spare.len() - 2 * self.used.len();
        let hulls = scratch.spare.drain(start..).skip(1).step_by(2);
        if truth != Truth::False {
            hulls
                .zip(self.used)
                .for_each(|(hull, &dimension)| self.domain[dimension] = hull);
        }
    }
}

impl<T: Scalar> Comparison<T> {
    /// Narrows the box as [`FormulaTape::contract`] does, for this comparison alone.
    #[must_use = "false means that the box holds no solution"]
    pub fn contract(&self, domain: &mut [Interval<T>], scratch: &mut Scratch<T>) -> bool {
        float_state::with_default(|| {
            let value = &self.tape().run(domain, &mut scratch.values)[self.tape().root()];
            !self.refuted_by(value) && self.tape().project(&self.target, domain, scratch).is_some()
        })
    }
}
