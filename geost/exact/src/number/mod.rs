//! Real numbers whose signs are proved: by f64 intervals, and exactly where those cannot tell.
//!
//! This is lazy exact arithmetic behind an interval filter (Pion and Fabri, *A Generic Lazy
//! Evaluation Scheme for Exact Geometric Computations*, 2011).

mod constant;
mod fraction;
mod real;
mod surd;
mod vector;

use std::cmp::Ordering;

pub(super) use constant::{cosine_of_degrees, sine_of_degrees};
pub use real::Real;
pub use vector::{Floats, Vector, dot, length};

/// Neither answer could be proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undecided;

/// An answer that is proved, or none.
pub type Decision<T> = Result<T, Undecided>;

/// `first && second`. Either one being false settles it.
pub fn both(first: Decision<bool>, second: impl FnOnce() -> Decision<bool>) -> Decision<bool> {
    if first == Ok(false) {
        return first;
    }
    if second()? { first } else { Ok(false) }
}

/// `first || second`. Either one being true settles it.
pub(super) fn either(
    first: Decision<bool>,
    second: impl FnOnce() -> Decision<bool>,
) -> Decision<bool> {
    both(first.map(|holds| !holds), || second().map(|holds| !holds)).map(|fails| !fails)
}

/// Distinct numbers in rising order.
#[derive(Clone, Debug, Default)]
pub(super) struct Levels(Vec<Real>);

impl Levels {
    pub(super) fn insert(&mut self, level: &Real) -> Decision<()> {
        if let Err(rank) = self.search(level)? {
            self.0.insert(rank, level.clone());
        }
        Ok(())
    }

    /// The position of a level that was inserted.
    pub(super) fn rank(&self, level: &Real) -> Decision<usize> {
        self.search(level)?.or(Err(Undecided))
    }

    pub(super) fn values(&self) -> &[Real] {
        &self.0
    }

    fn search(&self, level: &Real) -> Decision<Result<usize, usize>> {
        let (mut low, mut high) = (0, self.0.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.0[middle].compare(level)? {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(Ok(middle)),
                Ordering::Greater => high = middle,
            }
        }
        Ok(Err(low))
    }
}
